// What tests of the app do to its page.
import { readFileSync } from 'node:fs';
import { AxeBuilder } from '@axe-core/playwright';
import { decode } from 'fast-png';
import { optionsFromQuery } from '../../src/app/link.ts';
import { withDefaults } from '../../src/scenes/common/catalog.ts';
import { expect } from './fixtures.ts';

export const button = (page, name) => page.getByRole('button', { name, exact: true });

/** Waits until nothing is loading or being built. */
export const settled = (page) => expect(page.getByRole('status')).toBeHidden({ timeout: 120_000 });

export async function open(page, query) {
  await page.goto(query);
  await expect(page.locator('#hud')).toContainText('flakes', { timeout: 120_000 });
  await settled(page);
}

export async function downloadBy(page, name) {
  const saving = page.waitForEvent('download');
  await button(page, name).click();
  const saved = await saving;
  return { name: saved.suggestedFilename(), bytes: Uint8Array.from(readFileSync(await saved.path())) };
}

export const savedPicture = async (page) => decode((await downloadBy(page, 'Save PNG')).bytes);

/** The share of two pictures' channels that differ visibly. */
export const differing = (a, b) =>
  a.data.filter((value, at) => Math.abs(value - b.data[at]) > 8).length / a.data.length;

export const optionsIn = (page) => withDefaults(optionsFromQuery(new URL(page.url()).search).options);

export const drop = (page, name, bytes, target) => dropAll(page, { [name]: bytes }, target);

export async function dropAll(page, files, target = page.locator('body')) {
  await target.evaluate((element, files) => {
    const dataTransfer = new DataTransfer();
    for (const [name, bytes] of Object.entries(files)) dataTransfer.items.add(new File([bytes], name));
    element.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
  }, files);
}

export async function type(field, text) {
  await field.fill(text);
  await field.press('Enter');
}

export async function expectAccessible(page) {
  const { violations } = await new AxeBuilder({ page }).analyze();
  const found = violations.flatMap(({ id, nodes }) =>
    nodes.slice(0, 3).map(({ html }) => `${id}: ${html.slice(0, 120)}`),
  );
  expect(found).toEqual([]);
}
