// Playwright cannot drive a stock Firefox, so Puppeteer does.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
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

interface Screen {
  display: string | undefined;
  close(): void;
}

/** On Linux, Firefox has WebGL only in a window. Without a desktop, that needs Xvfb. */
export async function openScreen(): Promise<Screen> {
  if (process.platform !== 'linux' || process.env.DISPLAY)
    return { display: process.env.DISPLAY, close() {} };
  const server = spawn('Xvfb', ['-displayfd', '1', '-nolisten', 'tcp'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  await once(server, 'spawn').catch(() => {
    throw new Error(
      'There is no display, and no Xvfb. On Debian: apt-get install xvfb libgl1 libegl1 libgl1-mesa-dri',
    );
  });
  const [number] = await once(server.stdout, 'data');
  return { display: `:${String(number).trim()}`, close: () => server.kill() };
}

/** It has a window only if it is given a screen. */
export function launchFirefox(screen?: Screen): Promise<Browser> {
  return puppeteer.launch({
    browser: 'firefox',
    headless: !screen,
    env: { ...process.env, DISPLAY: screen?.display ?? process.env.DISPLAY },
    executablePath: findFirefox(),
    // A benchmark is one long call.
    protocolTimeout: 0,
    defaultViewport: { width: 400, height: 300 },
    extraPrefsFirefox: {
      'dom.webgpu.enabled': true,
      'gfx.webgpu.ignore-blocklist': true,
      'webgl.force-enabled': true,
      'network.dns.disabled': true,
    },
  });
}
