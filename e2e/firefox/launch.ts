// Playwright cannot drive a stock Firefox, so Puppeteer does.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import puppeteer, { type Browser } from 'puppeteer-core';

function findFirefox(): string {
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

export function launchFirefox(): Promise<Browser> {
  return puppeteer.launch({
    browser: 'firefox',
    executablePath: findFirefox(),
    // A benchmark is one long call.
    protocolTimeout: 0,
    defaultViewport: { width: 400, height: 300 },
    extraPrefsFirefox: {
      'dom.webgpu.enabled': true,
      'gfx.webgpu.ignore-blocklist': true,
      'network.dns.disabled': true,
    },
  });
}
