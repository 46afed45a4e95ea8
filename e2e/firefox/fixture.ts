// Playwright cannot drive a stock Firefox, so Puppeteer does.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { test as base, expect } from '@playwright/test';
import puppeteer from 'puppeteer-core';
import { BLANK_PAGE } from '../support/fixtures.ts';

/** Vite's client looks for a socket that the test server does not open. */
const DEV_SERVER = /\[vite\]|websocket|ws:\/\//i;

function findFirefox() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const found = [
    process.env.FIREFOX_BIN ?? '',
    ...['firefox-esr', 'firefox'].flatMap((name) => folders.map((folder) => join(folder, name))),
    '/Applications/Firefox.app/Contents/MacOS/firefox',
    'C:\\Program Files\\Mozilla Firefox\\firefox.exe',
  ].find(existsSync);
  if (found) return found;
  throw new Error(
    'There is no Firefox. Set FIREFOX_BIN, or on Debian: apt-get install firefox-esr mesa-vulkan-drivers',
  );
}

/** `firefox` is a blank page that has `kit`. The test fails on a console error or an uncaught exception. */
export const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  firefox: async ({}, use) => {
    const browser = await puppeteer.launch({
      browser: 'firefox',
      executablePath: findFirefox(),
      defaultViewport: { width: 400, height: 300 },
      extraPrefsFirefox: {
        'dom.webgpu.enabled': true,
        'gfx.webgpu.ignore-blocklist': true,
        'network.dns.disabled': true,
      },
    });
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
    }
    expect(complaints).toEqual([]);
  },
});
