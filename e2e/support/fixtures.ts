import { test as base, expect } from '@playwright/test';

export { expect };

/** What Chromium on Windows says to every page that asks for an adapter, and three.js to every canvas of React Three Fiber's. */
const HARMLESS =
  /^(The powerPreference option is currently ignored|(THREE.)+Clock: .*deprecated|THREE.Web\w+: PCFSoftShadowMap)/;
/** What the browser and three.js say where there is no WebGPU, and the hints on speed of a software OpenGL driver. */
const OF_WEBGL =
  /^No available adapters|WebGPU is not available, running under WebGL2|GL Driver Message \(OpenGL, Performance/;

/** Fails the test on a console warning or error, WebGPU's among them, and on an uncaught exception. */
async function useQuietly(page, use) {
  const complaints = [];
  const onConsole = (message) =>
    ['warning', 'error'].includes(message.type()) &&
    !HARMLESS.test(message.text()) &&
    !OF_WEBGL.test(message.text()) &&
    complaints.push(message.text());
  const onError = (error) => complaints.push(String(error));
  page.on('console', onConsole).on('pageerror', onError);
  await use(page);
  page.off('console', onConsole).off('pageerror', onError);
  expect(complaints).toEqual([]);
}

const silenceDevServer = (page) => page.routeWebSocket(/./, () => {});

/** A page of its own, for tests of the app. */
export const appTest = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  baseURL: ({}, use) => use(process.env.SITE_URL),
  page: async ({ page }, use) => {
    await silenceDevServer(page);
    await useQuietly(page, use);
  },
});

/** False under `npm run test:gpu`. */
export const IN_SOFTWARE = process.env.SNOW_ADAPTER !== 'hardware';

export const BLANK_PAGE = 'e2e/support/blank.html';

/** A freshly loaded blank page that has `kit`. Tests share a window, which a spare tab keeps open: opening one is slow in software. */
export const test = base.extend({
  sharedContext: [
    async ({ browser }, use) => {
      const context = await browser.newContext({
        baseURL: process.env.SITE_URL,
        viewport: { width: 400, height: 300 },
      });
      await silenceDevServer(context);
      await context.newPage();
      await use(context);
      await context.close();
    },
    { scope: 'worker' },
  ],
  page: async ({ sharedContext }, use) => {
    const page = await sharedContext.newPage();
    await page.goto(BLANK_PAGE);
    await useQuietly(page, use);
    await page.close();
  },
});

/** The same, on a page that is kept from test to test: its first `kit.make` then has no shaders to compile. */
export const sceneTest = test.extend({
  keptPage: [
    async ({ sharedContext }, use) => {
      const page = await sharedContext.newPage();
      await page.goto(BLANK_PAGE);
      await use(page);
    },
    { scope: 'worker' },
  ],
  page: async ({ keptPage }, use) => {
    await keptPage.bringToFront();
    await keptPage.evaluate(() => kit.tidy());
    await useQuietly(keptPage, use);
  },
});

export function expectWithin(actual, expected, share) {
  expect(Math.abs(actual / expected - 1), `${actual} against ${expected}`).toBeLessThan(share);
}

/** A blank page that has `overlay` too. */
export const overlayTest = test.extend({
  page: async ({ page }, use) => {
    await page.evaluate(() => import('/e2e/support/overlay.ts').then(() => {}));
    await use(page);
  },
});
