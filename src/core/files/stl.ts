// STL, binary and text. Its normals are often zero or stale, so they are made anew.
import { welded } from './corners.ts';
import { type Pace, refusal, type UserFile } from './file.ts';
import type { Model } from './forms.ts';
import { facetsIn } from './kind.ts';
import { checkLimit, LIMITS } from './limits.ts';
import { CLAY } from './mtl.ts';
import { decodeText } from './text.ts';

const HEADER_BYTES = 84;
const FACET_BYTES = 50;
const CORNERS_A_PAUSE = 32_768;

/** Three numbers for each corner. */
function binaryCorners(file: UserFile): Float32Array {
  const { bytes, name } = file;
  const facets = facetsIn(bytes);
  if (facets < 0 || bytes.length < HEADER_BYTES + FACET_BYTES * facets)
    throw refusal(file, 'is a damaged STL file (it is cut short). Export it again.');
  checkLimit(name, facets, LIMITS.triangles, 'triangles');
  const view = new DataView(bytes.buffer, bytes.byteOffset + HEADER_BYTES);
  return new Float32Array(9 * facets).map((_, at) =>
    view.getFloat32(FACET_BYTES * Math.floor(at / 9) + 12 + 4 * (at % 9), true),
  );
}

async function textCorners(file: UserFile, text: string, pace: Pace): Promise<Float32Array> {
  const numbers: number[] = [];
  const start = text.search(/^\s*facet\b|\bfacet\s+normal/im);
  for (const { 1: words = '', index } of text.matchAll(/\bvertex((?:[ \t]+\S+){0,3})/gi)) {
    if (index < start) continue;
    const corner = words
      .trim()
      .split(/\s+/)
      .map((word) => Number(word.replace(',', '.')));
    if (corner.length < 3 || corner.some(Number.isNaN)) {
      const line = text.slice(0, index).split(/\r\n?|\n/).length;
      throw refusal(file, `has a mistake on line ${line}: "${words.trim().slice(0, 60)}" must be 3 numbers.`);
    }
    checkLimit(file.name, Math.ceil(numbers.push(...corner) / 9), LIMITS.triangles, 'triangles');
    if (numbers.length % (3 * CORNERS_A_PAUSE) === 0) await pace(index / text.length / 2);
  }
  if (numbers.length % 9 > 0)
    throw refusal(file, 'is a damaged STL file (a facet lacks a corner). Export it again.');
  return Float32Array.from(numbers);
}

export async function decodeStl(file: UserFile, _: UserFile[], pace: Pace): Promise<Model> {
  const { bytes } = file;
  const isText =
    bytes.length !== HEADER_BYTES + FACET_BYTES * facetsIn(bytes) &&
    /facet\s+normal/i.test(decodeText(bytes.subarray(0, 2048)));
  const corners = isText ? await textCorners(file, decodeText(bytes), pace) : binaryCorners(file);
  // Every facet has corners of its own. Those at one place are joined, so that curved faces are smooth.
  const known = new Map<string, number>();
  const positions: number[] = [];
  const places = new Uint32Array(corners.length / 3);
  for (let corner = 0; corner < places.length; corner++) {
    const point = corners.subarray(3 * corner, 3 * corner + 3);
    const key = point.join();
    if (!known.has(key)) known.set(key, positions.push(...point) / 3 - 1);
    places[corner] = known.get(key) ?? 0;
    if (corner % CORNERS_A_PAUSE === 0) await pace(0.5 + corner / places.length / 2);
  }
  return [
    {
      ...welded({
        positions,
        places,
        normals: new Float32Array(corners.length),
        colors: undefined,
        uvs: undefined,
      }),
      material: CLAY,
    },
  ];
}
