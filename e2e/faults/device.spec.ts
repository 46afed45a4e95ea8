import { expect, expectWithin, test } from '../support/fixtures.ts';
import { CUBE_OBJ } from '../support/samples.ts';
import { greyPng } from '../support/tiles.ts';

test.beforeEach(({ page }) =>
  page.evaluate(() => {
    window.deviceOf = (canvas = document.querySelector('canvas')) =>
      canvas.getContext('webgpu').getConfiguration().device;
    window.heard = (snow) => {
      const events = [];
      for (const name of ['lost', 'restored', 'error'])
        snow.on(name, (error) => events.push(name === 'error' ? error.message : name));
      return events;
    };
  }),
);

test('after a lost device the options, files, camera, car, tracks and drifts are back, and a waiting call goes through', async ({
  page,
}) => {
  const seen = await page.evaluate(
    async ([land, cube]) => {
      const snow = await kit.plain({
        scene: 'field',
        size: [160, 90],
        ground: { relief: 30, timeLapse: 600 },
        wind: { speed: 12 },
        weather: { rate: 3 },
      });
      await snow.load('heightmap', new Blob([land]), { size: 400 });
      await snow.load('vehicle', new Blob([cube]));
      const [x, , z] = snow.stats.vehicle.position;
      await snow.step(0.1, 25);
      await snow.set({ ground: { timeLapse: 0 }, wind: { speed: 0 }, camera: { fov: 40 } });
      // The backup catches up while nothing is drawn; the press after it is in none.
      await new Promise((resolve) => setTimeout(resolve, 2500));
      snow.press({ from: [x + 4, z], to: [x + 6, z], radius: 0.6, depth: 0.1 });
      await snow.step(0);
      const points = [[x + 5, z], ...measure.grid([x, z - 5], 16, 60)];
      const state = async () => ({
        depths: await measure.depths(snow, points),
        image: await snow.capture(),
        options: snow.options,
        stats: snow.stats,
      });
      const before = await state();
      const events = heard(snow);
      deviceOf().destroy();
      const after = await state();
      await snow.step(0.1, 2);
      const brief = ({ options, stats: { time, vehicle, snowDepth } }) => ({
        options,
        time,
        snowDepth,
        car: { ...vehicle, position: vehicle.position.map((part) => part.toFixed(1)) },
      });
      return {
        events,
        states: [before, after].map(brief),
        range: Math.max(...before.depths) - Math.min(...before.depths),
        drifted: before.depths.filter((depth) => depth > before.stats.snowDepth + 0.01).length,
        moved: Math.max(...before.depths.map((depth, at) => Math.abs(depth - after.depths[at]))),
        changed: kit.changed(before.image, after.image, 0, 50, 160, 40) / (160 * 40),
        drivesOn: snow.stats.vehicle.distance - before.stats.vehicle.distance,
      };
    },
    [greyPng(16, (x, y) => 0.5 + 0.5 * Math.sin(x * y)), CUBE_OBJ],
  );
  expect(seen.events).toEqual(['lost', 'restored']);
  expect(seen.states[1]).toEqual(seen.states[0]);
  expect(seen.range).toBeGreaterThan(0.1);
  expect(seen.drifted).toBeGreaterThan(300);
  expect(seen.moved).toBeLessThan(0.004);
  expect(seen.changed).toBeLessThan(0.25);
  expect(seen.drivesOn).toBeGreaterThan(0.5);
});

test('a playing snow plays on after a loss; repeated loss backs off, and ends in one error', async ({
  page,
}) => {
  const seen = await page.evaluate(async () => {
    const snow = await kit.flakes({ autoplay: true, size: [32, 18] });
    const events = heard(snow);
    const next = (name) => new Promise((resolve) => snow.on(name, resolve));
    deviceOf().destroy();
    await next('restored');
    const { time } = snow.stats;
    while (snow.stats.time === time) await kit.frames(1);

    const waits = [];
    const wait = setTimeout;
    window.setTimeout = (callback, ms) => wait(callback, ms >= 500 ? 0 * waits.push(ms) : ms);
    snow.on('restored', () => deviceOf().destroy());
    deviceOf().destroy();
    await next('error');
    await kit.frames(5);
    return { events, waits, later: await kit.refusal(() => snow.step(0.1)) };
  });
  expect(seen.waits).toEqual([500, 1000, 2000, 4000]);
  expect(seen.events).toEqual([
    ...Array(5).fill(['lost', 'restored']).flat(),
    'lost',
    expect.stringMatching(/5 tries .* call createSnow again/),
  ]);
  expect(seen.later).toMatch(/^device-lost/);
});

test('out of memory keeps the last count that worked, and says so', async ({ page }) => {
  const seen = await page.evaluate(async () => {
    const snow = await kit.flakes();
    const before = await snow.readFlakes();
    const { createBuffer } = GPUDevice.prototype;
    // The device really runs out: a large buffer brings a texture of 256 GiB with it.
    GPUDevice.prototype.createBuffer = function (descriptor) {
      if (descriptor.size > 5e7)
        this.createTexture({
          size: [8192, 8192, 256],
          format: 'rgba32float',
          usage: GPUTextureUsage.TEXTURE_BINDING,
        });
      return createBuffer.call(this, descriptor);
    };
    const { gpuBytes } = snow.stats;
    const refusal = await kit.refusal(() => snow.set({ flakes: { count: 3_000_000 }, wind: { speed: 9 } }));
    const kept = kit.same((await snow.readFlakes()).position, before.position);
    return {
      refusal,
      kept,
      grown: snow.stats.gpuBytes - gpuBytes,
      options: [snow.options.flakes.count, snow.options.wind.speed],
    };
  });
  expect(seen).toEqual({
    refusal: "limit: flakes.count of 3,000,000 does not fit in this GPU's memory. The count stays at 2,000.",
    kept: true,
    grown: 0,
    options: [2000, 0],
  });
});

test('50 snowfalls and 50 counts on one canvas, some destroyed mid-call, leave nothing behind', async ({
  page,
}) => {
  const seen = await page.evaluate(async () => {
    const leaks = (await import('/e2e/support/leaks.ts')).watchLeaks();
    const canvas = document.body.appendChild(document.createElement('canvas'));
    const create = () =>
      kit.createSnow(canvas, { scene: 'flakes', size: [16, 16], flakes: { count: 64, draw: 'points' } });
    for (let round = 0; round < 49; round++) {
      const snow = await create();
      const pending = kit.refusal(() => snow.set({ flakes: { count: 128 } }));
      for (let turn = 0; turn < round; turn++) await turn;
      snow.destroy();
      await pending;
    }
    const snow = await create();
    const { gpuBytes } = snow.stats;
    for (let count = 49; count >= 0; count--) await snow.set({ flakes: { count: 64 + 100 * count } });
    const grown = snow.stats.gpuBytes - gpuBytes;
    snow.destroy();
    return { grown, left: await leaks() };
  });
  expect(seen).toEqual({ grown: 0, left: [] });
});

test('two snowfalls differ by their seeds and leave each other alone; fill is bounded inside large flakes', async ({
  page,
}) => {
  const seen = await page.evaluate(async () => {
    const [first, second] = await Promise.all([kit.flakes({ seed: 1 }), kit.flakes({ seed: 2 })]);
    const [a, b] = [await first.readFlakes(), await second.readFlakes()];
    await first.step(0.5);
    first.destroy();
    const untouched = kit.same((await second.readFlakes()).position, b.position);
    const lights = [];
    for (const z of [-8, -0.3]) {
      await second.set({
        size: [640, 360],
        flakes: { count: 1, diameter: [1, 1], volume: { center: [0, 0, z], size: [0.001, 0.001, 0.001] } },
      });
      lights.push(kit.light(await second.capture()) * 640 * 360);
    }
    return { alike: kit.same(a.position, b.position), untouched, lights };
  });
  expect(seen).toMatchObject({ alike: false, untouched: true });
  expectWithin(seen.lights[0], Math.PI * (0.5 * 39) ** 2, 0.05);
  expect(seen.lights[1]).toBe(0);
});
