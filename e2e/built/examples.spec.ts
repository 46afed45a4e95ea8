// The examples' controls, on the built site.
import { button } from '../support/app.ts';
import { expect } from '../support/fixtures.ts';
import { siteTest as test } from '../support/site.ts';

test("the page example's buttons change its theme and move its cards", async ({ page }) => {
  await page.goto('docs/examples/page.html');
  const body = page.locator('body');
  for (const background of ['rgb(13, 23, 48)', 'rgb(255, 255, 255)']) {
    await button(page, 'Light or dark').click();
    await expect(body).toHaveCSS('background-color', background);
  }
  const places = () =>
    page
      .locator('.ledge')
      .evaluateAll((all) => all.map((ledge) => JSON.stringify(ledge.getBoundingClientRect())));
  await page.locator('#move').scrollIntoViewIfNeeded();
  const before = await places();
  await page.locator('#move').click();
  await expect.poll(places).not.toEqual(before);

  const inkOf = (canvas) => {
    const pen = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
    pen.drawImage(canvas, 0, 0);
    return pen.getImageData(0, 0, canvas.width, canvas.height).data.some(Boolean);
  };
  await page.addInitScript(() => delete Navigator.prototype.gpu);
  await page.reload();
  const flakes = page.locator('[aria-hidden] > canvas').first();
  await expect.poll(() => flakes.evaluate(inkOf)).toBe(true);
  await page.locator('input[name=count]').fill('0');
  await expect.poll(() => flakes.evaluate(inkOf)).toBe(false);
});
