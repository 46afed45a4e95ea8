// `save`, and models that stand together.
import { unzipSync, zipSync } from 'fflate';
import { expect, sceneTest as test } from './support/fixtures.ts';
import { boxGltf, utf8 } from './support/samples.ts';
import { colourPng, greyPng } from './support/tiles.ts';

test('models of different names stand together, give shelter, and are replaced and removed by name', async ({
  page,
}) => {
  const seen = await page.evaluate(async () => {
    const snow = await kit.plain({ quality: 'low', size: [32, 32] });
    const roof = kit.boxes([
      [0, 0, 0],
      [4, 0.3, 4],
    ]);
    const stand = (name, x) => snow.load('scenery', roof, { name, position: [x, 1.5, 0], turn: x });
    const sheltered = async () => {
      await snow.step(0);
      return (
        await measure.depths(snow, [
          [-20, 0],
          [0, 0],
          [20, 0],
        ])
      ).map((depth) => depth < 0.1);
    };
    await Promise.all([stand('a', -20), stand('b', 20), stand(undefined, 0)]);
    const three = await sheltered();
    await Promise.all([stand('a', 40), snow.load('scenery', null, { name: 'b' })]);
    const moved = await sheltered();
    await Promise.all([stand('c', 20), snow.load('scenery', null)]);
    const none = await sheltered();
    await snow.set({ scene: 'postcard' });
    for (let at = 0; at < 32; at++) await stand(`model ${at}`, at);
    return { three, moved, none, refusal: await kit.refusal(() => stand('one more', 0)) };
  });
  expect(seen).toEqual({
    three: [true, true, true],
    moved: [false, true, false],
    none: [false, false, false],
    refusal: 'limit: The scenery has at least 33 models. It may have at most 32.',
  });
});

test('a saved scene holds what was fetched and what was worked out, fetches nothing, and is refused whole if damaged', async ({
  page,
}) => {
  const { json, resources } = await boxGltf({
    binary: false,
    texture: colourPng(2, () => [0, 255, 0]),
    color: [1, 1, 1, 1],
  });
  const requests = [];
  await page.route('**/models/**', (route) => {
    const path = decodeURI(new URL(route.request().url()).pathname).split('/models/')[1];
    requests.push(path);
    return route.fulfill({ body: path === 'box' ? JSON.stringify(json) : Buffer.from(resources[path]) });
  });
  const saved = await page.evaluate(
    async (land) => {
      window.snow = await kit.plain({
        scene: 'field',
        quality: 'low',
        size: [64, 36],
        ground: { relief: 50 },
      });
      const plain = await snow.save();
      await snow.load('heightmap', new Blob([land]));
      await snow.set({ ground: { relief: 80 } });
      await snow.load('scenery', '/models/box?token=secret', { name: '<b>', size: 9, position: [5, 6] });
      await snow.step(1, 3);
      window.stateOf = async () => ({
        options: snow.options,
        heights: [
          ...(
            await snow.readGround([
              [100, 30],
              [-60, 200],
            ])
          ).terrain,
        ],
        saved: new Uint8Array(await (await snow.save()).arrayBuffer()),
      });
      return { plain: [plain.type, JSON.parse(await plain.text()).scene], ...(await stateOf()) };
    },
    greyPng(16, (x, y) => x * y),
  );
  expect(saved.plain).toEqual(['application/json', 'field']);
  const entries = unzipSync(saved.saved);
  const sceneOf = (zip) => JSON.parse(Buffer.from(unzipSync(zip)['scene.json']).toString());
  expect(Object.keys(entries)).toHaveLength(5);
  expect(Buffer.from(saved.saved).includes('secret')).toBe(false);

  const flipped = saved.saved.slice();
  flipped[Buffer.from(flipped).indexOf('"accessors"') + 200] ^= 1;
  const without = (name) =>
    zipSync(Object.fromEntries(Object.entries(entries).filter(([path]) => !path.includes(name))));
  const edited = (edit) =>
    zipSync({ ...entries, 'scene.json': utf8(edit(Buffer.from(entries['scene.json']).toString())) });
  const paintPath = Object.keys(entries).find((path) => /^files\/\d\/models\/paint\.png$/.test(path));
  const damaged = [
    [flipped, /damaged zip/],
    [saved.saved.slice(0, -40), /damaged zip/],
    [without('paint.png'), new RegExp(`lacks ${paintPath}`)],
    [entries['scene.json'], /Open the zip that it was saved in/],
    [
      edited((text) => text.replace('"size": 9', '"size": -9')),
      /on line \d+\. files\[1\]\.hints\.size must be/,
    ],
    [edited((text) => text.replace('"heightmap"', '"vehicle"')), /is not a model/],
    [edited((text) => text.replace('files/2/', 'http://127.0.0.1:1/models/')), /lacks http/],
    [edited((text) => text + ' '.repeat(1e6)), /^limit/],
  ];
  const repacked = zipSync(
    Object.fromEntries(Object.entries(entries).map(([path, bytes]) => [`My scene/${path}`, bytes])),
  );
  requests.length = 0;
  const seen = await page.evaluate(
    async ([repacked, damaged]) => {
      await snow.load('scene', new Blob(['{ "version": 1, "scene": "postcard", "files": [] }']));
      const refusals = [];
      for (const bytes of damaged)
        refusals.push(await kit.refusal(() => snow.load('scene', new Blob([bytes]))));
      const untouched = [snow.options.scene, (await snow.save()).type];
      await snow.load('scene', new Blob([repacked]));
      return { refusals, untouched, ...(await stateOf()) };
    },
    [repacked, damaged.map(([bytes]) => bytes)],
  );
  expect(seen.refusals).toEqual(damaged.map(([, words]) => expect.stringMatching(words)));
  expect(seen).toMatchObject({
    untouched: ['postcard', 'application/json'],
    options: saved.options,
    heights: saved.heights,
  });
  expect(sceneOf(seen.saved)).toEqual(sceneOf(saved.saved));
  expect(requests).toEqual([]);
  await page.unroute('**/models/**');
});

test('an upright picture has the globe and the sphere in its middle', async ({ page }) => {
  const middles = await page.evaluate(async () => {
    const middleOf = (isPart) => {
      const columns = [...Array(45 * 100).keys()].filter(isPart).map((at) => at % 45);
      return (Math.min(...columns) + Math.max(...columns) + 1) / 2 / 45;
    };
    const snow = await kit.make({
      quality: 'low',
      size: [45, 100],
      flakes: { count: 0 },
      ground: { depth: 0 },
    });
    await snow.step(1, 7);
    const { eye, forward } = snow.director.stage.view;
    const { center } = snow.director.stage.scene.traveller.ball;
    const aside = (center[0] - eye[0]) * forward[2] - (center[2] - eye[2]) * forward[0];
    await snow.set({ scene: 'globe' });
    const empty = await snow.capture();
    await snow.set({ flakes: { count: 60_000 } });
    await snow.step(0.1);
    const full = await snow.capture();
    return [aside, middleOf((at) => Math.abs(full.data[4 * at + 1] - empty.data[4 * at + 1]) > 8)];
  });
  expect(middles).toEqual([expect.closeTo(0, 2), expect.closeTo(0.5, 1)]);
});
