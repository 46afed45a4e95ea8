import { AxeBuilder } from '@axe-core/playwright';
import { expect, appTest as test } from './support/fixtures.ts';

async function expectAccessible(page) {
  const { violations } = await new AxeBuilder({ page }).analyze();
  expect(
    violations.flatMap(({ id, nodes }) =>
      nodes.slice(0, 3).map(({ html }) => `${id}: ${html.slice(0, 120)}`),
    ),
  ).toEqual([]);
}

test('the app passes an axe check, and its files open and close by keyboard', async ({ page }) => {
  await page.goto('?scene=flakes&autoplay=false&size=160,90&flakes.count=100');
  const files = page.getByRole('button', { name: 'Files…' });
  await files.waitFor();
  for (const name of ['flakes', 'wind', 'general'])
    await page.getByRole('button', { name, exact: true }).press('Enter');
  await expectAccessible(page);

  await files.press('Enter');
  await expect(page.getByRole('button', { name: 'Save scene' })).toBeFocused();
  await expectAccessible(page);
  await page.keyboard.press('Escape');
  await expect(page.getByRole('region', { name: 'Files' })).toBeHidden();
  await expect(files).toBeFocused();
});

test('the benchmark and the example page pass an axe check', async ({ page }) => {
  await page.emulateMedia({ reducedMotion: 'reduce' });
  for (const address of ['?bench', 'docs/examples/page.html']) {
    await page.goto(address);
    await page.getByRole('button').first().waitFor();
    await expectAccessible(page);
  }
});
