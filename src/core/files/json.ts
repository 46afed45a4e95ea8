// JSON as editors really save it.
import { type ParseError, parse, printParseErrorCode } from 'jsonc-parser';
import { SnowError } from '../error.ts';

/** UTF-8 or UTF-16, with or without a byte-order mark. JSON starts with ASCII, so a zero byte tells which. */
function decodeText(bytes: Uint8Array, name: string): string {
  const [first, second] = bytes;
  const encoding =
    first === 0xff || second === 0 ? 'utf-16le' : first === 0xfe || first === 0 ? 'utf-16be' : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (cause) {
    throw new SnowError('invalid-file', `${name} is not text in UTF-8 or UTF-16. Save it as UTF-8.`, {
      cause,
    });
  }
}

/** Comments and trailing commas are allowed. */
export function readJson(bytes: Uint8Array, name: string): unknown {
  const text = decodeText(bytes, name);
  const errors: ParseError[] = [];
  let value: unknown;
  try {
    value = parse(text, errors, { allowTrailingComma: true });
  } catch (cause) {
    throw new SnowError('invalid-file', `${name} is nested too deeply to be read.`, { cause });
  }
  const [first] = errors;
  if (!first) return value;
  const line = text.slice(0, first.offset).split(/\r\n?|\n/).length;
  const what = printParseErrorCode(first.error)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase();
  throw new SnowError('invalid-file', `${name} is not JSON: ${what} on line ${line}.`);
}
