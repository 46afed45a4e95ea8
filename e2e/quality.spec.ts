import { expect, test as freshTest, sceneTest as test } from './support/fixtures.ts';

for (const scene of ['snowfall', 'field', 'globe', 'campfire', 'postcard']) {
  test(`${scene} on every rung looks as it does at high quality`, async ({ page }) => {
    const differences = await page.evaluate(async (scene) => {
      const { LADDER } = await import('/src/runtime/quality.ts');
      const snow = await kit.make({ scene, size: [192, 108], flakes: { count: 1000 } });
      snow.shake();
      await snow.step(0.25, 8);
      const high = await snow.capture();
      const blocks = (image) =>
        Array.from({ length: 24 }, (_, at) =>
          kit.color(image, 32 * (at % 6), 27 * Math.floor(at / 6), 32, 27),
        ).flat();

      // Frame times would pick the rung, and differ from run to run.
      const { director } = snow;
      const { fitter } = director;
      const { rung: first } = fitter.governor;
      const differences = [];
      fitter.adapting = true;
      for (const shading of ['plain', 'fine', 'smooth']) {
        fitter.governor.rung = LADDER.findIndex((rung) => rung.shading === shading);
        await snow.set({ quality: 'auto' });
        const [wanted, drawn] = [blocks(high), blocks(await director.capture(false))];
        differences.push(Math.max(...drawn.map((value, at) => Math.abs(value - wanted[at]))));
      }
      fitter.adapting = false;
      fitter.governor.rung = first;
      return differences;
    }, scene);
    expect(Math.max(...differences)).toBeLessThan(0.1);
  });
}

freshTest('without a GPU, a paused picture is drawn at full size once it is still', async ({ page }) => {
  const width = () => page.evaluate(() => document.querySelector('canvas').width);
  await page.evaluate(async () => {
    window.snow = await kit.flakes({ quality: 'auto', autoplay: true, size: [1280, 720] });
    snow.director.fitter.use('software');
    snow.director.fitter.governor.observe = () => {};
  });
  await expect.poll(width).toBe(480);
  await page.evaluate(() => snow.pause());
  await expect.poll(width).toBe(1280);
  await page.evaluate(() => snow.play());
  await expect.poll(width).toBe(480);
});
