import { test as base, expect } from '@playwright/test';

export { expect };

/** Every test fails on a console warning or error, WebGPU's among them, and on an uncaught exception. */
export const appTest = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  baseURL: ({}, use) => use(process.env.SITE_URL),
  page: async ({ page }, use) => {
    const complaints = [];
    page.on('console', (message) => {
      if (['warning', 'error'].includes(message.type())) complaints.push(message.text());
    });
    page.on('pageerror', (error) => complaints.push(String(error)));
    await page.routeWebSocket(/./, () => {});
    await use(page);
    expect(complaints).toEqual([]);
  },
});

/** The same, on a blank page that has `kit`. */
export const test = appTest.extend({
  page: async ({ page }, use) => {
    await page.goto('e2e/support/blank.html');
    await use(page);
  },
});

export function expectWithin(actual, expected, share) {
  expect(Math.abs(actual / expected - 1), `${actual} against ${expected}`).toBeLessThan(share);
}
