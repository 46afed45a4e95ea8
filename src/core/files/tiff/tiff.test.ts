import { expect, test } from 'vitest';
import { geotiff, swapped } from '../../../../e2e/perf/formats.ts';
import { savings, utf8 } from '../../../../e2e/support/samples.ts';
import { greyPng } from '../../../../e2e/support/tiles.ts';
import { decodeHeightmap } from '../heightmap.ts';

const fileOf = (content, name) => ({ name, bytes: typeof content === 'string' ? utf8(content) : content });
const read = async (content, hints = {}, beside = {}, name = 'dem.tif') => {
  const others = Object.entries(beside).map(([other, bytes]) => fileOf(bytes, other));
  return (await decodeHeightmap(fileOf(content, name), hints, () => {}, others))(100);
};
const slope = (x, y) => 1300 - 30 * x + 7 * y;
const land = (options) => geotiff(8, 8, slope, { cell: [100, 100], ...options });
const HEIGHTS = Float32Array.from({ length: 64 }, (_, at) => slope(at % 8, at >> 3));
const FOOT = 0.3048;

const differences = (row, size) => {
  const Words = { 2: Uint16Array, 4: Uint32Array, 8: BigUint64Array }[size];
  const words = new Words(Uint8Array.from(row).buffer);
  return Buffer.from(words.map((word, at) => (at > 0 ? word - words[at - 1] : word)).buffer);
};
const floatDifferences = (row, size) => {
  const count = row.length / size;
  const planes = row.map((_, at) => row[size * (at % count) + size - 1 - Math.floor(at / count)]);
  return Buffer.from(planes.map((byte, at) => byte - (planes[at - 1] ?? 0)));
};

test.each([Int16Array, Uint32Array, Float32Array, Float64Array])(
  '%o is read in either byte order, with each predictor',
  async (Type) => {
    const size = Type.BYTES_PER_ELEMENT;
    for (const bigEndian of [false, true]) {
      const ordered = (row) => (bigEndian ? swapped(row, size) : row);
      const encoders = [
        ordered,
        (row) => ordered(differences(row, size)),
        (row) => floatDifferences(row, size),
      ];
      for (const [at, encodeRow] of encoders.slice(0, Type.name.startsWith('F') ? 3 : 2).entries()) {
        const map = await read(land({ Type, bigEndian, encodeRow, tile: 16, tags: { 317: at + 1 } }));
        expect([map.values, map.size]).toEqual([HEIGHTS, 800]);
      }
    }
  },
);

function lzw(bytes) {
  let table = new Map();
  let [bits, run] = ['100000000', String.fromCharCode(bytes[0])];
  const put = (code) => {
    bits += code.toString(2).padStart(Math.max((258 + table.size).toString(2).length, 9), '0');
  };
  const putRun = () => put(table.get(run) ?? run.charCodeAt(0));
  for (const letter of Buffer.from(bytes.subarray(1)).toString('latin1')) {
    if (!table.has(run + letter)) {
      putRun();
      table.set(run + letter, 258 + table.size);
      if (table.size === 3836) {
        put(256);
        table = new Map();
      }
      run = '';
    }
    run += letter;
  }
  putRun();
  return Uint8Array.from(bits.match(/.{1,8}/g), (byte) => Number.parseInt(byte.padEnd(8, '0'), 2));
}

test('LZW is read past a full table, and a compression that is not read is named', async () => {
  const hills = (x, y) => Math.round(500 + 400 * Math.sin(x * y * 0.01));
  const { values } = await read(geotiff(150, 150, hills, { Type: Int16Array, pack: lzw, tags: { 259: 5 } }));
  expect(values).toEqual(values.map((_, at) => hills(at % 150, Math.floor(at / 150))));
  await expect(read(land({ tags: { 259: 34925 } }))).rejects.toThrow(
    'dem.tif is compressed with LZMA, which cannot be read here',
  );
});

const unitNamed = (name) => ({
  42112: `<GDALMetadata><Item name="UNITTYPE" sample="0" role="unittype">${name}</Item></GDALMetadata>`,
});

test.each([
  ['a system in feet, by its code', { keys: { 1024: 1, 3072: 2227 } }, FOOT, FOOT],
  ['both in feet', { keys: { 1024: 1, 3072: 2227, 4096: 6360 } }, FOOT, FOOT],
  ['heights in feet, by their code', { keys: { 1024: 1, 3072: 26910, 4096: 6360 } }, 1, FOOT],
  ['heights in metres over feet', { keys: { 1024: 1, 3072: 2263, 4096: 5703 } }, FOOT, 1],
  ['a band in feet', { keys: { 1024: 1, 3072: 32633 }, tags: unitNamed('US survey foot') }, 1, FOOT],
  ['a band in centimetres', { keys: { 1024: 1, 3072: 32633 }, tags: unitNamed('cm') }, 1, 0.01],
])('%s', async (_, options, level, upward) => {
  const { size, values } = await read(land(options));
  expect([size, values[45]]).toEqual([expect.closeTo(800 * level, 2), expect.closeTo(1185 * upward, 2)]);
});

test('a unit that cannot be known is asked for', async () => {
  const odd = land({ tags: unitNamed('cubit') });
  await expect(read(odd)).rejects.toThrow(/"cubit".*Give the hint unit: "metres" or "feet"/);
  expect((await read(odd, { unit: 'feet' })).values[45]).toBeCloseTo(361.2, 1);
  const unknown = land({ keys: { 1024: 1, 3072: 19_000 } });
  await expect(read(unknown)).rejects.toThrow('Give the hint unit');
  await expect(read(unknown, { unit: 'metres' })).rejects.toThrow('Give the hint size');
});

test('a void is filled, whether a mask, a mask beside it or an alpha band marks it', async () => {
  const valid = (x, y) => (x + y < 3 ? 0 : 255);
  const pitted = (x, y) => (valid(x, y) ? slope(x, y) : 0);
  const withPit = (options) => geotiff(8, 8, pitted, { Type: Int16Array, cell: [100, 100], ...options });
  for (const { lowest, values } of [
    await read(withPit({ more: [[8, 8, valid, { Type: Uint8Array, tags: { 254: 4 } }]] })),
    await read(withPit(), {}, { 'dem.tif.msk': geotiff(8, 8, valid, { Type: Uint8Array }) }),
    await read(withPit({ alpha: valid })),
  ])
    expect([lowest, values[45]]).toEqual([1090, 1185]);
});

test('one that is too large is read from its largest overview that is not', async () => {
  const overview = (width) => [width, 2, () => width, { tags: { 254: 1 } }];
  const map = await read(geotiff(8200, 4, slope, { cell: [1, 10], more: [overview(2050), overview(4100)] }));
  expect(map).toMatchObject({ width: 4100, lowest: 4100, size: 8200, depth: 40 });
});

test('a world file and a .prj give the scale of a plain TIFF or a PNG', async () => {
  const plain = geotiff(8, 8, slope, { Type: Uint16Array });
  for (const world of savings('100.0\n0\n0\n-50,0\n500050\n5200750\n'))
    expect(await read(plain, {}, { 'DEM.tfw': world })).toMatchObject({
      size: 800,
      depth: 400,
      values: HEIGHTS,
    });
  const inFeet = {
    'dem.pgw': '100 0 0 -100 6000000 2000000',
    'dem.prj': 'PROJCS["a",GEOGCS[],UNIT["Foot_US",0.3048006]]',
  };
  expect(
    (
      await read(
        greyPng(8, () => 0),
        {},
        inFeet,
        'dem.png',
      )
    ).size,
  ).toBeCloseTo(800 * FOOT, 2);
  await expect(read(plain, {}, { 'dem.tfw': '1 2 3' })).rejects.toThrow('dem.tfw must be six numbers');
});

test('a regular XYZ grid is read in any order and spelling, and a cloud of points is told for what it is', async () => {
  const points = [...HEIGHTS].map((height, at) => [
    500_050.5 + 100 * (at % 8),
    5_200_750 - 100 * (at >> 3),
    height,
  ]);
  const text = (separator, list = points) => `${list.map((point) => point.join(separator)).join('\n')}\n`;
  const spellings = [
    ...savings(text(' ')),
    `X,Y,Z\n${text(',')}`,
    `A survey\n\nEast;North;Height\n${text(';').replaceAll('.', ',')}`,
    `z\ty\tx\n${text(
      '\t',
      points.map((point) => point.toReversed()),
    )}`,
    text(
      ', ',
      points.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]),
    ),
  ];
  for (const content of spellings)
    expect(await read(content, {}, {}, 'dem.txt')).toMatchObject({ size: 800, depth: 800, values: HEIGHTS });
  const xyz = (content) => read(content, {}, {}, 'dem.xyz');
  expect((await xyz(text(' ', points.toSpliced(27, 1)))).values[27]).toBeCloseTo(HEIGHTS[27], 0);
  await expect(
    xyz(
      text(
        ' ',
        points.map(([x, y, z], at) => [x + 40 * Math.sin(at), y + 40 * Math.cos(3 * at), z]),
      ),
    ),
  ).rejects.toThrow('is a cloud of points');
  await expect(xyz(`${text(' ')}1 2 x`)).rejects.toThrow('on line 65');
  await expect(xyz(`${text(' ')}500050.5 5200750 9`)).rejects.toThrow('gives two heights');
});
