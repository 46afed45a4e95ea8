// What the app shows is what the user chose, and its controls keep out of each other's way.
import { isShow, PRESETS } from '../../src/app/presets.ts';
import { SCENE_NAMES } from '../../src/core/options/schema.ts';
import { withDefaults } from '../../src/scenes/common/catalog.ts';
import { button, differing, drop, open, optionsIn, savedPicture, settled, type } from '../support/app.ts';
import { expect } from '../support/fixtures.ts';
import { CUBE_OBJ, utf8 } from '../support/samples.ts';
import { siteTest as test } from '../support/site.ts';

const select = (page, name, value) => page.getByRole('combobox', { name, exact: true }).selectOption(value);

async function goTo(page, scene) {
  await select(page, 'scene', scene);
  await expect.poll(() => optionsIn(page).scene, { timeout: 120_000 }).toBe(scene);
  await settled(page);
}

function flamesIn({ data }) {
  let count = 0;
  for (let at = 0; at < data.length / 2 + data.length / 8; at += 4)
    if (data[at] > 230 && data[at + 1] > 110 && data[at + 2] < 0.8 * data[at]) count++;
  return count;
}

test('after any preset, every scene keeps its own camera, emitters and light', async ({ page }) => {
  test.setTimeout(900_000);
  await open(page, '?scene=globe&autoplay=false&quality=low&size=96,54&flakes.count=0');
  const globe = await savedPicture(page);
  await goTo(page, 'snowfall');
  // The first preset is the defaults, so it changes something only after another.
  for (const [name, preset] of Object.entries(PRESETS).toReversed()) {
    await select(page, 'preset', name);
    await expect(button(page, 'Undo')).toHaveAttribute('title', `Undo the preset "${name}"`, {
      timeout: 120_000,
    });
    await settled(page);
    // The round ends in `snowfall`, for the next preset.
    for (const scene of SCENE_NAMES.toReversed()) {
      await goTo(page, scene);
      const [seen, usual] = [optionsIn(page), withDefaults({ scene })];
      if (isShow(name) && scene === preset.scene)
        expect(seen).toMatchObject({ weather: preset.weather, sun: preset.sun });
      if (['snowfall', 'field'].includes(scene)) continue;
      expect([seen.camera, seen.emitters, seen.sun], `${name}, ${scene}`).toEqual([
        usual.camera,
        usual.emitters,
        usual.sun,
      ]);
      if (scene === 'globe') expect(differing(globe, await savedPicture(page)), name).toBeLessThan(0.002);
      if (scene === 'campfire') expect(flamesIn(await savedPicture(page)), name).toBeGreaterThan(3);
    }
  }
});

test('a typed value in range is kept, one out of range is refused, and a drag is one step with a short number', async ({
  page,
}) => {
  await open(page, '?scene=flakes&autoplay=false&size=90,50&flakes.count=10');
  const rate = page.getByRole('textbox', { name: 'weather rate' });
  await type(rate, '50.125');
  await expect(page).toHaveURL(/weather\.rate=50\.125&/);
  await expect(rate).toBeFocused();
  await type(rate, '500');
  await expect(page.getByRole('alert')).toContainText('weather.rate must be a number from 0 to 100');
  await expect(rate).toHaveValue('50.125');

  const { x, y, width, height } = await page
    .locator('.tp-lblv', { hasText: 'wind speed' })
    .locator('.tp-sldv')
    .first()
    .boundingBox();
  await page.mouse.move(x + 0.3 * width, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + 0.77 * width, y + height / 2, { steps: 5 });
  await page.mouse.up();
  await page.keyboard.press('ArrowLeft', { delay: 200 });
  await expect(page).toHaveURL(/wind\.speed=1\d(\.\d)?&camera\.position/);
  expect(page.url()).not.toMatch(/\.\d{4}/);
  await button(page, 'Undo').click();
  await expect(page).toHaveURL(/weather\.rate=50\.125&flakes\.count=10&camera\.position/);
});

test('keys reach the scene after a form and after a button', async ({ page }) => {
  await open(page, '?scene=flakes&autoplay=false&size=90,50&flakes.count=10');
  for (const close of [() => button(page, 'Cancel').click(), () => page.keyboard.press('Escape')]) {
    await button(page, 'Save video…').click();
    await page.getByLabel('Seconds').fill('3');
    await close();
    await expect(page.getByRole('dialog')).toBeHidden();
    await page.keyboard.press('Space');
    await expect(page.getByRole('dialog')).toBeHidden();
    await button(page, 'Pause').click();
  }
  await page.getByRole('textbox', { name: 'wind speed' }).click();
  await type(page.getByRole('textbox', { name: 'wind speed' }), '3');
  await expect(page.locator('canvas[role=img]')).toBeFocused();
  await button(page, 'Gust').press('Enter');
  await page.keyboard.press('c');
  await expect(page).toHaveURL(/camera\.mode=follow/);
});

for (const [width, height] of [
  [800, 500],
  [360, 700],
  [740, 360],
]) {
  test(`at ${width} × ${height} no panel covers another, or leaves the screen`, async ({ page }) => {
    await page.setViewportSize({ width, height });
    await open(page, '?scene=globe&autoplay=false&quality=low&size=64,64&flakes.count=0&seed=x');
    if (width < 700) await button(page, 'Options').click();
    await button(page, 'all options').click();
    await drop(page, 'thing.obj', utf8(CUBE_OBJ));
    await button(page, 'Done').waitFor();
    for (const name of ['Files…', 'More']) {
      await button(page, name).click();
      const panels = await page.locator('.controls > :not(footer):visible, footer > *').all();
      const boxes = await Promise.all(panels.map((panel) => panel.boundingBox()));
      expect(boxes).toHaveLength(6);
      for (const [at, a] of boxes.entries()) {
        expect(Math.min(a.x, a.y, width - a.x - a.width, height - a.y - a.height)).toBeGreaterThanOrEqual(0);
        // One line of the smallest text, with its padding.
        expect(a.height).toBeGreaterThan(29);
        for (const b of boxes.slice(at + 1)) {
          const across = Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x);
          const down = Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y);
          expect(Math.min(across, down)).toBeLessThanOrEqual(0);
        }
      }
    }
  });
}

test('a change of scene shows progress', async ({ page }) => {
  await open(page, '?scene=flakes&autoplay=false&size=90,50&flakes.count=10');
  await select(page, 'scene', 'globe');
  await expect(page.getByRole('status')).toContainText('Building the scene "globe"');
});

test('the page without WebGPU scrolls by keyboard', async ({ page }) => {
  await page.addInitScript(() => delete Navigator.prototype.gpu);
  await page.goto('/');
  await page.getByRole('img').first().waitFor();
  await page.keyboard.press('End');
  await expect(page.getByRole('link', { name: 'On a page' })).toBeInViewport();
});
