import { messageOf, SnowError } from '../error.ts';

/** A file, or the URL of one. */
export type Source = Blob | URL | string;

/** A source's bytes, and what to call it in messages. */
export async function readSource(source: Source): Promise<{ bytes: Uint8Array<ArrayBuffer>; name: string }> {
  if (!(source instanceof Blob || source instanceof URL || typeof source === 'string')) {
    throw new SnowError('invalid-file', 'The source to load must be a Blob, a File or a URL.');
  }
  const name = source instanceof Blob ? ((source as File).name ?? 'The file') : String(source).slice(0, 120);
  try {
    const body = source instanceof Blob ? source : await fetch(source);
    if (body instanceof Response && !body.ok) throw new Error(`HTTP status ${body.status}`);
    return { bytes: new Uint8Array(await body.arrayBuffer()), name };
  } catch (cause) {
    const advice = 'Check that it exists and that this page may fetch it.';
    throw new SnowError('invalid-file', `${name} could not be read (${messageOf(cause)}). ${advice}`, {
      cause,
    });
  }
}
