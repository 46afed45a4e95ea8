import { expectAccessible } from './support/app.ts';
import { expect, appTest as test } from './support/fixtures.ts';

test('the app passes an axe check, and its files open and close by keyboard', async ({ page }) => {
  await page.goto('?scene=flakes&autoplay=false&size=160,90&flakes.count=100');
  const files = page.getByRole('button', { name: 'Files…' });
  await files.waitFor();
  for (const name of ['all options', 'flakes', 'wind', 'general'])
    await page.getByRole('button', { name, exact: true }).press('Enter');
  await expectAccessible(page);

  await files.press('Enter');
  await expect(page.getByRole('button', { name: 'Save scene' })).toBeFocused();
  await expectAccessible(page);
  await page.keyboard.press('Escape');
  await expect(page.getByRole('region', { name: 'Files' })).toBeHidden();
  await expect(files).toBeFocused();
});

test('the app can be played by keyboard alone', async ({ page }) => {
  await page.goto('?scene=postcard&autoplay=false&size=160,90');
  await expect(page.locator('#hud')).toContainText('flakes');
  const tabTo = async (target) => {
    for (let stop = 0; stop < 30 && !(await target.evaluate((it) => it === document.activeElement)); stop++)
      await page.keyboard.press('Tab');
    await expect(target).toBeFocused();
  };
  await tabTo(page.getByRole('combobox', { name: 'scene' }));
  await page.keyboard.press('End');
  await expect(page).toHaveURL(/scene=flakes/);
  await tabTo(page.getByRole('textbox', { name: 'wind speed' }));
  await page.keyboard.press('ArrowUp');
  await expect(page).toHaveURL(/wind\.speed=2\.2/);
  await tabTo(page.locator('canvas').first());
  await page.keyboard.press('ArrowLeft', { delay: 200 });
  await expect(page).toHaveURL(/camera\.position/);
  await tabTo(page.getByRole('button', { name: 'Play' }));
  await page.keyboard.press('Enter');
  await expect(page.getByRole('button', { name: 'Pause' })).toBeFocused();
});

test('the benchmark and the example page pass an axe check', async ({ page }) => {
  await page.emulateMedia({ reducedMotion: 'reduce' });
  for (const address of ['?bench', 'docs/examples/page.html']) {
    await page.goto(address);
    await page.getByRole('button').first().waitFor();
    await expectAccessible(page);
  }
});

test('so do the form for a video, and the page without WebGPU', async ({ page }) => {
  await page.goto('?scene=flakes&autoplay=false&size=160,90&flakes.count=100');
  for (const name of ['More', 'Save video…']) {
    await page.getByText(name).press('Enter');
    await expectAccessible(page);
  }
  await page.addInitScript(() => delete Navigator.prototype.gpu);
  await page.reload();
  await page.getByRole('img').first().waitFor();
  await expectAccessible(page);
});

test.describe('on a phone', () => {
  test.use({ viewport: { width: 360, height: 700 }, hasTouch: true, isMobile: true });

  test('every control is on the screen and fits a thumb, and most of the picture is clear', async ({
    page,
  }) => {
    await page.goto('?scene=postcard&autoplay=false&size=90,160');
    await page.getByText('More').tap();
    for (const control of await page.locator(':is(header, footer, nav) :is(button, a):visible').all()) {
      const { x, y, width, height } = await control.boundingBox();
      expect(Math.min(width, height)).toBeGreaterThanOrEqual(44);
      expect(Math.min(x, y, 360 - x - width, 700 - y - height)).toBeGreaterThanOrEqual(0);
    }
    expect((await page.locator('footer').boundingBox()).height).toBeLessThan(175);
    await page.getByRole('button', { name: 'Options', exact: true }).tap();
    await page.getByRole('button', { name: 'all options' }).tap();
    await expect(page.getByRole('button', { name: 'wind', exact: true })).toBeVisible();
  });
});
