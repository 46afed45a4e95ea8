import { expect, test } from 'vitest';
import { exr } from '../../../e2e/support/formats.ts';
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
  'snow_rt snow_lf snow_up snow_dn snow_ft snow_bk',
  'snowrt snowlf snowup snowdn snowft snowbk',
  'east west up down north south',
  'sky_r sky_l sky_u sky_d sky_f sky_b',
  'x_pos x_neg y_pos y_neg z_pos z_neg',
  'x+ x- y+ y- z+ z-',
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

const DIRECTIONS = [
  (s, t) => [1, -t, -s],
  (s, t) => [-1, -t, s],
  (s, t) => [s, 1, t],
  (s, t) => [s, -1, -t],
  (s, t) => [s, -t, 1],
  (s, t) => [-s, -t, -1],
];
const light = ([x, y, z]) => 5 + (x + 2 * y + 3 * z) / Math.hypot(x, y, z);

/** An image of squares. Each is a face's number, with an apostrophe for each quarter that it is turned, or a dot for none. */
function squares(layout) {
  const rows = layout.split('/').map((row) => row.match(/[\d.]'*/g));
  const redOf = (x, y) => {
    const [face, ...turns] = rows[y >> 5][x >> 5];
    const point = turns.reduce(([s, t]) => [t, -s], [((x & 31) - 15.5) / 16, ((y & 31) - 15.5) / 16]);
    return face === '.' ? 0 : light(DIRECTIONS[face](...point));
  };
  return radiance(32 * rows[0].length, 32 * rows.length, (x, y) => [redOf(x, y), redOf(x, y), 0], false);
}

test.each([
  ['six files', '0 1 2 3 4 5'],
  ['six files, with the sides swapped and the top and bottom turned', "1 0 2' 3''' 4 5"],
  ['a cross', '.2../1405/.3..'],
  ['a cross with its arms further along', '..2./5140/..3.'],
  ['an upright cross', ".2./140/.3./.5''."],
  ['a strip', '012345'],
  ['a column', '0/1/2/3/4/5'],
  ['a strip that goes round first', '405123'],
])('the faces of a cube meet along their edges, given as %s', async (_, layout) => {
  const sky = await read(...layout.split(' ').map((part) => ['', squares(part)]));
  for (let spot = 0; spot < 300; spot++) {
    const [u, v] = [(spot * 0.618) % 1, spot / 300];
    const [bearing, level] = [2 * Math.PI * (u - 0.5), Math.sin(Math.PI * v)];
    const right = light([level * Math.sin(bearing), Math.cos(Math.PI * v), level * Math.cos(bearing)]);
    expect(Math.abs(redAt(sky, u, v) - right)).toBeLessThan(0.2);
  }
});

test("a picture that only has a cross's or a strip's shape stays a panorama", async () => {
  for (const [width, height] of [
    [128, 96],
    [192, 32],
  ]) {
    const sky = await read(['', radiance(width, height, (x, y) => [1, 1 + x / 9 + y / 9, 1], false)]);
    expect(sky.levels[0]).toMatchObject({ width, height });
  }
});

test('an EXR keeps its range, the right way up, with no light below 0', async () => {
  const sky = await read(['', exr(16, 8, (x, y, channel) => (channel === 'R' ? 1000 * y - x : 0))]);
  expect([redAt(sky, 0.5, 0), redAt(sky, 0, 0.99), sky.highRange]).toEqual([0, 7000, true]);
});
