import { gridGlb } from './perf/large-files.ts';
import { expect, expectWithin, sceneTest as test } from './support/fixtures.ts';
import { boxGltf, CUBE_OBJ, radiance } from './support/samples.ts';
import { colourPng } from './support/tiles.ts';

const SVG = (content) =>
  `\ufeff<?xml version="1.0"?><!-- icon --><svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 20 10">${content}</svg>`;

test('pictures are read by content: a JPEG with its rotation, a WebP and an SVG; a failed or overtaken load changes nothing', async ({
  page,
}) => {
  const elsewhere = [];
  page.on('request', (request) => request.url().includes('absent') && elsewhere.push(request.url()));
  const seen = await page.evaluate(async (svg) => {
    const snow = await kit.make({ scene: 'postcard', size: [64, 64], flakes: { count: 0 } });
    const corners = async () => {
      const image = await snow.capture();
      return [
        [2, 2],
        [54, 2],
        [2, 54],
      ].map((at) =>
        kit
          .color(image, ...at, 8, 8)
          .map(Math.round)
          .join(''),
      );
    };
    const shown = async (file) => snow.load('backdrop', file).then(corners);
    const halves = (type) =>
      kit.painted(64, 64, (fill) => fill('red', 0, 0, 32, 64) ?? fill('blue', 32, 0, 32, 64), type);
    const jpeg = await halves('image/jpeg');
    const turnedRight = Uint8Array.from(
      'ffe10022 457869660000 4d4d002a00000008 0001 011200030000000100060000 00000000'.match(/\w\w/g),
      (hex) => Number.parseInt(hex, 16),
    );
    const huge = new Uint8Array(await (await halves()).arrayBuffer()).fill(1, 17, 18);
    const seen = {
      webp: await shown(new File([await halves('image/webp')], 'wrong.obj')),
      jpeg: await shown(new Blob([jpeg.slice(0, 2), turnedRight, jpeg.slice(2)])),
      svg: await shown(new Blob([svg])),
      refusals: [
        await kit.refusal(() => snow.load('backdrop', new File([huge], 'huge.png'))),
        await kit.refusal(() => snow.load('backdrop', new File([jpeg.slice(0, 30)], 'cut.jpg'))),
        await kit.refusal(() => snow.load('sprite', new File(['<svg><g></svg>'], 'bad.svg'))),
        await kit.refusal(() => snow.load('scene', new File([new Uint8Array(2e6)], 'big.json'))),
        await kit.refusal(() =>
          snow.load('scene', new Blob(['{ "version": 1, "scene": "flakes", "seed": 0.5 }'])),
        ),
        await kit.refusal(() => snow.load('sky', [jpeg, jpeg])),
      ],
      after: await corners(),
    };
    const slow = await kit.painted(4000, 4000, (fill) => fill('red', 0, 0, 4000, 4000));
    const quick = await kit.painted(1, 1, (fill) => fill('lime', 0, 0, 1, 1));
    await Promise.all([snow.load('backdrop', slow), snow.load('backdrop', quick)]);
    return { ...seen, overlapped: await corners(), emptied: await shown(null) };
  }, SVG(
    '<rect width="20" height="10" fill="lime"/><rect x="10" width="10" height="10" fill="red"/><image href="/absent.png"/>',
  ));
  expect(seen).toMatchObject({
    webp: ['100', '001', '100'],
    jpeg: ['100', '100', '001'],
    svg: ['010', '100', '010'],
    after: seen.svg,
    overlapped: ['010', '010', '010'],
  });
  expect(seen.emptied).not.toContain('010');
  expect(seen.refusals).toEqual(
    [
      /^limit: huge.png is 65600 × 64/,
      /^invalid-file: cut.jpg is a damaged image/,
      /^invalid-file: bad.svg is a damaged SVG/,
      /^limit: big.json has at least 2,000,000 bytes/,
      /^invalid-file: .* seed must be/,
      /one panorama or six/,
    ].map((words) => expect.stringMatching(words)),
  );
  expect(elsewhere).toEqual([]);
});

test('JPEG and WebP heightmaps of any shape, an SVG brush and the three surface maps each do their job', async ({
  page,
}) => {
  const seen = await page.evaluate(async (icon) => {
    const snow = await kit.plain({
      size: [64, 36],
      quality: 'low',
      ground: { relief: 100 },
      sun: { elevation: 30, azimuth: 270 },
    });
    const heights = [];
    for (const [type, color] of [
      ['image/jpeg', '#333'],
      ['image/webp', 'rgb(1 138 136)'],
    ]) {
      await snow.load('heightmap', await kit.painted(90, 7, (fill) => fill(color, 0, 0, 90, 7), type));
      heights.push((await snow.readGround([[0, 0]])).terrain[0]);
    }
    await snow.load('brush', new Blob([icon]));
    snow.press({ from: [50, 0], to: [50, 0.01], radius: 1, depth: 0.2 });
    await snow.step(0);
    const cuts = (await measure.depths(snow, measure.grid([50, 0], 0.8, 6))).map((depth) => 0.5 - depth);

    await snow.set({ camera: { position: [0, 103, 0], target: [0, 100, -5] } });
    const ground = async (fill, hints) => {
      await snow.load(
        'surface',
        fill && (await kit.painted(8, 8, (paint) => paint(fill, 0, 0, 8, 8))),
        hints,
      );
      return kit.color(await snow.capture(), 0, 18, 64, 18);
    };
    const maps = {
      glossy: await ground('white', { map: 'specular' }),
      matt: await ground('black', { map: 'specular' }),
      towardSun: await ground('rgb(128 190 238)', { map: 'normal' }),
      away: await ground('rgb(128 66 238)', { map: 'normal' }),
      green: await ground('lime'),
      plain: await ground(null),
    };
    return {
      heights,
      cuts,
      maps,
      kept: 0.5 - Math.min(...(await measure.depths(snow, measure.grid([50, 0], 0.8, 6)))),
    };
  }, SVG('<rect width="10" height="10"/>'));
  expect(seen.heights[0]).toBeCloseTo(20, 0);
  expect(seen.heights[1]).toBeCloseTo(100, 3);
  expect(Math.min(...seen.cuts)).toBeLessThan(0.01);
  expectWithin(Math.max(...seen.cuts), 0.2, 0.05);
  expectWithin(seen.kept, 0.2, 0.05);
  const { glossy, matt, towardSun, away, green, plain } = seen.maps;
  expect(glossy[0]).toBeGreaterThan(matt[0] + 0.005);
  expect(towardSun[0]).toBeGreaterThan(away[0] + 0.05);
  expect(green[1]).toBeGreaterThan(10 * green[0]);
  expect(plain[0]).toBeGreaterThan(0.3);
});

test('a sky is seen as it is, lights the snow from its sun, and shows in the glass', async ({ page }) => {
  const sunInTheEast = radiance(64, 32, (x, y) => (x === 48 && y === 13 ? [900, 90, 90] : [0.1, 0.1, 1]));
  const seen = await page.evaluate(async (hdr) => {
    const snow = await kit.plain({
      size: [96, 54],
      quality: 'low',
      weather: { rate: 0 },
      sphere: { enabled: true, radius: 1 },
      camera: { position: [0, 1.3, 5], target: [0, 1.3, 0] },
    });
    const faces = { front: '#3c3', back: '#c33', left: '#3c3', right: '#3c3', top: '#3c3', bottom: '#000' };
    const files = Object.entries(faces).map(
      async ([name, color]) =>
        new File([await kit.painted(8, 8, (fill) => fill(color, 0, 0, 8, 8))], `${name}.png`),
    );
    await snow.load('sky', await Promise.all(files));
    const cube = await snow.capture();
    await snow.load('sky', new Blob([hdr]));
    await snow.set({ camera: { position: [0, 12, 0.01], target: [0, 0, 0] } });
    const above = await snow.capture();
    return {
      sky: [...cube.data.slice(4 * 10, 4 * 10 + 3)],
      snow: kit.color(cube, 0, 46, 20, 8),
      glass: kit.color(cube, 45, 31, 6, 4),
      lit: kit.color(above, 60, 25, 8, 4),
      shaded: kit.color(above, 16, 25, 3, 3),
    };
  }, sunInTheEast);
  for (const [channel, byte] of [0x33, 0xcc, 0x33].entries())
    expect(Math.abs(seen.sky[channel] - byte)).toBeLessThan(5);
  expect(seen.snow[1]).toBeGreaterThan(2 * seen.snow[2]);
  expect(seen.glass[1]).toBeGreaterThan(5 * seen.glass[0]);
  expect(seen.lit[0]).toBeGreaterThan(1.7 * seen.shaded[0]);
  expect(seen.shaded[2]).toBeGreaterThan(1.7 * seen.shaded[0]);
});

test('a textured, Draco-compressed model replaces the car, scaled to fit and facing forward', async ({
  page,
}) => {
  const texture = colourPng(16, (x) => (x < 8 ? [255, 0, 0] : [0, 255, 0]));
  const seen = await page.evaluate(
    async (glb) => {
      const snow = await kit.plain({
        scene: 'field',
        size: [160, 90],
        quality: 'low',
        vehicle: { autopilot: false, headlights: false },
        camera: { position: [0, 0, 8], target: [0, 0, 0], fov: 60 },
      });
      await snow.load('vehicle', new Blob([glb]));
      const { data } = await snow.capture();
      const columns = (channel) =>
        Array.from({ length: 160 * 90 }, (_, at) => at)
          .filter((at) =>
            [0, 1, 2].every(
              (other) => other === channel || data[4 * at + channel] > 2 * data[4 * at + other] + 20,
            ),
          )
          .map((at) => at % 160);
      return [columns(0), columns(1)].map((found) => [Math.min(...found), Math.max(...found)]);
    },
    await boxGltf({ color: [1, 1, 1, 1], texture, compression: 'draco' }),
  );
  // Its 4.4 m, seen from 6.9 m, span 50 pixels.
  for (const [at, column] of [55, 79, 80, 104].entries())
    expect(Math.abs(seen.flat()[at] - column)).toBeLessThanOrEqual(2);
});

test('snow settles on a figurine, which with a base comes from a URL or from files, with progress', async ({
  page,
}) => {
  const { json, resources } = await boxGltf({ binary: false, color: [0, 1, 0, 1], compression: 'meshopt' });
  await page.route('**/models/**', (route) => {
    const path = decodeURI(route.request().url()).split('/models/')[1];
    return route.fulfill({ body: path === 'base' ? JSON.stringify(json) : Buffer.from(resources[path]) });
  });
  const seen = await page.evaluate(async (cube) => {
    const snow = await kit.make({
      scene: 'globe',
      size: [160, 90],
      quality: 'low',
      globe: { mode: 'settle' },
      flakes: { count: 3000 },
    });
    const shares = [];
    snow.on('progress', ({ slot, share }) => slot === 'figurine' && shares.push(share));
    const library = new File(['newmtl blue\nKd 0 0 1'], 'paint.mtl');
    await snow.load('figurine', [
      library,
      new Blob([`mtllib paint.mtl\nusemtl blue\n${cube}`, '# padding\n'.repeat(600_000)]),
    ]);
    await snow.load('base', '/models/base');
    await snow.step(1, 60);
    const { position } = await snow.readFlakes();
    const over = kit
      .axis(position, 1)
      .filter((_, at) => Math.max(Math.abs(position[3 * at]), Math.abs(position[3 * at + 2])) < 0.3);
    const image = await snow.capture();
    return {
      shares,
      over: [over.length, Math.min(...over), Math.max(...over)],
      figurine: kit.color(image, 66, 36, 10, 8),
      base: kit.color(image, 66, 68, 10, 6),
    };
  }, CUBE_OBJ);
  expect(seen.shares).toEqual(seen.shares.toSorted((a, b) => a - b));
  expect([seen.shares[0], seen.shares.length > 2, seen.shares.at(-1)]).toEqual([0, true, 1]);
  // The cube's corners are half a metre from its axis, so its top is at 0.707 - 0.48.
  expect(seen.over[0]).toBeGreaterThan(100);
  for (const height of seen.over.slice(1)) expect(height).toBeCloseTo(0.23, 1);
  expect(seen.figurine[2]).toBeGreaterThan(5 * seen.figurine[0]);
  expect(seen.base[1]).toBeGreaterThan(5 * seen.base[0]);
});

test('a large image is scaled in bands with no seam, and a large Draco mesh loads in a worker or without', async ({
  page,
}) => {
  const seen = await page.evaluate(
    async (glb) => {
      const { decodeImage } = await import('/src/core/files/image.ts');
      const pen = new OffscreenCanvas(2000, 1500).getContext('2d');
      pen.fillStyle = pen.createLinearGradient(0, 0, 0, 1500);
      for (const [at, color] of ['#000', '#fff'].entries()) pen.fillStyle.addColorStop(at, color);
      pen.fillRect(0, 0, 2000, 1500);
      const bytes = new Uint8Array(await (await pen.canvas.convertToBlob()).arrayBuffer());
      const { data } = await decodeImage({ name: '', bytes }, { size: () => [300, 333] });
      const errors = Array.from(
        { length: 333 },
        (_, row) => Math.abs(data[1200 * row + 12] - (255 * (row + 0.5)) / 333) + 255 - data[1200 * row + 15],
      );

      const { decodeModel } = await import('/src/core/files/model.ts');
      const trianglesOf = async () =>
        (await decodeModel([{ name: '', bytes: glb }], () => {}))[0].indices.length / 3;
      const Real = Worker;
      let answers = 0;
      window.Worker = class extends Real {
        constructor(url) {
          super(url).addEventListener('message', ({ data }) => data.triangles && answers++);
        }
      };
      const triangles = [await trianglesOf()];
      window.Worker = undefined;
      triangles.push(await trianglesOf());
      window.Worker = Real;
      return { error: Math.max(...errors), triangles, answers };
    },
    await gridGlb(170, true),
  );
  expect(seen).toMatchObject({ triangles: [57_122, 57_122], answers: 1 });
  expect(seen.error).toBeLessThan(2.5);
});
