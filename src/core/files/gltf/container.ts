// Takes a glTF or GLB file apart: its JSON, and the buffers and images that this names.
import type { GLTF } from '@gltf-transform/core';
import { inSlices, type Pace } from '../../pacing.ts';
import { type Bytes, refusal, type UserFile } from '../file.ts';
import { kindOf } from '../kind.ts';
import { checkLimit, LIMITS } from '../limits.ts';
import { companionOf } from '../source.ts';
import { decodeText } from '../text.ts';

/** A GLB's header has its magic, its version and its length, of 4 bytes each. */
const GLB_VERSION_OFFSET = 4;
const GLB_LENGTH_OFFSET = 8;
const GLB_HEADER_BYTES = 12;
/** Each chunk starts with its length and its type. */
const CHUNK_HEADER_BYTES = 8;

const QUOTE = '"'.charCodeAt(0);
const COMMA = ','.charCodeAt(0);
const BACKSLASH = '\\'.charCodeAt(0);
const DATA_URI = [...'"data:'].map((letter) => letter.charCodeAt(0));
/** A data URI of more bytes than this is taken out of the JSON before that is parsed, which cannot pause. */
const LONG_URI = 4096;
/** A URI that was taken out is replaced by this prefix and its index. */
const TAKEN_OUT = 'data:taken-out,';
/** Letters of base64 that are decoded at once. */
const LETTERS_AT_ONCE = 65_536;

export interface Container {
  json: GLTF.IGLTF;
  /** With no URI, a GLB's own buffer. */
  bytesAt(uri: string | undefined): Promise<Bytes>;
}

/** The JSON with its long data URIs replaced, and their texts. */
async function withoutLongUris(bytes: Bytes, pace: Pace): Promise<{ text: string; uris: Bytes[] }> {
  const texts: string[] = [];
  const uris: Bytes[] = [];
  let [copiedUpTo, at] = [0, 0];
  await inSlices(bytes.length, pace, (_, until) => {
    for (; at < until; at++) {
      if (bytes[at] !== QUOTE || !DATA_URI.every((letter, index) => bytes[at + index] === letter)) continue;
      const end = bytes.indexOf(QUOTE, at + 1);
      const hasEscapedQuote = bytes[at - 1] === BACKSLASH || bytes[end - 1] === BACKSLASH;
      if (end - at < LONG_URI || hasEscapedQuote) continue;
      texts.push(decodeText(bytes.subarray(copiedUpTo, at + 1)), TAKEN_OUT + uris.length);
      uris.push(bytes.subarray(at + 1, end));
      [copiedUpTo, at] = [end, end];
    }
  });
  return { text: texts.join('') + decodeText(bytes.subarray(copiedUpTo)), uris };
}

async function fromDataUri(uri: Bytes, pace: Pace): Promise<Bytes> {
  const start = uri.indexOf(COMMA) + 1;
  const decoder = new TextDecoder();
  if (!decoder.decode(uri.subarray(0, start)).endsWith(';base64,'))
    throw new Error('a data URI is not base64');
  const bytes = new Uint8Array(Math.ceil((3 * (uri.length - start)) / 4));
  let filled = 0;
  // Base64 is decoded in groups of four letters, so up to three wait for the next slice.
  let leftover = '';
  const decode = (from: number, to: number): void => {
    // JSON may have escaped its slashes.
    const letters = leftover + decoder.decode(uri.subarray(start + from, start + to)).replace(/[\\\s]/g, '');
    const usable = start + to < uri.length ? letters.length - (letters.length % 4) : letters.length;
    const piece = atob(letters.slice(0, usable));
    for (let at = 0; at < piece.length; at++) bytes[filled++] = piece.charCodeAt(at);
    leftover = letters.slice(usable);
  };
  await inSlices(uri.length - start, pace, decode, LETTERS_AT_ONCE);
  return bytes.subarray(0, filled);
}

function chunksOf(file: UserFile): { jsonBytes: Bytes; binary?: Bytes } {
  const { bytes } = file;
  if (kindOf(file) !== 'glb') return { jsonBytes: bytes };
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const version = view.getUint32(GLB_VERSION_OFFSET, true);
  if (version !== 2) throw refusal(file, `is glTF of version ${version}. Export it as glTF 2.0.`);
  if (view.getUint32(GLB_LENGTH_OFFSET, true) > bytes.length) throw new Error('it is cut short');
  const jsonStart = GLB_HEADER_BYTES + CHUNK_HEADER_BYTES;
  const jsonEnd = jsonStart + view.getUint32(GLB_HEADER_BYTES, true);
  return {
    jsonBytes: bytes.subarray(jsonStart, jsonEnd),
    binary: bytes.subarray(jsonEnd + CHUNK_HEADER_BYTES),
  };
}

/** `given` are the files that came with it. */
export async function openContainer(file: UserFile, given: UserFile[], pace: Pace): Promise<Container> {
  const { jsonBytes, binary } = chunksOf(file);
  const { text, uris } = await withoutLongUris(jsonBytes, pace);
  const json: GLTF.IGLTF = JSON.parse(text);
  const version = String(json.asset?.version).slice(0, 20);
  if (!version.startsWith('2.')) throw refusal(file, `is glTF of version ${version}. Export it as glTF 2.0.`);

  const find = async (uri: string | undefined): Promise<Bytes | undefined> => {
    if (uri === undefined) return binary;
    if (!uri.startsWith('data:')) return (await companionOf(file, uri, given))?.bytes;
    const takenOut = uri.startsWith(TAKEN_OUT) ? uris[Number(uri.slice(TAKEN_OUT.length))] : undefined;
    return fromDataUri(takenOut ?? new TextEncoder().encode(uri), pace);
  };
  const found = new Map<string | undefined, Bytes>();
  let size = 0;
  return {
    json,
    async bytesAt(uri) {
      const bytes = found.get(uri) ?? (await find(uri));
      if (!bytes && uri === undefined) throw new Error('a buffer has no data');
      if (!bytes)
        throw refusal(
          file,
          `needs the file ${uri?.slice(0, 120)}. Load the two together, or export a single .glb.`,
        );
      if (!found.has(uri)) size += bytes.length;
      checkLimit(`${file.name} with its parts`, size, LIMITS.unpackedBytes, 'bytes');
      found.set(uri, bytes);
      return bytes;
    },
  };
}

/** An item of one of the JSON's arrays. It throws if there is none, with `what` as the item's name. */
export function itemOf<T>(list: T[] | undefined, index: number | undefined, what: string): T {
  const item = list?.[index ?? -1];
  if (typeof item !== 'object' || item === null) throw new Error(`it has no ${what} ${index}`);
  return item;
}

/** The first of some extensions that a part of the JSON has. */
export function extensionOf<T>(
  part: { extensions?: Record<string, unknown> } | undefined,
  ...names: string[]
): T | undefined {
  return names.map((name) => part?.extensions?.[name]).find(Boolean) as T | undefined;
}
