// STL, binary and text. Its normals are often zero or stale, so they are made anew.
import { hash, subtract, type Vec3 } from '../math.ts';
import { heldAt, inSlices, type Pace, partOf, valuesFrom } from '../pacing.ts';
import { welded } from './corners.ts';
import { refusal, type UserFile } from './file.ts';
import type { Model } from './forms.ts';
import { facetsIn } from './kind.ts';
import { checkLimit, LIMITS } from './limits.ts';
import { CLAY } from './mtl.ts';
import { NumberList } from './number-list.ts';
import { originNear } from './placing.ts';
import { decodeText, textPiecesOf } from './text.ts';

const HEADER_BYTES = 84;
const FACET_BYTES = 50;

/** Three numbers for each corner. */
function binaryCorners(file: UserFile, pace: Pace): Promise<Float32Array> {
  const { bytes, name } = file;
  const facets = facetsIn(bytes);
  if (facets < 0 || bytes.length < HEADER_BYTES + FACET_BYTES * facets)
    throw refusal(file, 'is a damaged STL file (it is cut short). Export it again.');
  checkLimit(name, facets, LIMITS.triangles, 'triangles');
  const view = new DataView(bytes.buffer, bytes.byteOffset + HEADER_BYTES);
  return valuesFrom(9 * facets, pace, (at) =>
    view.getFloat32(FACET_BYTES * Math.floor(at / 9) + 12 + 4 * (at % 9), true),
  );
}

async function textCorners(file: UserFile, pace: Pace): Promise<Float32Array> {
  const numbers = new NumberList(Float32Array);
  let origin: Vec3 | undefined;
  let hasBegun = false;
  for await (const { text, lineAt } of textPiecesOf(file, pace)) {
    // Before the first facet, "vertex" may be part of the solid's name.
    const start: number = hasBegun ? 0 : text.search(/^\s*facet\b|\bfacet\s+normal/im);
    hasBegun = start >= 0;
    for (const { 1: words = '', index } of hasBegun ? text.matchAll(/\bvertex((?:[ \t]+\S+){0,3})/gi) : []) {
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
    checkLimit(file.name, Math.ceil(numbers.length / 9), LIMITS.triangles, 'triangles');
  }
  if (numbers.length % 9 > 0)
    throw refusal(file, 'is a damaged STL file (a facet lacks a corner). Export it again.');
  return numbers.all;
}

/** For each corner, the first one that is at the same place. A `Map` of millions would stall the page as it grows. */
async function placesOf(corners: Float32Array, pace: Pace): Promise<Uint32Array> {
  const bits = new Int32Array(corners.buffer, corners.byteOffset, corners.length);
  const places = new Uint32Array(corners.length / 3);
  // Each slot has a corner's number plus 1. At least half stay empty.
  const table = new Uint32Array(2 ** Math.ceil(Math.log2(2 * places.length + 1)));
  // Both zeros are one place.
  const bitsAt = (at: number): number => (corners[at] ? (bits[at] as number) : 0);
  const coincide = (a: number, b: number): boolean =>
    bitsAt(3 * a) === bitsAt(3 * b) &&
    bitsAt(3 * a + 1) === bitsAt(3 * b + 1) &&
    bitsAt(3 * a + 2) === bitsAt(3 * b + 2);
  await inSlices(places.length, pace, (from, to) => {
    for (let corner = from; corner < to; corner++) {
      let slot =
        hash(hash(hash(bitsAt(3 * corner)) + bitsAt(3 * corner + 1)) + bitsAt(3 * corner + 2)) % table.length;
      while (table[slot] && !coincide((table[slot] as number) - 1, corner)) slot = (slot + 1) % table.length;
      table[slot] ||= corner + 1;
      places[corner] = (table[slot] as number) - 1;
    }
  });
  return places;
}

export async function decodeStl(file: UserFile, _: UserFile[], pace: Pace): Promise<Model> {
  const { bytes } = file;
  const isText =
    bytes.length !== HEADER_BYTES + FACET_BYTES * facetsIn(bytes) &&
    /facet\s+normal/i.test(decodeText(bytes.subarray(0, 2048)));
  const positions = await (isText ? textCorners : binaryCorners)(file, partOf(pace, 0, 0.5));
  // Every facet has corners of its own. Those at one place are joined, so that curved faces are smooth.
  const places = await placesOf(positions, partOf(pace, 0.5, 0.7));
  const corners = {
    positions,
    places,
    normals: new Float32Array(positions.length),
    colors: undefined,
    uvs: undefined,
  };
  return [{ ...(await welded(corners, heldAt(pace, 0.7))), material: CLAY }];
}
