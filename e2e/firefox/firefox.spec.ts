import { readdirSync, readFileSync } from 'node:fs';
import { frameTimeOf } from '../../src/bench/results.ts';
import { expect, expectWithin } from '../support/fixtures.ts';
import { MAIN_CASES } from '../support/pages.ts';
import { CUBE_OBJ, radiance } from '../support/samples.ts';
import { PUBLISHED_SPEEDS } from '../support/speeds.ts';
import { test } from './fixture.ts';

test('every shader compiles', async ({ firefox }) => {
  const files = readdirSync('wgsl', { recursive: true }).filter((file) => file.endsWith('.wgsl'));
  const shaders = files.filter((file) =>
    /^@(compute|fragment|vertex)/m.test(readFileSync(`wgsl/${file}`, 'utf8')),
  );
  const errors = await firefox.evaluate(async (shaders) => {
    const device = await (await navigator.gpu.requestAdapter()).requestDevice();
    const errors = [];
    for (const file of shaders) {
      const { code } = (await import(`/@id/__x00__wgsl:${file.slice(0, -5).replaceAll('\\', '/')}`)).default;
      const { messages } = await device.createShaderModule({ code }).getCompilationInfo();
      errors.push(
        ...messages.filter(({ type }) => type === 'error').map(({ message }) => `${file}: ${message}`),
      );
    }
    return errors;
  }, shaders);
  expect(shaders.length).toBeGreaterThan(60);
  expect(errors).toEqual([]);
});

const STORM = { wind: { speed: 14 }, weather: { rate: 2, clouds: [{ radius: 500 }] } };
const SCENES = {
  snowfall: [{}, STORM],
  field: [{}],
  globe: [{}, { globe: { view: 'inside' } }],
  campfire: [{}],
  postcard: [{}],
  flakes: [{}, { flakes: { draw: 'quads' } }, { flakes: { draw: 'points' } }],
};

for (const [scene, variants] of Object.entries(SCENES)) {
  test(`${scene} is drawn, and its flakes show`, async ({ firefox }) => {
    const seen = await firefox.evaluate(
      async (scene, variants) => {
        const snow = await kit.make({ scene });
        const seen = [];
        for (const variant of variants) {
          await snow.set({
            ...variant,
            flakes: { ...variant.flakes, count: scene === 'postcard' ? 2000 : 50_000 },
          });
          await snow.step(0.1, 10);
          await snow.frame(1 / 60);
          const snowing = await snow.capture();
          await snow.set({ flakes: { count: 0 } });
          const empty = await snow.capture();
          seen.push({
            flakes: kit.changed(snowing, empty),
            scenery: kit.changed(empty, new ImageData(320, 180)) / (320 * 180),
          });
        }
        return seen;
      },
      scene,
      variants,
    );
    for (const { flakes, scenery } of seen) {
      expect(flakes).toBeGreaterThan(100);
      if (scene !== 'flakes') expect(scenery).toBeGreaterThan(0.9);
    }
  });
}

test('a sky and models load, and outlast a lost device', async ({ firefox }) => {
  const colors = await firefox.evaluate(
    async (sky, cube) => {
      const snow = await kit.make({ scene: 'globe', flakes: { count: 0 } });
      await snow.load('sky', new Blob([Uint8Array.from(sky)]));
      for (const slot of ['figurine', 'base', 'vehicle']) await snow.load(slot, new Blob([cube]));
      const colors = [kit.color(await snow.capture())];
      await snow.set({ scene: 'field' });
      const restored = new Promise((resolve) => snow.on('restored', resolve));
      document.querySelector('canvas').getContext('webgpu').getConfiguration().device.destroy();
      await restored;
      return [...colors, kit.color(await snow.capture())];
    },
    [...radiance(16, 8, () => [0.1, 1, 0.1])],
    CUBE_OBJ,
  );
  for (const [red, green] of colors) expect(green).toBeGreaterThan(2 * red);
});

test('the overlay snows on WebGPU, and piles up', async ({ firefox }) => {
  const ink = await firefox.evaluate(async () => {
    await import('/e2e/support/overlay.ts');
    document.body.innerHTML = '<p style="margin: 150px 40px; height: 40px"></p>';
    await overlay.start({ pile: 'p', speed: 4 });
    await overlay.run(3, 15);
    const [flakes, pile] = document.querySelectorAll('canvas');
    return [overlay.ink(await overlay.picture(flakes)), overlay.ink(await overlay.picture(pile))];
  });
  for (const pixels of ink) expect(pixels).toBeGreaterThan(200);
});

test('flakes fall at their published speeds', async ({ firefox }) => {
  const speeds = await firefox.evaluate(async (cases) => {
    const snow = await kit.flakes();
    const speeds = [];
    for (const [habit, mm] of cases) {
      await snow.set({ flakes: { habit, diameter: [mm / 1000, mm / 1000] } });
      await snow.step(1 / 30, 60);
      speeds.push(-kit.mean(kit.axis((await snow.readFlakes()).velocity, 1)));
    }
    return speeds;
  }, PUBLISHED_SPEEDS);
  for (const [index, [, , published]] of PUBLISHED_SPEEDS.entries())
    expectWithin(speeds[index], published, 0.02);
});

test('the loop does not wait for the reports that Firefox sends every 100 ms', async ({ firefox }) => {
  const { offered, drawn } = await firefox.evaluate(async () => {
    await kit.flakes({ autoplay: true, size: [64, 36] });
    await kit.frames(60);
    let drawn = 0;
    const { submit } = GPUQueue.prototype;
    GPUQueue.prototype.submit = function (commands) {
      drawn++;
      submit.call(this, commands);
    };
    await kit.frames(180);
    return { offered: 180, drawn };
  });
  console.log(`Firefox drew ${drawn} of the ${offered} frames that it offered.`);
  // Waiting for each report would draw one in six, and with two frames in flight one in three.
  expect(drawn / offered).toBeGreaterThan(0.6);
});

test('a short benchmark measures each series', async ({ firefox }) => {
  const plan = {
    machine: 'Firefox',
    workload: 'distant',
    size: [1280, 720],
    series: ['hybrid', 'three-triangles'],
    counts: [100_000],
  };
  const run = await firefox.evaluate(
    async (plan) => (await import('/src/bench/sweep.ts')).sweep(plan, () => {}),
    plan,
  );
  console.log(
    run.points.map((point) => `${point.series}: ${frameTimeOf(point).median.toFixed(1)} ms`).join(', '),
  );
  expect(run).toMatchObject({
    complete: true,
    stops: [],
    points: plan.series.map((series) => ({ series, count: 100_000 })),
  });
});

test('the check passes', async ({ firefox }) => {
  test.slow();
  await firefox.goto(`${process.env.SITE_URL}?check`);
  await firefox.waitForFunction(
    () => /^All|checks failed/.test(document.querySelector('[role=status]')?.textContent),
    { timeout: 0 },
  );
  const report = await firefox.$eval('textarea', ({ value }) => value);
  expect(report.match(/^FAIL.*/gm)).toBeNull();
  expect(report).toMatch(/^Browser: .*Firefox/m);
});

for (const [name, run] of Object.entries(MAIN_CASES))
  test(`on a page: ${name}`, ({ firefox }) => run(firefox));

test('its own player reads a video with the right length and size', async ({ firefox }) => {
  const seen = await firefox.evaluate(async () =>
    (await import('/e2e/support/video.ts')).filmAndPlay({ seconds: 1.5, fps: 12, size: [320, 180] }),
  );
  console.log(`Firefox encodes ${seen.type}.`);
  expect(seen.size).toEqual([320, 180]);
  expect(seen.duration).toBeCloseTo(1.5, 2);
  expect(seen.moved).toBeGreaterThan(100);
  expect(seen.colorError).toBeLessThan(0.03);
});
