// Plays every scene in the app with `quality: 'auto'` at 1280 × 720, and prints what it comes to.
// It fails if a scene is slower than 4 frames a second, narrower than 480 pixels, or not at full size once paused.
import { SCENE_NAMES } from '../../src/core/options/schema.ts';
import { serveProject } from '../server.ts';
import { launchHere } from './machines.ts';

/** Seconds from the first picture in which `auto` finds its rung, and those of each span that is then measured. */
const TIMING = { settling: 10, spans: [5, 5, 5, 5, 5, 5] };

const LEAST = { rate: 4, width: (3 / 8) * 1280 };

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
console.log(
  '| Scene | Frames a second | In the slowest 5 s | Pixels drawn | Paused |\n|---|---|---|---|---|',
);
for (const scene of SCENE_NAMES) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  await page.goto(`${site.url}?scene=${scene}`);
  const { rates, sizes } = await page.evaluate(watch, TIMING);
  await page.getByRole('button', { name: 'Pause' }).click();
  const sharp = await page
    .waitForFunction(() => document.querySelector('canvas')?.width === 1280)
    .then(
      () => true,
      () => false,
    );
  await page.close();
  const [mean, slowest] = [rates.reduce((sum, rate) => sum + rate) / rates.length, Math.min(...rates)];
  console.log(
    `| \`${scene}\` | ${mean.toFixed(1)} | ${slowest.toFixed(1)} | ${sizes.join(', ')} | ${sharp ? 'full size' : 'smaller'} |`,
  );
  if (mean < LEAST.rate || Number.parseInt(sizes[0] ?? '0', 10) < LEAST.width || !sharp) process.exitCode = 1;
}
await browser.close();
await site.close();
