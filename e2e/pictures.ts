// Draws the pictures of the manual into docs/pictures/.
import { mkdirSync } from 'node:fs';
import { chromium } from '@playwright/test';
import type { OptionsPatch } from '../src/index.ts';
import { launchOptions } from './browser.ts';
import { serveProject } from './server.ts';

interface Picture {
  options: OptionsPatch;
  /** Simulated before the picture is taken. */
  seconds: number;
}

const PICTURES: Record<string, Picture> = {
  snowfall: { options: { scene: 'snowfall' }, seconds: 1.5 },
};

async function draw({ options, seconds }: Picture): Promise<void> {
  const entry = '/src/index.ts';
  const { createSnow } = (await import(entry)) as typeof import('../src/index.ts');
  const canvas = document.body.appendChild(document.createElement('canvas'));
  canvas.style.display = 'block';
  const snow = await createSnow(canvas, { ...options, autoplay: false, quality: 'high', size: [1280, 720] });
  await snow.step(1 / 20, Math.round(20 * seconds));
  await snow.frame(1 / 60);
}

const site = await serveProject();
const browser = await chromium.launch(await launchOptions('software'));
mkdirSync('docs/pictures', { recursive: true });
for (const [name, picture] of Object.entries(PICTURES)) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  await page.goto(`${site.url}e2e/support/blank.html`);
  await page.evaluate(draw, picture);
  await page.screenshot({ path: `docs/pictures/${name}.jpg`, quality: 90 });
  await page.close();
  console.log(`docs/pictures/${name}.jpg`);
}
await browser.close();
await site.close();
