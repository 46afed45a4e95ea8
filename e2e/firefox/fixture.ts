import { test as base, expect } from '@playwright/test';
import { BLANK_PAGE } from '../support/fixtures.ts';
import { launchFirefox, openScreen } from './launch.ts';

/** Vite's client looks for a socket that the test server does not open. */
const DEV_SERVER = /\[vite\]|websocket|ws:\/\//i;

/** `firefox` is a blank page that has `kit`. The test fails on a console error or an uncaught exception. */
export const test = base.extend({
  needsWebGl: [false, { option: true }],
  firefox: async ({ needsWebGl }, use) => {
    const screen = needsWebGl ? await openScreen() : undefined;
    const browser = await launchFirefox(screen);
    const complaints = [];
    try {
      const page = await browser.newPage();
      page.on(
        'console',
        (message) =>
          message.type() === 'error' && !DEV_SERVER.test(message.text()) && complaints.push(message.text()),
      );
      page.on('pageerror', (error) => DEV_SERVER.test(String(error)) || complaints.push(String(error)));
      await page.goto(process.env.SITE_URL + BLANK_PAGE);
      await page.waitForFunction('window.kit');
      await page.evaluate(() => {
        const { requestDevice } = GPUAdapter.prototype;
        GPUAdapter.prototype.requestDevice = async function (descriptor) {
          const device = await requestDevice.call(this, descriptor);
          device.addEventListener('uncapturederror', ({ error }) => console.error(error.message));
          return device;
        };
      });
      await use(page);
    } finally {
      await browser.close();
      screen?.close();
    }
    expect(complaints).toEqual([]);
  },
});
