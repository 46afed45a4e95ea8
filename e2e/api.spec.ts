import { appTest, BLANK_PAGE, expect, test } from './support/fixtures.ts';

test('a bad option or argument is refused by name and range, and changes nothing @quick', async ({
  page,
}) => {
  const { refusals, unchanged } = await page.evaluate(async () => {
    const snow = await kit.flakes();
    const before = JSON.stringify(snow.options);
    const calls = [
      () => snow.set({ flakes: { count: 5 }, wind: { speed: -1 } }),
      () => snow.set({ scene: 'snowfall', size: [8000, 8000] }),
      () => kit.make({ flakes: { habit: 'hail' } }),
      () => snow.step(Number.NaN),
      () => snow.shake(11),
      () => snow.readGround([[0, 0]]),
      () => snow.load('heightmap', new File(['hello'], 'notes.txt')),
      () => kit.createSnow(null),
    ];
    const refusals = [];
    for (const call of calls) refusals.push(await kit.refusal(call));
    return { refusals, unchanged: before === JSON.stringify(snow.options) && snow.stats.flakes === 2000 };
  });
  expect(refusals).toEqual([
    'invalid-option: wind.speed must be a number from 0 to 100 m/s, not -1.',
    expect.stringMatching(/^limit: size of 8000 × 8000/),
    expect.stringMatching(/^invalid-option: flakes.habit must be one of "aggregate",.* not "hail"/),
    expect.stringMatching(/^invalid-option: dt must be a number from 0/),
    expect.stringMatching(/^invalid-option: strength must be a number from 0 to 10/),
    expect.stringMatching(/^invalid-option: The scene "flakes" has no ground/),
    expect.stringMatching(/^invalid-file: notes.txt is not a heightmap/),
    expect.stringMatching(/^invalid-option: .* must be a canvas/),
  ]);
  expect(unchanged).toBe(true);
});

test('scenes change live, keeping what was set and freeing what was theirs', async ({ page }) => {
  const { bytes, changes, speed, lit } = await page.evaluate(async () => {
    const snow = await kit.make({
      scene: 'flakes',
      wind: { speed: 7 },
      flakes: { count: 1000 },
      camera: { target: [0, 99, 0] },
    });
    const changes = [];
    const stop = snow.on('change', (options) => changes.push(options.scene));
    const bytes = [snow.stats.gpuBytes];
    await snow.set({ scene: 'snowfall' });
    const lit = kit.light(await snow.capture());
    stop();
    await snow.set({ scene: 'flakes' });
    for (let count = 1050; count >= 1000; count--) await snow.set({ flakes: { count } });
    return { bytes: [...bytes, snow.stats.gpuBytes], changes, speed: snow.options.wind.speed, lit };
  });
  expect(bytes[1]).toBe(bytes[0]);
  expect(changes).toEqual(['snowfall']);
  expect(speed).toBe(7);
  expect(lit).toBeGreaterThan(0.3);
});

test('a frame is one command buffer, and creates nothing on the device', async ({ page }) => {
  const calls = await page.evaluate(async () => {
    const snow = await kit.make({ flakes: { count: 5000 } });
    await snow.frame(0.1);
    await snow.frame(0.1);
    const calls = [];
    for (const prototype of [GPUDevice.prototype, GPUQueue.prototype]) {
      for (const name of Object.getOwnPropertyNames(prototype).filter((name) =>
        /^create|^submit/.test(name),
      )) {
        const original = prototype[name];
        prototype[name] = function (...args) {
          calls.push(name);
          return original.apply(this, args);
        };
      }
    }
    await snow.frame(0.1);
    return calls;
  });
  expect(calls).toEqual(['createCommandEncoder', 'submit']);
});

test('play, pause and destroy are safe to repeat, and a stall is not caught up @quick', async ({ page }) => {
  const { played, paused, jump, afterwards } = await page.evaluate(async () => {
    const snow = await kit.flakes({ autoplay: true });
    snow.play();
    while (snow.stats.time < 0.2) await kit.frames(1);
    const played = snow.stats.time;
    const stalledUntil = performance.now() + 1500;
    while (performance.now() < stalledUntil);
    await kit.frames(2);
    snow.pause();
    snow.pause();
    const stopped = snow.stats.time;
    await kit.frames(10);
    const paused = snow.stats.time - stopped;
    const interrupted = kit.refusal(() => snow.set({ scene: 'snowfall' }));
    snow.destroy();
    snow.destroy();
    snow.play();
    return {
      played,
      paused,
      jump: stopped - played,
      afterwards: [await interrupted, await kit.refusal(() => snow.frame(0))],
    };
  });
  expect(played).toBeGreaterThan(0);
  expect(paused).toBe(0);
  expect(jump).toBeLessThan(0.5);
  expect(afterwards).toEqual([expect.stringMatching(/^destroyed/), expect.stringMatching(/^destroyed/)]);
});

appTest.describe('at a pixel ratio of 2', () => {
  appTest.use({ deviceScaleFactor: 2 });

  appTest(
    'the picture follows the CSS size, also of a canvas that is hidden at first or has no CSS',
    async ({ page }) => {
      await page.goto(BLANK_PAGE);
      const sizes = await page.evaluate(async () => {
        const canvas = document.body.appendChild(document.createElement('canvas'));
        canvas.style.display = 'none';
        await kit.createSnow(canvas, { scene: 'flakes', quality: 'high', flakes: { count: 100 } });
        const sizeWith = async (style) => {
          await kit.frames(5);
          Object.assign(canvas.style, style);
          await kit.frames(20);
          return [canvas.clientWidth, canvas.clientHeight, canvas.width, canvas.height];
        };
        return [await sizeWith({ display: '' }), await sizeWith({ width: '200px', height: '120px' })];
      });
      expect(sizes).toEqual([
        [300, 150, 600, 300],
        [200, 120, 400, 240],
      ]);
    },
  );

  appTest(
    'a canvas keeps its box on the page, whatever its padding, and is left as it was',
    async ({ page }) => {
      await page.goto(BLANK_PAGE);
      const seen = await page.evaluate(async () => {
        const seen = [];
        for (const css of [
          'padding: 10px',
          'padding: 5%; border: 3px solid; box-sizing: border-box; width: 50%',
          'height: 77px',
          'aspect-ratio: 3 / 1; scale: 1.5',
        ]) {
          document.body.innerHTML = `<canvas style="${css};"></canvas>`;
          const [canvas, markup] = [document.querySelector('canvas'), document.body.innerHTML];
          const box = () => JSON.stringify(canvas.getBoundingClientRect());
          const before = box();
          const snow = await kit.createSnow(canvas, {
            scene: 'flakes',
            quality: 'high',
            flakes: { count: 100 },
          });
          await kit.frames(10);
          const [during, { width }] = [box(), canvas];
          snow.destroy();
          seen.push({
            kept: during === before && box() === before,
            restored: document.body.innerHTML === markup,
            width,
          });
        }
        return seen;
      });
      expect(seen).toMatchObject(
        [{ width: 600 }, {}, { width: 308 }, { width: 900 }].map((own) => ({
          kept: true,
          restored: true,
          ...own,
        })),
      );
    },
  );
});

test('a canvas with no CSS is shown at each size that is set', async ({ page }) => {
  const shown = await page.evaluate(async () => {
    const snow = await kit.flakes();
    await snow.frame(0);
    await snow.set({ size: [90, 200] });
    await snow.frame(0);
    const { clientWidth, clientHeight } = document.querySelector('canvas');
    return [clientWidth, clientHeight];
  });
  expect(shown).toEqual([90, 200]);
});

test('it works on a device with no optional feature, where hardware starts at 500,000 flakes', async ({
  page,
}) => {
  const { stats, light } = await page.evaluate(async () => {
    // The device is real: only what the adapter says of itself is changed.
    Object.defineProperty(GPUAdapter.prototype, 'features', { get: () => new Set() });
    Object.defineProperty(GPUAdapter.prototype, 'info', {
      get: () => ({ vendor: 'acme', isFallbackAdapter: false }),
    });
    const snow = await kit.make({ quality: 'auto' });
    await snow.frame(0.1);
    return { stats: snow.stats, light: kit.light(await snow.capture()) };
  });
  expect(stats).toMatchObject({ flakes: 500_000, adapter: 'acme' });
  expect(stats.gpuMs).toBeUndefined();
  expect(light).toBeGreaterThan(0.2);
});
