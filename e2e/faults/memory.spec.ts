import { claimGpu, limitMemory } from '../support/devices.ts';
import { expect, test } from '../support/fixtures.ts';

test.beforeEach(async ({ page }) => {
  await page.evaluate(claimGpu);
  await page.evaluate(limitMemory);
  await page.evaluate(() => {
    window.open = async (options) => {
      const snow = await kit.make({ scene: 'globe', flakes: { count: 500 }, size: 'auto', ...options });
      window.canvas = document.querySelector('canvas');
      window.errors = [];
      snow.on('error', ({ code, message }) => errors.push(`${code}: ${message}`));
      return snow;
    };
    window.resize = async (width, height) => {
      Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
      await kit.frames(3);
    };
    window.until = async (holds) => {
      while (!holds()) await kit.frames(1);
    };
  });
});

test('with a fixed quality, a size that does not fit is refused, and the last picture stays', async ({
  page,
}) => {
  const seen = await page.evaluate(async () => {
    const snow = await open({ size: [160, 90] });
    const [before, { gpuBytes }] = [await snow.capture(), snow.stats];
    const grow = () => kit.refusal(() => snow.set({ size: [1600, 900], flakes: { count: 900 } }));
    window.mostPixels = 1e6;
    const refusals = [await grow()];
    Object.assign(window, { mostPixels: Infinity, mostBytes: 1e6 });
    refusals.push(await grow());
    const same = kit.same(before.data, (await snow.capture()).data);
    return { refusals, same, grown: snow.stats.gpuBytes - gpuBytes, size: snow.options.size, errors };
  });
  const refusal =
    "limit: A picture of 1600 × 900 does not fit in this GPU's memory. Ask for a smaller size or a lower quality.";
  expect(seen).toEqual({ refusals: [refusal, refusal], same: true, grown: 0, size: [160, 90], errors: [] });
});

test('when its canvas outgrows the memory, it says so once and plays on at the last size', async ({
  page,
}) => {
  const seen = await page.evaluate(async () => {
    const snow = await open({ autoplay: true, quality: 'medium' });
    window.mostPixels = 1e6;
    await resize(1600, 900);
    await until(() => errors.length > 0);
    const { time } = snow.stats;
    await snow.set({ flakes: { count: 600 } });
    await until(() => snow.stats.time > time + 0.5);
    const kept = canvas.width;
    await resize(200, 100);
    await until(() => canvas.width === 200);
    return { errors, kept };
  });
  expect(seen).toEqual({ errors: [expect.stringMatching(/^limit: A picture of 1600 × 900/)], kept: 300 });
});

for (const autoplay of [true, false]) {
  test(`automatic quality steps down to what fits, ${autoplay ? 'playing' : 'paused'}`, async ({ page }) => {
    const seen = await page.evaluate(async (autoplay) => {
      const snow = await open({ autoplay, quality: 'auto' });
      window.mostPixels = 640 * 360;
      await resize(1600, 900);
      await until(() => canvas.width > 300);
      return {
        errors,
        size: [canvas.width, canvas.height],
        capture: await kit.refusal(() => snow.capture()),
      };
    }, autoplay);
    expect(seen).toEqual({
      errors: [],
      size: [640, 360],
      capture: expect.stringMatching(/^limit: A picture of 1600/),
    });
  });
}

test('a file, an emitter or a reading that does not fit is refused by name', async ({ page }) => {
  const refusals = await page.evaluate(async () => {
    const snow = await open({
      scene: 'snowfall',
      size: [32, 18],
      quality: 'low',
      flakes: { count: 100_000 },
    });
    const image = await kit.painted(1024, 1024, (fill) => fill('#888', 0, 0, 1024, 512));
    Object.assign(window, { mostPixels: 600 * 600, mostBytes: 1e6 });
    const refusals = [
      await kit.refusal(() => snow.load('heightmap', image)),
      await kit.refusal(() => snow.set({ emitters: [{ capacity: 100_000 }] })),
      await kit.refusal(() => snow.readFlakes()),
      await kit.refusal(() => snow.set({ scene: 'postcard' })),
    ];
    await snow.frame(0.1);
    return [...refusals, ...errors].map((text) => text.replace(/ does not fit.*/, ''));
  });
  expect(refusals).toEqual([
    'limit: The heightmap',
    'limit: The capacity of the emitters',
    'limit: The reading',
    'limit: The texture postcard/village',
  ]);
});

test('an overlay whose memory is refused ends up on the 2D canvas', async ({ page }) => {
  await page.evaluate(async () => {
    window.mostPixels = 100;
    await (await import('/src/page/index.ts')).snowOnPage().ready;
    await until(() => document.querySelector('canvas')?.getContext('2d'));
  });
  await expect(page.locator('canvas')).toHaveCount(1);
});
