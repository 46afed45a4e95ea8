import { expect, test } from 'vitest';
import { ASC, exr, geotiff, sixteenBit } from '../../../e2e/support/formats.ts';
import { savings, utf8 } from '../../../e2e/support/samples.ts';
import { decodeHeightmap } from './heightmap.ts';

const fileOf = (content, name = 'land') => ({
  name,
  bytes: typeof content === 'string' ? utf8(content) : content,
});
const read = async (content, name, hints = {}, ...beside) =>
  (await decodeHeightmap(fileOf(content, name), hints, () => {}, beside))(100);
const slope = (x, y) => 200 + 3 * x + 40 * y;
const sized = (size, depth) => ({ size: expect.closeTo(size, -1), depth: expect.closeTo(depth, -1) });

test.each([Float32Array, Float64Array, Int16Array, Uint16Array, Int32Array])(
  'a GeoTIFF of %o is read in strips or in tiles, at its own size',
  async (Type) => {
    for (const tile of [undefined, 16]) {
      const map = await read(geotiff(20, 35, slope, { Type, tile, cell: [30, 10], keys: { 1024: 1 } }));
      expect(map).toMatchObject({
        width: 20,
        height: 35,
        inMetres: true,
        lowest: 200,
        highest: slope(19, 34),
        size: 600,
        depth: 350,
      });
      expect(map.values[33 * 20 + 17]).toBe(slope(17, 33));
    }
  },
);

test('degrees, Web Mercator and feet become true metres, and the hint size overrules them', async () => {
  const placed = (options, hints) => read(geotiff(10, 10, slope, options), 'a.tif', hints);
  expect(await placed({ cell: [0.01, 0.01], north: 60.05, keys: { 1024: 2 } })).toMatchObject(
    sized(5580, 11_141),
  );
  expect(await placed({ cell: [100, 100], north: 8_400_238, keys: { 1024: 1, 3072: 3857 } })).toMatchObject(
    sized(500, 500),
  );
  expect(await placed({ cell: [100, 100], keys: { 1024: 1, 3076: 9002 } })).toMatchObject({
    ...sized(305, 305),
    lowest: expect.closeTo(60.96, 2),
  });
  expect(await placed({ cell: [100, 50] }, { size: 77 })).toMatchObject({ size: 77, depth: 77 });
  expect((await placed({ cell: [1, -1] })).values[0]).toBe(slope(0, 9));
  expect(await placed({ Type: Uint16Array })).toMatchObject({
    inMetres: false,
    lowest: expect.closeTo(200 / 65535, 6),
  });
});

test.each([0, -3.4028234663852886e38, Number.NaN])(
  'cells marked %d are filled from their neighbours, with no pit',
  async (noData) => {
    const holed = (x, y) => (Math.hypot(x - 14, y - 9) < 6 || x > 26 ? noData : slope(x, y));
    const { values, lowest } = await read(geotiff(32, 20, holed, { cell: [1, 1], noData }));
    expect(lowest).toBe(200);
    expect(Math.abs(values[9 * 32 + 14] - slope(14, 9))).toBeLessThan(3);
    expect(Math.abs(values[9 * 32 + 31] - slope(26, 9))).toBeLessThan(20);
    await expect(read(geotiff(2, 2, () => noData, { noData }))).rejects.toThrow('has no heights');
  },
);

test("an SRTM tile takes its width from its name's latitude, and its voids are filled", async () => {
  const tile = sixteenBit(11, (x, y) => (x === 5 && y === 5 ? -32768 : slope(x, y) - 300), true);
  const map = await read(tile, 'https://a.example/S61W070.SRTMGL1.hgt?v=2');
  expect(map).toMatchObject({ inMetres: true, lowest: -100, ...sized(60_452, 122_563) });
  expect(map.values[60]).toBeCloseTo(slope(5, 5) - 300, 1);
  await expect(read(tile, 'tile.hgt')).rejects.toThrow(/lacks the name.*Give the hint size/);
  await expect(read(tile.slice(2), 'N01E001.hgt')).rejects.toThrow('no square');
});

test.each([false, true])(
  'a raw file is read in whichever order of bytes is not noise; big-endian: %s',
  async (bigEndian) => {
    const map = await read(
      sixteenBit(17, (x, y) => 30_000 + 77 * x + 501 * y, bigEndian),
      'land.R16',
    );
    expect([map.inMetres, Math.round(65535 * map.values[18])]).toEqual([false, 30_578]);
  },
);

test('an EXR of any one channel, or of three, is in metres unless it keeps from 0 to 1', async () => {
  for (const options of [{ channels: ['R'] }, { channels: ['height'], upward: true }, {}]) {
    const map = await read(exr(5, 4, slope, options));
    expect([map.inMetres, map.values[0], map.values[7]]).toEqual([true, 200, slope(2, 1)]);
  }
  expect(await read(exr(4, 4, (x) => x / 4))).toMatchObject({ inMetres: false, highest: 0.75 });
});

test('an Esri grid reads the same however it was saved', async () => {
  const clean = await read(ASC);
  expect(clean).toMatchObject({
    size: 7.5,
    depth: 5,
    values: Float32Array.of(101.5, 102.5, 103.5, 104.5, 105.5, 106.5),
  });
  const retyped = [
    ASC.toUpperCase(),
    ASC.replaceAll(' ', ' \t '),
    ASC.replaceAll('.', ','),
    ASC.replaceAll('corner', 'center'),
    ASC.replace(/5 1/g, '5\n1'),
    ASC.replace(/NODATA.*/, ''),
  ];
  for (const saved of [...savings(ASC), ...retyped]) expect(await read(saved)).toEqual(clean);
});

test("an Esri grid's units come from its numbers or its .prj, and where they cannot it asks", async () => {
  const at = (cell) => ASC.replace('512000.5', '10').replace('4300000', '60').replace('2.5', cell);
  expect(await read(at('0.001'))).toMatchObject(sized(167, 223));
  await expect(read(at('0.25'))).rejects.toThrow(/degrees or metres\. Give the hint size/);
  expect(await read(at('0.25'), 'a.asc', {}, fileOf('PROJCS["UTM",GEOGCS[]]', 'A.prj'))).toMatchObject({
    size: 0.75,
  });
});

test('a wrong, oversized or foreign file is refused with its cause', async () => {
  const refusals = [
    [ASC.replace('105.5', '1o5'), 'invalid-file', 'on line 8: "1o5"'],
    [ASC.replace(' 106.5', ''), 'invalid-file', 'fewer heights than the 3 × 2'],
    [`${ASC}7`, 'invalid-file', 'more heights'],
    [ASC.replace(/cellsize.*/, ''), 'invalid-file', 'must give cellsize'],
    [ASC.replace('ncols 3', 'ncols 90000'), 'limit', '90000 × 2'],
    [geotiff(2, 2, slope, { claimed: 90_000 }), 'limit', '90000 × 2'],
    [exr(2, 2, slope, { claimed: 90_000 }), 'limit', '90000 × 2'],
    [exr(9, 9, slope).slice(0, -9), 'invalid-file', 'cut short'],
    ['LASF', 'invalid-file', 'LAS or LAZ point cloud, which cannot be read here. Grid it into a GeoTIFF'],
  ];
  for (const [content, code, words] of refusals)
    await expect(read(content)).rejects.toMatchObject({ code, message: expect.stringContaining(words) });
});
