// Small files of the formats in which terrain, skies and scans are handed out.
import { readFileSync } from 'node:fs';
import { inflateSync } from 'node:zlib';
import { bytesOf, cells, joined } from '../perf/formats.ts';

export { downloaded, exr, geotiff } from '../perf/formats.ts';

export function sixteenBit(side, value, bigEndian) {
  const bytes = bytesOf(Int16Array.from(cells(side, side, value)));
  return new Uint8Array(bigEndian ? bytes.swap16() : bytes);
}

export const ASC = `ncols 3
nrows 2
xllcorner 512000.5
yllcorner 4300000
cellsize 2.5
NODATA_value -9999
101.5 102.5 103.5
104.5 105.5 106.5
`;

const FACETS = [
  [0, 0, 0, 0, 3, 0, 2, 0, 0],
  [0, 0, 0, 2, 0, 0, 0, 0, 4.5],
  [0, 0, 0, 0, 0, 4.5, 0, 3, 0],
  [2, 0, 0, 0, 3, 0, 0, 0, 4.5],
];

/** A tetrahedron of 2 × 3 × 4.5. The binary one's header starts as a text one's does, as some exporters have it. */
export const STL = {
  text: `solid a vertex\n${FACETS.map((facet) => `facet normal 0 0 0\nouter loop\n${[0, 3, 6].map((at) => `  vertex ${facet.slice(at, at + 3).join(' ')}\n`).join('')}endloop\nendfacet\n`).join('')}endsolid\n`,
  binary: joined([
    Buffer.from('solid, with a facet'.padEnd(80)),
    bytesOf(Uint32Array.of(4)),
    ...FACETS.flatMap((facet) => [bytesOf(Float32Array.of(0, 0, 0, ...facet)), Buffer.alloc(2)]),
  ]),
};

/**
 * 19 × 13 pixels in each compression, as the OpenEXR library writes them. R is a half of 0.25 + x / 32, G a float of
 * 0.5 + y / 16, and B a half of 2. They have a float A and a whole-numbered id too.
 */
export const MIXED_EXRS = Object.fromEntries(
  Object.entries(JSON.parse(readFileSync(new URL('exr-samples.json', import.meta.url), 'utf8'))).map(
    ([name, text]) => [name, Uint8Array.from(inflateSync(Buffer.from(text, 'base64')))],
  ),
);
