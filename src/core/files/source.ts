import { messageOf, SnowError } from '../error.ts';
import { fetchFile } from './fetching.ts';
import { baseNameOf, type Pace, refusal, UNPACED, type UserFile } from './file.ts';
import { checkLimit, LIMITS } from './limits.ts';

/** A file, or the URL of one. */
export type Source = Blob | URL | string;

export function nameOf(source: Source): string {
  if (source instanceof Blob) return (source as File).name || 'The file';
  const text = String(source);
  return text.length > 120 ? `${text.slice(0, 40)}…${text.slice(-79)}` : text;
}

async function open(
  source: Source,
): Promise<{ body: ReadableStream<Uint8Array> | null; size: number; url?: string }> {
  if (source instanceof Blob) return { body: source.stream(), size: source.size };
  const response = await fetchFile(source);
  return { body: response.body, size: Number(response.headers.get('content-length')), url: response.url };
}

export async function readSource(
  source: Source,
  mostBytes = LIMITS.fileBytes,
  pace: Pace = UNPACED,
): Promise<UserFile> {
  if (!(source instanceof Blob || source instanceof URL || typeof source === 'string')) {
    throw new SnowError('invalid-file', 'The source to load must be a Blob, a File or a URL.');
  }
  const name = nameOf(source);
  let reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  try {
    const { body, size, url } = await open(source);
    reader = body?.getReader();
    checkLimit(name, size, mostBytes, 'bytes');
    const chunks: Uint8Array[] = [];
    let length = 0;
    for (let next = await reader?.read(); next?.value; next = await reader?.read()) {
      length += next.value.length;
      checkLimit(name, length, mostBytes, 'bytes');
      chunks.push(next.value);
      await pace(size ? Math.min(length / size, 1) : 0);
    }
    if (length === 0) throw refusal({ name }, 'is empty.');
    const bytes = new Uint8Array(length);
    let at = 0;
    for (const chunk of chunks) {
      bytes.set(chunk, at);
      at += chunk.length;
    }
    return { bytes, name, url };
  } catch (cause) {
    reader?.cancel().catch(() => {});
    if (cause instanceof SnowError) throw cause;
    throw refusal({ name }, `could not be read (${messageOf(cause)}).`, cause);
  }
}

/** A file that another names: one that was given with it or, if that other was fetched, one from the same origin. */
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
  return url.origin === new URL(main.url).origin ? readSource(url) : undefined;
}
