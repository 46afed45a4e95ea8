import type { Pace } from '../pacing.ts';
import { refusal, type UserFile } from './file.ts';

/** A long text is decoded so many bytes at a time. */
const PIECE_BYTES = 65_536;
/** In characters. */
const LONGEST_LINE = 1e6;
const LINE_END = /\r\n?|\n/g;

/** UTF-8 or UTF-16, with or without a byte-order mark: our formats start with ASCII, so a zero byte tells which. */
function decoderFor([first, second]: Uint8Array): TextDecoder {
  if (first === 0xff || second === 0) return new TextDecoder('utf-16le');
  return new TextDecoder(first === 0xfe || first === 0 ? 'utf-16be' : 'utf-8');
}

export const decodeText = (bytes: Uint8Array): string => decoderFor(bytes).decode(bytes);

export interface TextPiece {
  text: string;
  /** The number of the line that a place in the piece is on. */
  lineAt(index: number): number;
}

/** The index after the last separator. A carriage return at the very end does not count, since a line feed may follow it. */
function endOfLast(text: string, separators: string): number {
  const whole = text.endsWith('\r') ? text.slice(0, -1) : text;
  return 1 + Math.max(...Array.from(separators, (separator) => whole.lastIndexOf(separator)));
}

/** A file's text in pieces, with a pause after each. A piece stops at the end of a line, or with `byWords` at the end of any word. */
export async function* textPiecesOf(
  file: UserFile,
  pace: Pace,
  { byWords = false } = {},
): AsyncGenerator<TextPiece> {
  const { bytes } = file;
  const decoder = decoderFor(bytes);
  const endsIn = (text: string): number => text.match(LINE_END)?.length ?? 0;
  const separators = byWords ? '\r\n \t;' : '\r\n';
  let rest = '';
  let line = 1;
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    const hasMore = at + PIECE_BYTES < bytes.length;
    const all = rest + decoder.decode(bytes.subarray(at, at + PIECE_BYTES), { stream: hasMore });
    const text = hasMore ? all.slice(0, endOfLast(all, separators)) : all;
    rest = all.slice(text.length);
    if (rest.length > LONGEST_LINE)
      throw refusal(file, `has over a million characters on line ${line}. Export it again.`);
    const first = line;
    yield { text, lineAt: (index) => first + endsIn(text.slice(0, index)) };
    line += endsIn(text);
    await pace(at / bytes.length);
  }
}

/** Calls `read` with each line, and its number. */
export async function readLines(
  file: UserFile,
  pace: Pace,
  read: (text: string, line: number) => void,
): Promise<void> {
  for await (const { text, lineAt } of textPiecesOf(file, pace)) {
    const lines = text.split(LINE_END);
    const first = lineAt(0);
    if (lines.at(-1) === '') lines.pop();
    for (const [index, line] of lines.entries()) read(line, first + index);
  }
}
