import { messageOf, SnowError } from '../error.ts';
import type { Pace } from '../pacing.ts';

export type Bytes = Uint8Array<ArrayBuffer>;

/** A file that has been read. */
export interface UserFile {
  bytes: Bytes;
  /** What to call it in messages. */
  name: string;
  /** Where it was fetched from, if it was. */
  url?: string;
  /** Files that this one refers to, such as a model's textures, and that were fetched for it. */
  fetched?: UserFile[];
  /** What its decoder had to leave out. */
  warning?: string;
}

export type { Pace };

/** Never pauses, and reports no progress. */
export const UNPACED: Pace = () => undefined;

export const bytesIn = (files: UserFile[]): number => files.reduce((sum, { bytes }) => sum + bytes.length, 0);

/** The error for a file that cannot be used. Its message is the file's name followed by `why`. */
export const refusal = ({ name }: Pick<UserFile, 'name'>, why: string, cause?: unknown): SnowError =>
  new SnowError('invalid-file', `${name} ${why}`, { cause });

/** Runs a decoder, and takes any failure that it did not foresee to be damage. */
export async function orDamaged<T>(
  file: Pick<UserFile, 'name'>,
  kind: string,
  decode: () => T | Promise<T>,
): Promise<T> {
  try {
    return await decode();
  } catch (cause) {
    if (cause instanceof SnowError) throw cause;
    throw refusal(file, `is a damaged ${kind} (${messageOf(cause).slice(0, 200)}). Export it again.`, cause);
  }
}

/** The last part of a path or a URL, in lower case. */
export function baseNameOf(path: string): string {
  const last = path.replace(/\?.*/, '').split(/[\\/]/).at(-1) ?? '';
  try {
    return decodeURIComponent(last).toLowerCase();
  } catch {
    return last.toLowerCase();
  }
}
