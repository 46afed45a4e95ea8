import { claimGpu, modelDisplay } from './support/devices.ts';
import { expect, test } from './support/fixtures.ts';

test.beforeEach(({ page }) => page.evaluate(claimGpu));

for (const timestamps of [true, false]) {
  test(`a display capped at 30 Hz costs no quality, ${timestamps ? 'with' : 'without'} timestamps`, async ({
    page,
  }) => {
    await page.evaluate(modelDisplay, 60);
    const rungs = await page.evaluate(async (timestamps) => {
      if (!timestamps) GPUSupportedFeatures.prototype.has = () => false;
      const snow = await kit.flakes({
        quality: 'auto',
        autoplay: true,
        size: [64, 36],
        flakes: { count: 10 },
      });
      // As in Firefox, the wait for the queue then says nothing of the work.
      if (!timestamps)
        performance.now = (
          (calls) => () =>
            100 * calls++
        )(0);
      const { device } = document.querySelector('canvas').getContext('webgpu').getConfiguration();
      const rungs = [snow.director.fitter.governor.rung];
      for (let second = 0; second < 18; second++) {
        window.hertz = second < 3 ? 60 : 30;
        await refresh(1, device.queue);
        rungs.push(snow.director.fitter.governor.rung);
      }
      return rungs;
    }, timestamps);
    expect(Math.min(...rungs)).toBe(rungs[0]);
    expect(rungs.at(-1)).toBeGreaterThan(rungs[0]);
  });
}

test('a phone starts at 1280 × 720 pixels, in under 120 MB', async ({ page }) => {
  const [computer, phone] = await page.evaluate(async () => {
    window.requestAnimationFrame = () => 0;
    const start = async () => {
      const snow = await kit.make({ scene: 'field', quality: 'auto', autoplay: true, size: [1170, 2532] });
      const { size } = snow.director.stage.settings;
      return { pixels: size[0] * size[1], ...snow.stats };
    };
    const computer = await start();
    Object.defineProperty(navigator, 'userAgent', {
      value: 'Mozilla/5.0 (iPhone; CPU iPhone OS 26_0 like Mac OS X)',
    });
    return [computer, await start()];
  });
  expect(computer.pixels).toBe(1170 * 2532);
  expect(phone.pixels).toBeLessThanOrEqual(1280 * 720);
  expect(phone.flakes).toBeLessThanOrEqual(250_000);
  expect(phone.gpuBytes).toBeLessThan(120e6);
});

test("Windows' warning about powerPreference fails no test", async ({ page }) => {
  const heard = page.waitForEvent('console', (message) => message.type() === 'warning');
  await page.addInitScript(() => {
    const { requestAdapter } = GPU.prototype;
    GPU.prototype.requestAdapter = function (options) {
      console.warn(
        'The powerPreference option is currently ignored when calling requestAdapter() on Windows.',
      );
      return requestAdapter.call(this, options);
    };
  });
  await page.reload();
  await page.evaluate(() => kit.flakes().then(() => {}));
  expect((await heard).text()).toContain('powerPreference');
});
