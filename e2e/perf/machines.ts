// The browsers that a benchmark runs in: one launched here, or others reached through Playwright's server.
import { setTimeout } from 'node:timers/promises';
import { type Browser, chromium, type LaunchOptions, type Page } from '@playwright/test';
import type { Plan } from '../../src/bench/plan.ts';
import type { Message } from '../../src/bench/sweep.ts';
import { messageOf } from '../../src/core/error.ts';
import { launchOptions } from '../browser.ts';

const CONNECT_TIMEOUT_MS = 15_000;
const PROBE_TIMEOUT_MS = 15_000;
/** The runner saves its results before it lets the browser go. */
const OWN_SIGNALS = { handleSIGINT: false, handleSIGTERM: false };

export interface Machine {
  name: string;
  browser: Browser;
}

/** A page of the site. Every request goes by way of this process, so a far browser needs no route back to it. */
export async function openPage(browser: Browser, site: string): Promise<Page> {
  const page = await browser.newPage();
  await page.routeWebSocket(/./, () => {});
  await page.route(`${site}**`, async (route) => {
    try {
      const response = await fetch(route.request().url(), {
        headers: { accept: route.request().headers().accept ?? '*/*' },
      });
      const contentType = response.headers.get('content-type') ?? undefined;
      await route.fulfill({
        status: response.status,
        contentType,
        body: Buffer.from(await response.arrayBuffer()),
      });
    } catch {
      await route.abort().catch(() => {});
    }
  });
  await page.goto(`${site}?bench`);
  return page;
}

async function offersRealGpu(browser: Browser): Promise<boolean> {
  // WebGPU needs a secure page, which an empty one on localhost is.
  const page = await browser.newPage();
  await page.route('**', (route) => route.fulfill({ contentType: 'text/html', body: '' }));
  await page.goto('http://localhost/');
  return page.evaluate(async () => (await navigator.gpu?.requestAdapter())?.info.isFallbackAdapter === false);
}

/** Without a GPU, a browser told to use one may fail to start, crash or hang. */
export async function hasRealGpu(options: LaunchOptions): Promise<boolean> {
  const server = await chromium
    .launchServer({ ...options, host: '127.0.0.1', timeout: PROBE_TIMEOUT_MS })
    .catch(() => undefined);
  if (!server) return false;
  const answer = chromium
    .connect(server.wsEndpoint())
    .then(offersRealGpu)
    .catch(() => false);
  const found = await Promise.race([answer, setTimeout(PROBE_TIMEOUT_MS, false, { ref: false })]);
  await server.kill();
  return found;
}

/** For the real GPU where there is one, and else for the software adapter. */
export async function bestLaunchOptions(headed: boolean): Promise<LaunchOptions> {
  const hardware = await launchOptions('hardware', headed);
  return (await hasRealGpu(hardware)) ? hardware : launchOptions('software', headed);
}

export async function launchHere(headed: boolean): Promise<Machine> {
  if (headed && process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) {
    throw new Error('--headed needs a display, and there is none. Leave it out, or use xvfb-run.');
  }
  return {
    name: 'local',
    browser: await chromium.launch({ ...(await bestLaunchOptions(headed)), ...OWN_SIGNALS }),
  };
}

/** The URL's path is the server's secret, so it is kept out of names and messages. */
export async function connectTo(url: string): Promise<Machine> {
  const name = new URL(url).host;
  try {
    return { name, browser: await chromium.connect(url, { timeout: CONNECT_TIMEOUT_MS }) };
  } catch (cause) {
    const [reason] = messageOf(cause).replaceAll(url, name).split('\n');
    const advice = 'Start one there with npm run bench -- --serve, from the same version of this project.';
    throw new Error(`No browser server answers at ${name} (${reason}). ${advice}`, { cause });
  }
}

export async function sweepOn(
  { browser }: Machine,
  site: string,
  plan: Plan,
  receive: (message: Message) => void,
): Promise<void> {
  const page = await openPage(browser, site);
  try {
    await page.exposeFunction('sendToRunner', receive);
    const run = await page.evaluate(async (plan) => {
      const entry = '/src/bench/sweep.ts';
      const { sweep } = (await import(entry)) as typeof import('../../src/bench/sweep.ts');
      return sweep(plan, Reflect.get(window, 'sendToRunner'));
    }, plan);
    receive({ kind: 'update', run });
  } finally {
    await page.close().catch(() => {});
  }
}
