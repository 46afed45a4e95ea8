import { encode } from 'fast-png';
import { expect, expectWithin, sceneTest as test } from './support/fixtures.ts';
import { downloaded, geotiff } from './support/formats.ts';
import { boxGltf, CUBE_OBJ, radiance, utf8 } from './support/samples.ts';

test('a zipped GeoTIFF is shown at its true width, depth and height, and the car starts level, facing its hill @quick', async ({
  page,
}) => {
  const hill = (x, y) => 50 + Math.max(60 - 6 * Math.hypot(x - 50, 2 * (y - 10)), 0);
  const zip = downloaded({ 'land.tif': geotiff(64, 48, hill, { tile: 16, cell: [10, 20] }) });
  const { heights, car } = await page.evaluate(async (zip) => {
    const snow = await kit.make({
      scene: 'field',
      size: [32, 18],
      quality: 'low',
      flakes: { count: 0 },
      vehicle: { autopilot: false },
    });
    await snow.load('heightmap', new Blob([zip]));
    const { terrain } = await snow.readGround([
      [185, -270],
      [135, -270],
      [185, -230],
      [-200, 300],
    ]);
    return { heights: [...terrain], car: snow.stats.vehicle };
  }, zip);
  expect(heights).toEqual([110, 80, 86, 50].map((metres) => expect.closeTo(metres, 1)));
  expect(car.position[1]).toBeLessThan(51);
  const bearing = Math.atan2(-270 - car.position[2], 185 - car.position[0]);
  expect(Math.cos((car.heading * Math.PI) / 180 - bearing)).toBeGreaterThan(0.85);
});

test('a night sky shows as night, and a stop of exposure doubles the light', async ({ page }) => {
  const skies = [1, 0.02].map((level) => radiance(64, 32, () => [level, level, level]));
  const [day, night, raised] = await page.evaluate(async (skies) => {
    const snow = await kit.plain({ size: [64, 36], quality: 'low' });
    const light = async () => kit.untoned(kit.light(await snow.capture(), 0, 28, 64, 8));
    const lights = [];
    for (const sky of skies) lights.push(await snow.load('sky', new Blob([sky])).then(light));
    await snow.set({ camera: { exposure: 1 } });
    return [...lights, await light()];
  }, skies);
  expect(night).toBeLessThan(day / 6);
  expectWithin(raised, 2 * night, 0.08);
});

test('an UltraHDR JPEG keeps its range, whichever way its values are written', async ({ page }) => {
  const seen = await page.evaluate(async () => {
    const { decodePanorama } = await import('/src/core/files/panorama.ts');
    const jpeg = async (paint) =>
      new Uint8Array(await (await kit.painted(64, 32, paint, 'image/jpeg')).arrayBuffer());
    const shown = await jpeg((fill) => fill('#bcbcbc', 0, 0, 64, 32));
    const map = await jpeg((fill) => fill('#fff', 32, 0, 32, 32));
    const fractions = [
      [0, 1],
      [1, 1],
      [0, 1],
      [6, 1],
      [1, 1],
      [0, 1],
      [0, 1],
    ]
      .flat()
      .flatMap((value) => [0, 0, 0, value]);
    const text = (words) => [...new TextEncoder().encode(words)];
    const notes = [
      text('<x hdrgm:GainMapMax="6" hdrgm:OffsetSDR="0" hdrgm:OffsetHDR="0"/>'),
      text(
        '<hdrgm:GainMapMax><rdf:Seq><rdf:li>6</rdf:li><rdf:li>1</rdf:li><rdf:li>1</rdf:li></rdf:Seq></hdrgm:GainMapMax>',
      ),
      [...text('urn:iso:std:iso:ts:21496:-1\0'), 0, 0, 0, 0, 0, ...fractions],
      text('<x hdrgm:GainMapMax="1e999"/>'),
    ];
    const read = async (note) => {
      const bytes = Uint8Array.of(
        ...shown,
        255,
        0xd8,
        255,
        0xe2,
        0,
        note.length + 2,
        ...note,
        ...map.subarray(2),
      );
      const {
        levels: [{ values }],
        highRange,
      } = await decodePanorama([{ name: 'sky', bytes }], () => {});
      return [highRange, values[3 * 8], values[3 * 56]];
    };
    return [...(await Promise.all(notes.slice(0, 3).map(read))), await kit.refusal(() => read(notes[3]))];
  });
  // Six stops over 0.503. The second note leaves the offsets at their default of 1/64.
  for (const [index, lit] of [32.19, 33.17, 32.19].entries())
    expect(seen[index]).toEqual([true, expect.closeTo(0.5, 1), expect.closeTo(lit, 1)]);
  expect(seen[3]).toMatch(/^invalid-file: sky is a damaged UltraHDR/);
});

test("a texture's alpha cuts holes only where the material says so, and hides no colour elsewhere", async ({
  page,
}) => {
  const texture = encode({
    width: 2,
    height: 1,
    channels: 4,
    data: Uint8Array.of(0, 200, 0, 0, 0, 0, 200, 180),
  });
  const { json, resources } = await boxGltf({ texture, binary: false });
  const parts = Object.entries(resources);
  const gltf = (patch) => [
    ['a.gltf', utf8(JSON.stringify({ ...json, materials: [{ ...json.materials[0], ...patch }] }))],
    ...parts,
  ];
  const obj = (more) => [
    ['a.obj', utf8(`mtllib m\nusemtl m\n${CUBE_OBJ}`)],
    ['m', utf8(`newmtl m\nmap_Kd paint.png\n${more}`)],
    ...parts,
  ];
  const texels = await page.evaluate(
    async (models) => {
      const { decodeModel } = await import('/src/core/files/model.ts');
      const decoded = await Promise.all(
        models.map((files) =>
          decodeModel(
            files.map(([name, bytes]) => ({ name, bytes })),
            () => {},
          ),
        ),
      );
      return decoded.map(([{ material }]) => [1, 3, 7].map((at) => material.texture.data[at]));
    },
    [
      gltf({}),
      obj(''),
      gltf({ alphaMode: 'MASK' }),
      obj('map_d paint.png'),
      gltf({ alphaMode: 'MASK', alphaCutoff: 0.9 }),
    ],
  );
  expect(texels).toEqual([
    [200, 255, 255],
    [200, 255, 255],
    [200, 0, 255],
    [200, 0, 255],
    [200, 0, 0],
  ]);
});

test('a steep normal map is known for one, and a dark icon falls white; pictures in colour are neither', async ({
  page,
}) => {
  const seen = await page.evaluate(async () => {
    const [{ decodeSurface }, { decodeSprite }] = await Promise.all(
      ['surface', 'pictures'].map((name) => import(`/src/core/files/${name}.ts`)),
    );
    const fileOf = async (...colors) => {
      const image = await kit.painted(64, 64, (fill) =>
        colors.map((color, at) => fill(color, 16 * at, 0, 16, 64)),
      );
      return { name: '', bytes: new Uint8Array(await image.arrayBuffer()) };
    };
    const mapOf = async (...colors) => Object.keys(await decodeSurface(await fileOf(...colors)))[0];
    const spriteOf = async (color) => [
      ...(await decodeSprite(await fileOf(color))).square.data.subarray(40, 44),
    ];
    return [
      await mapOf('#f680b0', '#0a80b0', '#80f6b0', '#800ab0'),
      await mapOf('#b080b0', '#5080b0', '#80b0b0', '#8050b0'),
      await mapOf('#4050a0', '#c0b0e0', '#6070b0', '#a090c0'),
      await spriteOf('#123'),
      await spriteOf('#c00'),
    ];
  });
  expect(seen).toEqual(['normalMap', 'normalMap', 'colorMap', [255, 255, 255, 255], [204, 0, 0, 255]]);
});
