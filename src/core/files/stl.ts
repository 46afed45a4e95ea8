// STL, binary and text. Its normals are often zero or stale, so they are made anew.
import { hash, subtract, type Vec3 } from '../math.ts';
import { heldAt, inSlices, type Pace, partOf, valuesFrom } from '../pacing.ts';
import { welded } from './corners.ts';
import { refusal, type UserFile } from './file.ts';
import type { Model } from './forms.ts';
import { binaryStlSizeOf, facetsIn, STL_FACET_BYTES, STL_HEADER_BYTES } from './kind.ts';
import { checkLimit, LIMITS } from './limits.ts';
import { CLAY } from './mtl.ts';
import { NumberList } from './number-list.ts';
import { originNear } from './placing.ts';
import { decodeText, textPiecesOf } from './text.ts';

/** A binary facet starts with its normal. */
const NORMAL_BYTES = 12;
/** Three corners of three coordinates. */
const NUMBERS_PER_FACET = 9;
/** The shares of the work that are done after reading the corners, and after matching them. */
const READ_SHARE = 0.5;
const MATCHED_SHARE = 0.7;

/** Three numbers for each corner. */
function binaryCorners(file: UserFile, pace: Pace): Promise<Float32Array> {
  const { bytes, name } = file;
  const facets = facetsIn(bytes);
  if (facets < 0 || bytes.length < binaryStlSizeOf(bytes))
    throw refusal(file, 'is a damaged STL file (it is cut short). Export it again.');
  checkLimit(name, facets, LIMITS.triangles, 'triangles');
  const view = new DataView(bytes.buffer, bytes.byteOffset + STL_HEADER_BYTES);
  return valuesFrom(NUMBERS_PER_FACET * facets, pace, (at) => {
    const facetStart = STL_FACET_BYTES * Math.floor(at / NUMBERS_PER_FACET);
    return view.getFloat32(facetStart + NORMAL_BYTES + 4 * (at % NUMBERS_PER_FACET), true);
  });
}

async function textCorners(file: UserFile, pace: Pace): Promise<Float32Array> {
  const numbers = new NumberList(Float32Array);
  let origin: Vec3 | undefined;
  let hasBegun = false;
  for await (const { text, lineAt } of textPiecesOf(file, pace)) {
    // Before the first facet, "vertex" may be part of the solid's name.
    const start: number = hasBegun ? 0 : text.search(/^\s*facet\b|\bfacet\s+normal/im);
    hasBegun = start >= 0;
    if (!hasBegun) continue;
    for (const { 1: words = '', index } of text.matchAll(/\bvertex((?:[ \t]+\S+){0,3})/gi)) {
      if (index < start) continue;
      const [x, y, z] = words
        .trim()
        .split(/\s+/)
        .map((word) => Number(word.replace(',', '.'))) as [number, number, number];
      if (Number.isNaN(x + y + z))
        throw refusal(
          file,
          `has a mistake on line ${lineAt(index)}: "${words.trim().slice(0, 60)}" must be 3 numbers.`,
        );
      origin ??= originNear([x, y, z]);
      numbers.push(...subtract([x, y, z], origin));
    }
    checkLimit(file.name, Math.ceil(numbers.length / NUMBERS_PER_FACET), LIMITS.triangles, 'triangles');
  }
  if (numbers.length % NUMBERS_PER_FACET > 0)
    throw refusal(file, 'is a damaged STL file (a facet lacks a corner). Export it again.');
  return numbers.all;
}

/** For each corner, the first one that is at the same place. A `Map` of millions would stall the page as it grows. */
async function positionIndicesOf(corners: Float32Array, pace: Pace): Promise<Uint32Array> {
  const bits = new Int32Array(corners.buffer, corners.byteOffset, corners.length);
  const positionIndices = new Uint32Array(corners.length / 3);
  // A hash table with linear probing. Each slot has a corner's number plus 1. At least half stay empty.
  const table = new Uint32Array(2 ** Math.ceil(Math.log2(2 * positionIndices.length + 1)));
  // +0 and −0 have different bits, but are one place.
  const bitsAt = (at: number): number => (corners[at] ? (bits[at] as number) : 0);
  const coincide = (a: number, b: number): boolean =>
    bitsAt(3 * a) === bitsAt(3 * b) &&
    bitsAt(3 * a + 1) === bitsAt(3 * b + 1) &&
    bitsAt(3 * a + 2) === bitsAt(3 * b + 2);
  await inSlices(positionIndices.length, pace, (from, to) => {
    for (let corner = from; corner < to; corner++) {
      let slot =
        hash(hash(hash(bitsAt(3 * corner)) + bitsAt(3 * corner + 1)) + bitsAt(3 * corner + 2)) % table.length;
      while (table[slot] && !coincide((table[slot] as number) - 1, corner)) slot = (slot + 1) % table.length;
      table[slot] ||= corner + 1;
      positionIndices[corner] = (table[slot] as number) - 1;
    }
  });
  return positionIndices;
}

export async function decodeStl(file: UserFile, _: UserFile[], pace: Pace): Promise<Model> {
  const { bytes } = file;
  const isText =
    bytes.length !== binaryStlSizeOf(bytes) && /facet\s+normal/i.test(decodeText(bytes.subarray(0, 2048)));
  const readCorners = isText ? textCorners : binaryCorners;
  const positions = await readCorners(file, partOf(pace, 0, READ_SHARE));
  // Every facet has corners of its own. Those at one place are joined, so that curved faces are smooth.
  const positionIndices = await positionIndicesOf(positions, partOf(pace, READ_SHARE, MATCHED_SHARE));
  const corners = {
    positions,
    positionIndices,
    normals: new Float32Array(positions.length),
    colors: undefined,
    uvs: undefined,
  };
  return [{ ...(await welded(corners, heldAt(pace, MATCHED_SHARE))), material: CLAY }];
}
