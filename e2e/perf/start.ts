// `npm run bench:start`: what each scene's first picture waits for, and the main thread's time in a frame.
// Folders given as arguments are other checkouts, which are measured by turns with this one.
// Without a GPU, one round of one checkout takes about three minutes; `--rounds` sets how many there are.
import { parseArgs } from 'node:util';
import { median } from '../../src/bench/statistics.ts';
import { SCENE_NAMES } from '../../src/core/options/schema.ts';
import type { Options } from '../../src/index.ts';
import { serveProject } from '../server.ts';
import { launchHere } from './machines.ts';

interface Start {
  pipelines: number;
  firstPictureMs: number;
  mainThreadMs: number;
}

/** Runs in the page. */
async function measure(scene: Options['scene']): Promise<Start> {
  const entry = '/src/index.ts';
  const { createSnow } = (await import(entry)) as typeof import('../../src/index.ts');
  // The development server's time to send the scene's files is no part of a visitor's wait.
  await import(`/src/scenes/${scene}.ts`);
  // Another checkout may keep this in another folder.
  await Promise.any(['snow', 'systems'].map((folder) => import(`/src/${folder}/emitters/programs.ts`)));
  let asked = 0;
  let pipelines: number | undefined;
  const { createShaderModule } = GPUDevice.prototype;
  GPUDevice.prototype.createShaderModule = function (descriptor) {
    asked++;
    return createShaderModule.call(this, descriptor);
  };
  let frameBegun = 0;
  const { getCurrentTexture } = GPUCanvasContext.prototype;
  const firstPicture = new Promise<GPUDevice | undefined>((resolve) => {
    GPUCanvasContext.prototype.getCurrentTexture = function () {
      pipelines ??= asked;
      resolve(this.getConfiguration()?.device);
      const texture = getCurrentTexture.call(this);
      frameBegun = performance.now();
      return texture;
    };
  });

  const begun = performance.now();
  const snow = await createSnow(new OffscreenCanvas(1280, 720), { scene, size: [1280, 720] });
  const device = await firstPicture;
  await device?.queue.onSubmittedWorkDone();
  const firstPictureMs = performance.now() - begun;
  snow.pause();

  // These frames are recorded but not submitted, or a software adapter would compete for the cores.
  await snow.set({ quality: 'high' });
  await snow.step(1 / 60);
  await snow.frame(1 / 60);
  let frameEnded = 0;
  GPUQueue.prototype.submit = () => {
    frameEnded = performance.now();
  };
  const [warming, measured] = [200, 300];
  let total = 0;
  for (let frame = 0; frame < warming + measured; frame++) {
    await snow.frame(1 / 60);
    if (frame >= warming) total += frameEnded - frameBegun;
  }
  return { pipelines: pipelines ?? 0, firstPictureMs, mainThreadMs: total / measured };
}

/** In a browser of its own, which has no shader in its cache. */
async function startOf(url: string, scene: Options['scene']): Promise<Start> {
  const { browser } = await launchHere(false);
  try {
    const page = await browser.newPage();
    await page.goto(`${url}e2e/support/blank.html`);
    return await page.evaluate(measure, scene);
  } finally {
    await browser.close();
  }
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: 'string', default: '3' } },
});
const roundCount = Number(values.rounds);
if (!Number.isInteger(roundCount) || roundCount < 1) {
  throw new Error(`--rounds must be a whole number from 1 up, not "${values.rounds}".`);
}
const folders = ['.', ...positionals];
const sites = await Promise.all(folders.map((folder) => serveProject(folder)));
console.log('| Scene | Checkout | Pipelines | First picture, ms | Main thread, ms a frame |');
console.log('|---|---|---|---|---|');
for (const scene of SCENE_NAMES) {
  const starts = sites.map((): Start[] => []);
  for (let round = 0; round < roundCount; round++) {
    for (const [index, { url }] of sites.entries()) starts[index]?.push(await startOf(url, scene));
  }
  for (const [index, rounds] of starts.entries()) {
    const typical = (name: keyof Start): number => median(rounds.map((start) => start[name]));
    const figures = [
      typical('pipelines'),
      Math.round(typical('firstPictureMs')),
      typical('mainThreadMs').toFixed(2),
    ];
    console.log(`| \`${scene}\` | ${folders[index]} | ${figures.join(' | ')} |`);
  }
}
for (const site of sites) await site.close();
