// Plays every scene in the app with `quality: 'auto'` at 1280 × 720, and prints what it comes to.
import { SCENE_NAMES } from '../../src/core/options/schema.ts';
import { serveProject } from '../server.ts';
import { launchHere } from './machines.ts';

/** Seconds from the first picture in which `auto` finds its rung, and those of each span that is then measured. */
const TIMING = { settling: 10, spans: [5, 5, 5, 5, 5, 5] };

interface Played {
  rates: number[];
  /** Each size that was drawn, smallest first. */
  sizes: string[];
}

async function watch({ settling, spans }: typeof TIMING): Promise<Played> {
  const drawn: string[] = [];
  const { getCurrentTexture } = GPUCanvasContext.prototype;
  GPUCanvasContext.prototype.getCurrentTexture = function () {
    drawn.push(`${this.canvas.width} × ${this.canvas.height}`);
    return getCurrentTexture.call(this);
  };
  while (drawn.length === 0) await new Promise(requestAnimationFrame);
  await new Promise((resolve) => setTimeout(resolve, 1000 * settling));
  drawn.length = 0;
  const rates: number[] = [];
  for (const span of spans) {
    const [start, before] = [performance.now(), drawn.length];
    await new Promise((resolve) => setTimeout(resolve, 1000 * span));
    rates.push((1000 * (drawn.length - before)) / (performance.now() - start));
  }
  return { rates, sizes: [...new Set(drawn)].sort((a, b) => a.localeCompare(b, 'en', { numeric: true })) };
}

const site = await serveProject();
const { browser } = await launchHere(false);
console.log('| Scene | Frames a second | In the slowest 5 s | Pixels drawn |\n|---|---|---|---|');
for (const scene of SCENE_NAMES) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  await page.goto(`${site.url}?scene=${scene}`);
  const { rates, sizes } = await page.evaluate(watch, TIMING);
  await page.close();
  const [mean, slowest] = [rates.reduce((sum, rate) => sum + rate) / rates.length, Math.min(...rates)];
  console.log(`| \`${scene}\` | ${mean.toFixed(1)} | ${slowest.toFixed(1)} | ${sizes.join(', ')} |`);
}
await browser.close();
await site.close();
