import { messageOf, SnowError } from '../error.ts';
import { fetchFile } from './fetching.ts';
import { type Bytes, baseNameOf, type Pace, refusal, UNPACED, type UserFile } from './file.ts';
import { checkLimit, LIMITS } from './limits.ts';

/** A file, or the URL of one. */
export type Source = Blob | URL | string;

/** In bytes. */
const COPIED_AT_ONCE = 8e6;

export function nameOf(source: Source): string {
  if (source instanceof Blob) return (source as File).name || 'The file';
  const text = String(source);
  return text.length > 120 ? `${text.slice(0, 40)}…${text.slice(-79)}` : text;
}

async function open(
  source: Source,
): Promise<{ body: ReadableStream<Bytes> | null; size: number; url?: string }> {
  if (source instanceof Blob) return { body: source.stream(), size: source.size };
  const response = await fetchFile(source);
  return { body: response.body, size: Number(response.headers.get('content-length')), url: response.url };
}

/** `limitFor` gives the most bytes that it may have, from its first ones. */
export async function readSource(
  source: Source,
  limitFor: (start: Bytes) => number = () => LIMITS.fileBytes,
  pace: Pace = UNPACED,
): Promise<UserFile> {
  if (!(source instanceof Blob || source instanceof URL || typeof source === 'string')) {
    throw new SnowError('invalid-file', 'The source to load must be a Blob, a File or a URL.');
  }
  const name = nameOf(source);
  let reader: ReadableStreamDefaultReader<Bytes> | undefined;
  try {
    const { body, size, url } = await open(source);
    reader = body?.getReader();
    const chunks: Bytes[] = [];
    let length = 0;
    let mostBytes: number | undefined;
    for (let next = await reader?.read(); next?.value; next = await reader?.read()) {
      length += next.value.length;
      mostBytes ??= limitFor(next.value);
      checkLimit(name, Math.max(size, length), mostBytes, 'bytes');
      chunks.push(next.value);
      await pace(size ? Math.min(length / size, 1) : 0);
    }
    if (length === 0) throw refusal({ name }, 'is empty.');
    const bytes = new Uint8Array(length);
    let at = 0;
    for (const chunk of chunks) {
      bytes.set(chunk, at);
      at += chunk.length;
      await pace(1);
    }
    return { bytes, name, url };
  } catch (cause) {
    reader?.cancel().catch(() => {});
    if (cause instanceof SnowError) throw cause;
    throw refusal({ name }, `could not be read (${messageOf(cause)}).`, cause);
  }
}

/** Finds a file that `main` refers to: among those given with it or, if `main` was fetched, at the same origin. */
export async function companionOf(
  main: UserFile,
  path: string,
  given: UserFile[],
): Promise<UserFile | undefined> {
  // Of several with its name, the one whose folders are most like those in the path, and then like the main file's.
  const foldersOf = (name: string): string[] => name.toLowerCase().split(/[\\/]/).slice(0, -1);
  const shared = (name: string, other: string): number =>
    foldersOf(name).filter((folder) => foldersOf(other).includes(folder)).length;
  const likeness = ({ name }: UserFile): number =>
    2 * shared(name, path) + shared(name, main.name) - foldersOf(name).length / 2;
  const [found] = given
    .filter(({ name }) => baseNameOf(name) === baseNameOf(path))
    .sort((a, b) => likeness(b) - likeness(a));
  if (found || !main.url?.startsWith('http') || !URL.canParse(path, main.url)) return found;
  const url = new URL(path, main.url);
  if (url.origin !== new URL(main.url).origin) return undefined;
  const fetched = await readSource(url);
  main.fetched = [...(main.fetched ?? []), fetched];
  return fetched;
}

/** A copy that the browser holds, and that stays as it is when the file on the disk or the server changes. */
export async function keptCopyOf({ bytes, name, url }: UserFile, pace: Pace): Promise<File> {
  const pieces: Blob[] = [];
  for (let at = 0; at < bytes.length; at += COPIED_AT_ONCE) {
    pieces.push(new Blob([bytes.subarray(at, at + COPIED_AT_ONCE)]));
    await pace(1);
  }
  // An address may hold a password or a token, which a saved scene must not pass on.
  const path = url?.startsWith('http') ? new URL(url).pathname.slice(1) : undefined;
  return new File(pieces, url ? path || 'file' : name);
}
