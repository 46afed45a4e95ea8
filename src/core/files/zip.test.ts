import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { ASC, downloaded, STL } from '../../../e2e/support/formats.ts';
import { CUBE_OBJ, radiance } from '../../../e2e/support/samples.ts';
import { greyPng } from '../../../e2e/support/tiles.ts';
import { decodeModel } from './model.ts';
import { openZips } from './zip.ts';

const open = (bytes, slot, hints = {}, name = 'pack.zip') =>
  openZips([{ name, bytes }], slot, hints, () => {});
const mainOf = async (files, slot, hints) =>
  (await open(downloaded(files), slot, hints)).main.map(({ name }) => name.replace('pack/', ''));
const image = greyPng(2, () => 0);

test('a model is found among its other formats, and finds its own parts', async () => {
  const files = {
    'obj/a.obj': `mtllib a.mtl\nusemtl m\n${CUBE_OBJ}`,
    'old/a.mtl': 'newmtl m\nKd 0 1 0',
    'obj/a.mtl': 'newmtl m\nKd 1 0 0',
    'a.stl': STL.binary,
    'a.fbx': 'x',
  };
  const { main, beside } = await open(downloaded({ 'source/a.zip': downloaded(files) }), 'figurine');
  const [{ indices, material }] = await decodeModel(main, () => {}, { beside });
  expect([indices.length, material.color]).toEqual([36, [1, 0, 0]]);
});

test('each slot takes what suits it, and not a preview', async () => {
  const faces = Object.fromEntries('rt lf up dn ft bk'.split(' ').map((face) => [`sky_${face}.png`, image]));
  expect(await mainOf({ 'land.asc': ASC, 'land.png': image }, 'heightmap')).toEqual(['land.asc']);
  expect(await mainOf({ 'land.png': image, 'preview.png': image }, 'heightmap')).toEqual(['land.png']);
  expect(await mainOf({ 'sky.hdr': radiance(8, 4, () => [1, 1, 1]), 'sky.png': image }, 'sky')).toEqual([
    'sky.hdr',
  ]);
  expect(await mainOf({ ...faces, 'whole.png': image }, 'sky')).toEqual(Object.keys(faces));
  const maps = { 'Snow_Color.png': image, 'Snow_NormalDX.png': image, 'Snow_NormalGL.png': image };
  expect(await mainOf(maps, 'surface', { map: 'normal' })).toEqual(['Snow_NormalGL.png']);
});

test('of several that suit, the hint file picks one', async () => {
  const files = { 'car.obj': CUBE_OBJ, 'van.obj': CUBE_OBJ };
  await expect(mainOf(files, 'vehicle')).rejects.toThrow(
    'Give the hint file: "pack/car.obj" or "pack/van.obj".',
  );
  expect(await mainOf(files, 'vehicle', { file: 'Van.obj' })).toEqual(['van.obj']);
});

test('one that is foreign, damaged or too large is refused, the last from its directory', async () => {
  await expect(mainOf({ 'a.fbx': 'x' }, 'base')).rejects.toThrow(
    /holds pack\/a.fbx. That is an FBX model.*GLB/,
  );
  await expect(open(downloaded({ 'a.usdc': 'x' }), 'base', {}, 'a.usdz')).rejects.toThrow(
    'a.usdz is a USD or USDZ model',
  );
  const zip = downloaded({ 'a.obj': randomBytes(1.2e6) });
  await expect(open(zip.slice(0, 99), 'base')).rejects.toThrow('pack.zip is a damaged zip');
  const bytes = Buffer.from(zip.buffer);
  bytes.writeUInt32LE(1.1e9, bytes.indexOf('pack/a.obj', bytes.indexOf('PK\x01\x02')) - 22);
  await expect(open(zip, 'base')).rejects.toMatchObject({
    code: 'limit',
    message: expect.stringContaining('when unpacked'),
  });
  const many = Object.fromEntries(Array.from({ length: 201 }, (_, at) => [`${at}.txt`, '']));
  await expect(mainOf(many, 'base')).rejects.toMatchObject({ code: 'limit' });
});

test('the index of a set of 3D Tiles is no model', async () => {
  const tileset = '{ "asset": { "version": "1.1" }, "geometricError": 5, "root": {} }';
  expect(await mainOf({ 'tileset.json': tileset, 'a.obj': CUBE_OBJ }, 'scenery')).toEqual(['a.obj']);
});
