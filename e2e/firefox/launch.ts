// Playwright cannot drive a stock Firefox, so Puppeteer does.
import { existsSync } from 'node:fs';
import puppeteer, { type Browser } from 'puppeteer-core';
import { usualPlaces } from '../installed.ts';

function findFirefox(): string {
  const found = [process.env.FIREFOX_BIN ?? '', ...usualPlaces('firefox')].find(existsSync);
  if (found) return found;
  throw new Error(
    'There is no Firefox. Install it, or set FIREFOX_BIN. On Debian: apt-get install firefox-esr mesa-vulkan-drivers',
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
