import { expect, test } from 'vitest';
import { radiance, utf8 } from '../../../e2e/support/samples.ts';
import { decodePanorama } from './panorama.ts';

const read = (...files) =>
  decodePanorama(
    files.map(([name, bytes]) => ({ name, bytes })),
    () => {},
  );
const redAt = ({ levels: [{ width, height, values }] }, u, v) =>
  values[3 * (Math.floor(v * height) * width + Math.floor(u * width))];

test.each([true, false])('a Radiance image keeps its range, packed: %s', async (packed) => {
  const sky = await read(['sky', radiance(16, 8, (x, y) => [2 ** (x + y - 8), 0, 0], packed)]);
  expect([redAt(sky, 0.1, 0), redAt(sky, 0.99, 0.99), sky.highRange]).toEqual([2 ** -7, 2 ** 14, true]);
});

test('a wide one is averaged down, and a huge one is refused from its header', async () => {
  const sky = await read(['sky', radiance(8192, 2, (x) => [1 + (x % 2), 1, 1], false)]);
  expect([sky.levels[0].width, redAt(sky, 0.5, 0), sky.levels.at(-1).width]).toEqual([4096, 1.5, 128]);
  await expect(read(['sky', utf8('#?RADIANCE\n\n-Y 90000 +X 90000\n')])).rejects.toMatchObject({
    code: 'limit',
  });
});

test.each([
  'posx negx posy negy posz negz',
  'px nx py ny pz nz',
  'Sky_Right Sky_Left Sky_Up Sky_Down Sky_Front Sky_Back',
  'back-yard/right2 back-yard/left2 skytop skybottom left_front left_back',
  'c+x c-x c+y c-y c+z c-z',
])('faces named %s go to their places, in whatever order they come', async (names) => {
  const faces = names.split(' ').map((name, face) => [`${name}.hdr`, radiance(8, 8, () => [face + 1, 0, 0])]);
  const sky = await read(...faces.toReversed());
  const seen = [
    [0.75, 0.5],
    [0.25, 0.5],
    [0.5, 0],
    [0.5, 0.99],
    [0.5, 0.5],
    [0, 0.5],
  ].map(([u, v]) => redAt(sky, u, v));
  expect(seen.map(Math.round)).toEqual([1, 2, 3, 4, 5, 6]);
  await expect(read(...faces.with(2, faces[0]))).rejects.toThrow('is the face named py');
});

test('the faces of a cube meet along their edges', async () => {
  const DIRECTIONS = [
    (s, t) => [1, -t, -s],
    (s, t) => [-1, -t, s],
    (s, t) => [s, 1, t],
    (s, t) => [s, -1, -t],
    (s, t) => [s, -t, 1],
    (s, t) => [-s, -t, -1],
  ];
  const light = ([x, y, z]) => 5 + (x + 2 * y + 3 * z) / Math.hypot(x, y, z);
  const faces = DIRECTIONS.map((toward) => [
    '',
    radiance(32, 32, (x, y) => [light(toward((x - 15.5) / 16, (y - 15.5) / 16)), 0, 0], false),
  ]);
  const sky = await read(...faces);
  for (let spot = 0; spot < 300; spot++) {
    const [u, v] = [(spot * 0.618) % 1, spot / 300];
    const [bearing, level] = [2 * Math.PI * (u - 0.5), Math.sin(Math.PI * v)];
    expect(
      Math.abs(
        redAt(sky, u, v) -
          light([level * Math.sin(bearing), Math.cos(Math.PI * v), level * Math.cos(bearing)]),
      ),
    ).toBeLessThan(0.2);
  }
});
