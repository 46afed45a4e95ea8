// What the app hands over: a video, and code.
import { readFileSync } from 'node:fs';
import { expect, appTest as test } from './support/fixtures.ts';

const button = (page, name) => page.getByRole('button', { name, exact: true });

test('the app films with progress, can cancel that, and saves a video', async ({ page }) => {
  await page.goto('?scene=postcard&size=160,90');
  const film = async (seconds) => {
    await button(page, 'Save video…').click();
    await page.getByLabel('Seconds').fill(seconds);
    await page.keyboard.press('Enter');
  };
  await film('600');
  await expect(page.getByRole('dialog')).toContainText(/\d+% filmed, about \d+ (s|min) left/);
  await button(page, 'Cancel').click();
  const saving = page.waitForEvent('download');
  await film('1');
  const saved = await saving;
  expect(saved.suggestedFilename()).toMatch(/^postcard\.(mp4|webm)$/);
  expect(readFileSync(await saved.path()).length).toBeGreaterThan(5000);
  await expect(page.getByRole('dialog')).toBeHidden();
  await expect(page.getByRole('alert')).toBeHidden();
  await expect(page.locator('#hud')).toContainText(/\d fps/);
});

test('Copy code gives the changed options, or shows them if the clipboard is refused @quick', async ({
  page,
}) => {
  await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  await page.goto('?scene=flakes&autoplay=false&flakes.count=100&wind.speed=6');
  await button(page, 'Copy code').click();
  await expect(button(page, 'Copied')).toBeVisible();
  const code = await page.evaluate(() => navigator.clipboard.readText());
  expect(code.replace(/\s+/g, ' ')).toContain(
    '{ scene: "flakes", flakes: { count: 100 }, wind: { speed: 6 }, }',
  );
  await page.evaluate(() => delete Navigator.prototype.clipboard);
  await button(page, 'Copy code').click();
  await expect(page.getByRole('textbox', { name: 'Code' })).toHaveValue(/createSnow/);
});
