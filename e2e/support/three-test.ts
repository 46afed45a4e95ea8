import { test as blank } from './fixtures.ts';

/** A fresh page that has the things of three.ts. */
export const test = blank.extend({
  page: async ({ page }, use) => {
    await page.evaluate(() => import('/e2e/support/three.ts').then(() => {}));
    await use(page);
  },
});
