// Each parser, fed damaged input, gives a result or a SnowError. One that hung would run into the test's timeout.
import { readFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ASC, downloaded, exr, geotiff, MIXED_EXRS, STL, sixteenBit } from '../../../e2e/support/formats.ts';
import { anyPng, boxGltf, CUBE_OBJ, radiance, utf8 } from '../../../e2e/support/samples.ts';
import { optionsFromQuery } from '../../app/link.ts';
import { resultsFromJson } from '../../bench/results.ts';
import { SnowError } from '../error.ts';
import { decodeHeightmap } from './heightmap.ts';
import { kindOf } from './kind.ts';
import { decodeModel } from './model.ts';
import { decodePanorama } from './panorama.ts';
import { decodeScene } from './scene.ts';
import { openZips } from './zip.ts';

const WORDS = ['-1', '0', '99999999999', '1e999', 'null', '[', '{', '"', '/*', '\n', '\\', '/', '\0'].map(
  utf8,
);
const pace = () => {};

/** With right checksums, so that the damage gets past them. */
function resealed(png) {
  const view = new DataView(png.buffer);
  for (
    let at = 8;
    at + 12 <= png.length && at + 12 + view.getUint32(at) <= png.length;
    at += 12 + view.getUint32(at)
  ) {
    view.setUint32(at + 8 + view.getUint32(at), crc32(png.subarray(at + 4, at + 8 + view.getUint32(at))));
  }
  return png;
}

async function finiteModel(files) {
  for (const { positions, normals, indices } of await decodeModel(files, pace)) {
    expect(
      [...positions, ...normals].every(Number.isFinite) &&
        indices.every((index) => 3 * index < positions.length),
    ).toBe(true);
  }
}

async function finiteLand(file) {
  const { values, size, depth } = (await decodeHeightmap(file, {}, pace))(100);
  expect(values.every(Number.isFinite) && size > 0 && depth > 0).toBe(true);
}

const hills = (x, y) => x * y;
const gltf = await boxGltf({ binary: false });
const buffer = { name: 'box data.bin', bytes: Object.values(gltf.resources)[0] };
const PARSERS = {
  scene: [readFileSync('e2e/support/scene-v1.json'), decodeScene],
  results: [readFileSync('e2e/support/results-v1.json'), ({ bytes }) => resultsFromJson(bytes, '')],
  link: [
    utf8('?scene=field&flakes.volume=0,1,2,3,4,5&weather.clouds=[{"radius":4}]'),
    ({ bytes }) => optionsFromQuery(Buffer.from(bytes).toString()),
  ],
  png: [
    anyPng({ width: 9, height: 9, type: 3, depth: 2, interlaced: true, sample: (x) => x % 4 }),
    ({ bytes }) => decodeHeightmap({ bytes: resealed(bytes), name: '' }, {}, pace),
  ],
  radiance: [radiance(8, 2, (x) => [x, 1, 2]), (file) => decodePanorama([file], pace)],
  obj: [
    utf8(`mtllib m\nusemtl a\n${CUBE_OBJ}vt 0 1\nvn 0 1 0\nf 1/1/1 2/1/1 4//1 8/1 7\n`),
    (file) => finiteModel([file]),
  ],
  mtl: [
    utf8('newmtl a\nKd 1 0.5 0\nNs 20\nmap_Kd -s 1 1 1 a.png\n'),
    ({ bytes }) =>
      finiteModel([
        { name: 'm', bytes },
        { name: '', bytes: utf8(`mtllib m\nusemtl a\n${CUBE_OBJ}`) },
      ]),
  ],
  gltf: [utf8(JSON.stringify(gltf.json)), (file) => finiteModel([file, buffer])],
  geotiff: [geotiff(6, 5, hills, { cell: [1, 2], keys: { 1024: 1 }, noData: 0 }), finiteLand],
  'tiled geotiff': [geotiff(20, 5, hills, { Type: Int16Array, tile: 16 }), finiteLand],
  exr: [exr(4, 3, hills), finiteLand],
  ...Object.fromEntries(
    Object.entries(MIXED_EXRS).map(([name, bytes]) => [`${name} exr`, [bytes, finiteLand]]),
  ),
  xyz: [utf8('x y z\n0 0 1\n5 0 2\n0 5 3\n5 5 4\n'), finiteLand],
  asc: [utf8(ASC), finiteLand],
  hgt: [sixteenBit(5, hills, true), ({ bytes }) => finiteLand({ bytes, name: 'N10E010.hgt' })],
  raw: [sixteenBit(5, hills), ({ bytes }) => finiteLand({ bytes, name: 'a.raw' })],
  stl: [STL.binary, ({ bytes }) => finiteModel([{ bytes, name: 'a.stl' }])],
  'text stl': [utf8(STL.text), (file) => finiteModel([file])],
  zip: [
    downloaded({ 'a.obj': CUBE_OBJ }),
    (file) => kindOf(file) === 'zip' && openZips([file], 'base', {}, pace),
  ],
  glb: [await boxGltf(), (file) => finiteModel([file])],
  meshopt: [await boxGltf({ compression: 'meshopt' }), (file) => finiteModel([file])],
};

const edit = fc.record({
  at: fc.noBias(fc.nat(9999)),
  put: fc.oneof(fc.uint8Array({ minLength: 1, maxLength: 2 }), fc.constantFrom(...WORDS)),
  cut: fc.constantFrom('as many', 'as many', 0, 3, 1e6),
});

test.each(Object.keys(PARSERS))('mutated %s', { timeout: 60_000 }, async (name) => {
  const [sample, parse] = PARSERS[name];
  let refused = 0;
  const survives = async (edits) => {
    const bytes = [...sample];
    for (const { at, put, cut } of edits)
      bytes.splice(Math.floor((at / 1e4) * bytes.length), cut === 'as many' ? put.length : cut, ...put);
    try {
      await parse({ bytes: Uint8Array.from(bytes), name });
    } catch (error) {
      if (!(error instanceof SnowError)) throw error;
      refused++;
    }
  };
  await survives([]);
  expect(refused).toBe(0);
  await fc.assert(fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 3 }), survives), {
    seed: 3,
    numRuns: Number(process.env.MUTATIONS ?? 300),
  });
});
