// How the work is laid out on an adapter that is a GPU.
import { allowReversal, claimGpu, recordWork } from './support/devices.ts';
import { expect, expectWithin, test } from './support/fixtures.ts';

test.beforeEach(({ page }) => page.evaluate(claimGpu));

test('every kernel over flakes or particles has a thread for every four, and no pass is empty with none of them', async ({
  page,
}) => {
  await page.evaluate(recordWork);
  const { workgroups, empty } = await page.evaluate(async () => {
    const emitters = [{ capacity: 40_000, rate: 400_000, size: [0.001, 0.001] }];
    const snow = await kit.make({ size: [32, 18], scene: 'flakes', flakes: { count: 40_000 }, emitters });
    await snow.frame(0.1);
    // Particles of two colours must be sorted.
    await snow.set({ emitters: [{ ...emitters[0], palette: ['#ff0000', '#0000ff'] }] });
    await snow.frame(0.1);
    const workgroups = {};
    for (const scene of ['globe', 'postcard']) {
      await snow.set({ scene });
      await snow.frame(0.1);
    }
    for (const { shader, workgroups: count } of asked.passes.flatMap(({ work }) => work))
      if (count > 0)
        workgroups[shader.split('+')[0]] = Math.min(workgroups[shader.split('+')[0]] ?? Infinity, count);
    for (const scene of ['flakes', 'postcard']) {
      for (const flakes of [0, 9].flatMap((count) =>
        ['hybrid', 'quads', 'points'].map((draw) => ({ count, draw })),
      )) {
        await snow.set({ scene, flakes, emitters: [] });
        await snow.frame(0.1);
      }
    }
    return { workgroups, empty: asked.passes.filter(({ work }) => work.length === 0) };
  });
  const overAll = Object.keys(workgroups).filter((shader) =>
    /^(flakes|emitters|globe|postcard)\//.test(shader),
  );
  expect(overAll).toEqual(
    expect.arrayContaining([
      'flakes/advance',
      'flakes/illuminate',
      'flakes/bin',
      'flakes/sort',
      'emitters/specks',
      'emitters/order',
      'globe/advance',
    ]),
  );
  expect(overAll.filter((shader) => 64 * workgroups[shader] < 40_000 / 4)).toEqual([]);
  expect(Math.min(workgroups['lib/lists/count'], workgroups['lib/lists/write'])).toBeGreaterThan(4);
  expect(empty).toEqual([]);
});

const WALL = {
  shape: 'box',
  position: [0, 2, 3],
  extent: [2, 1, 0],
  size: [0.2, 0.4],
  fadeIn: 0,
  lifetime: [0.1, 0.4],
};
const ORDERED = {
  'particles that are born, die and blend at one depth': {
    scene: 'flakes',
    camera: { position: [0, 2, 6], target: [0, 2, 0] },
    flakes: { count: 0 },
    emitters: [
      {
        ...WALL,
        velocityMin: [0, 0, 0],
        velocityMax: [0, 0, 0],
        palette: ['#ff0000', '#0000ff'],
        rate: 20_000,
        capacity: 3000,
      },
    ],
  },
  'flakes that overflow the list of billboards': {
    scene: 'flakes',
    size: [1440, 1440],
    flakes: { count: 200_000, diameter: [0.5, 0.7], volume: { center: [0, 0, -100], size: [110, 110, 1] } },
    camera: { position: [0, 0, 0], target: [0, 0, -1], fov: 60 },
  },
  'billboards that blend, and flakes that land, around the glass': {
    scene: 'snowfall',
    quality: 'low',
    flakes: { count: 100_000, diameter: [0.01, 0.05], volume: { center: [0, 1, 1], size: [8, 3, 8] } },
  },
};

for (const [name, options] of Object.entries(ORDERED)) {
  test(`with the workgroups in reverse order, the picture is the same to the bit: ${name}`, async ({
    page,
  }) => {
    await page.evaluate(allowReversal);
    const { same, light } = await page.evaluate(async (options) => {
      const images = [];
      for (const reversed of [false, true]) {
        window.reversed = reversed;
        const snow = await kit.make(options);
        await snow.step(0.1, 6);
        images.push(await snow.capture());
        snow.destroy();
      }
      return { same: kit.same(images[0].data, images[1].data), light: kit.light(images[0]) };
    }, options);
    expect(light).toBeGreaterThan(0.01);
    expect(same).toBe(true);
  });
}

test('at 4K, 227,000 billboards are all drawn at their full size', async ({ page }) => {
  const [hybrid, quads] = await page.evaluate(async () => {
    const snow = await kit.flakes({
      size: [3840, 2160],
      camera: { position: [0, 0, 0], target: [0, 0, -1], fov: 60 },
      flakes: {
        count: 227_000,
        diameter: [0.45, 0.45],
        volume: { center: [0, 0, -100], size: [200, 110, 1] },
      },
    });
    const hybrid = kit.light(await snow.capture(), 1000, 500, 1000, 1000);
    await snow.set({ flakes: { draw: 'quads' } });
    return [hybrid, kit.light(await snow.capture(), 1000, 500, 1000, 1000)];
  });
  expectWithin(hybrid, quads, 0.005);
});
