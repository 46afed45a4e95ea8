// What runs in other people's pages and frames, and the benchmark's own shaders.
import { SERIES } from '../bench/series.ts';
import { onto } from '../core/gpu/frame.ts';
import { Gpu } from '../core/gpu/gpu.ts';
import { readImage } from '../core/gpu/readback.ts';
import { defaultsOf } from '../core/options/merge.ts';
import { createSnowLayer } from '../layer/index.ts';
import { AirState } from '../page/air.ts';
import { GpuRenderer } from '../page/gpu-renderer.ts';
import { type PageSettings, pageSchema } from '../page/options.ts';
import { coverOf, lightIn, pixelsOf } from './images.ts';
import { type Check, demand, SIZE, type Trial } from './trial.ts';

const AT_REST = {
  scrolled: [0, 0],
  carried: [0, 0],
  pointerFrom: [0, 0],
  pointer: [0, 0],
  stir: [0, 0],
} as const;

/** It drives the renderer itself, since `snowOnPage` would fall back to the 2D canvas and say nothing. */
const overlay: Check = {
  name: 'Snow over a page',
  async run(trial) {
    const renderer = await GpuRenderer.start(new AbortController().signal);
    trial.watch(renderer.device);
    trial.atEnd(() => renderer.destroy());
    const settings = { ...(defaultsOf(pageSchema) as PageSettings), count: 300, seed: 1 };
    const air = new AirState();
    const crumb = { position: [20, 20], velocity: [0, 0], life: 1, luck: 1 } as const;
    const draw = (dt: number, ending: number): Promise<boolean> =>
      renderer.draw(
        { ...air.step(dt, SIZE, settings, 1), ...AT_REST, color: [1, 1, 1, 1], ending },
        { atlas: undefined, ledges: [], crumbs: [crumb] },
      );
    const drawn = draw(0.1, 0);
    const cover = coverOf(trial.show(pixelsOf(renderer.canvas)));
    await drawn;
    const finding = `flakes cover ${(100 * cover).toFixed(1)}% of the view`;
    demand(cover > 0.015 && cover < 0.08, `${finding}, but should cover about 4%`);
    const ended = await Promise.all(Array.from({ length: 40 }, () => draw(0.5, 1)));
    demand(!ended[0] && ended.at(-1) === true, 'when it is stopped, its flakes do not leave in their time');
    return `${finding}, and leave when it is stopped`;
  },
};

/** For each distance: the mean light of flakes about 2 m away, when a wall at that distance fills the host's frame. */
async function lightBeforeWalls(trial: Trial, sampleCount: number, distances: number[]): Promise<number[]> {
  const { RENDER_ATTACHMENT, TEXTURE_BINDING, COPY_SRC } = GPUTextureUsage;
  const gpu = new Gpu(await trial.device());
  const target = (format: GPUTextureFormat, samples: number, usage: number): GPUTexture =>
    gpu.texture('Check.target', {
      size: [...SIZE],
      format,
      sampleCount: samples,
      usage: RENDER_ATTACHMENT | usage,
    });
  const picture = target('rgba8unorm', 1, COPY_SRC);
  const color = sampleCount > 1 ? target(picture.format, sampleCount, 0) : picture;
  const depth = target('depth32float', sampleCount, TEXTURE_BINDING);
  const layer = await createSnowLayer(
    { device: gpu.device, colorFormat: color.format, sampleCount },
    { flakes: { count: 3000, diameter: [0.004, 0.02], volume: { center: [0, 0, -2], size: [6, 3, 0.5] } } },
  );
  trial.atEnd(() => layer.destroy());
  const near = 0.1;
  const viewMatrix = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
  // Reversed depth with no far plane, so a wall's depth is `near / distance`.
  const projectionMatrix = [1, 0, 0, 0, 0, SIZE[0] / SIZE[1], 0, 0, 0, 0, 0, -1, 0, 0, near, 0];
  const resolveTarget = color === picture ? undefined : picture;
  const images = distances.map((distance) => {
    gpu.submit((encoder) => {
      const cleared = {
        depthClearValue: near / distance,
        depthLoadOp: 'clear',
        depthStoreOp: 'store',
      } as const;
      const depthStencilAttachment = { view: depth.createView(), ...cleared };
      encoder.beginRenderPass({ label: 'host', ...onto(color.createView()), depthStencilAttachment }).end();
      layer.record(encoder, { color, resolveTarget, depth, viewMatrix, projectionMatrix, dt: 0 });
    });
    return readImage(gpu, picture);
  });
  return (await Promise.all(images)).map((image) => lightIn(trial.show(image)));
}

const layer: Check = {
  name: "Snow in another engine's frame",
  async run(trial) {
    for (const samples of [1, 4]) {
      const [shown = 0, hidden] = await lightBeforeWalls(trial, samples, [5, 1]);
      demand(shown > 0.002, `with a sampleCount of ${samples}, no flakes show before a wall`);
      demand(hidden === 0, `with a sampleCount of ${samples}, flakes show through a wall`);
    }
    return 'flakes show before a wall and not behind it, multisampled or not';
  },
};

const benchmark: Check = {
  name: "The benchmark's shaders",
  async run(trial) {
    for (const series of [SERIES.limit, SERIES.cpu]) {
      const contender = await series.start({ workload: 'close', size: SIZE });
      trial.atEnd(() => contender.destroy());
      await contender.setCount(2000);
      await contender.run(1);
      const image = await contender.picture?.();
      demand(!image || lightIn(trial.show(image)) > 0, `the picture of ${series.label} is black`);
    }
    return 'they compile and draw';
  },
};

const three: Check = {
  name: 'Snow in a three.js scene',
  run: async (trial) => (await import('./three.ts')).checkThree(trial),
};

export const GUESTS = [overlay, layer, three, benchmark];
