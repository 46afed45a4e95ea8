// Plays every scene with `quality: 'auto'` at 1280 × 720, and fails if one does not hold ten frames a second.
import { chromium } from '@playwright/test';
import { type Options, SCENE_NAMES } from '../../src/core/options/schema.ts';
import { launchOptions } from '../browser.ts';
import { serveProject } from '../server.ts';

const TARGET_FPS = 10;
/** Seconds for which `auto` finds its rung, and those of each span that is then measured. */
const TIMING = { settling: 10, spans: [5, 5, 5, 5, 5, 5] };

interface Played {
  rates: number[];
  size: string;
  flakes: number;
}

async function play([scene, { settling, spans }]: [Options['scene'], typeof TIMING]): Promise<Played> {
  const entry = '/src/index.ts';
  const { createSnow } = (await import(entry)) as typeof import('../../src/index.ts');
  const canvas = document.body.appendChild(document.createElement('canvas'));
  canvas.style.cssText = 'display:block;width:100vw;height:100vh';
  const snow = await createSnow(canvas, { scene });
  await new Promise((resolve) => setTimeout(resolve, 1000 * settling));
  const rates: number[] = [];
  for (const span of spans) {
    const start = performance.now();
    let frames = 0;
    for (let { time } = snow.stats; performance.now() < start + 1000 * span; time = snow.stats.time) {
      await new Promise(requestAnimationFrame);
      if (snow.stats.time > time) frames++;
    }
    rates.push((1000 * frames) / (performance.now() - start));
  }
  return { rates, size: `${canvas.width} × ${canvas.height}`, flakes: snow.stats.flakes };
}

const site = await serveProject();
const browser = await chromium.launch(await launchOptions('software'));
console.log(
  '| Scene | Frames a second | In the slowest 5 s | Pixels drawn | Flakes |\n|---|---|---|---|---|',
);
for (const scene of SCENE_NAMES) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  await page.goto(`${site.url}e2e/support/blank.html`);
  const { rates, size, flakes } = await page.evaluate(play, [scene, TIMING] as Parameters<typeof play>[0]);
  await page.close();
  const mean = rates.reduce((sum, rate) => sum + rate) / rates.length;
  const cells = [
    `\`${scene}\``,
    mean.toFixed(1),
    Math.min(...rates).toFixed(1),
    size,
    flakes.toLocaleString('en-US'),
  ];
  console.log(`| ${cells.join(' | ')} |`);
  if (mean < TARGET_FPS) process.exitCode = 1;
}
await browser.close();
await site.close();
