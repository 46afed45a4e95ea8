// three.js doing the job with compute. Off screen it draws straight into an sRGB target, as the package does: its
// usual route to a canvas adds a half-float target and a second pass.
import * as THREE from 'three/webgpu';
import { openDevice } from '../../core/gpu/device.ts';
import type { Job } from '../workloads.ts';
import { shownCanvas } from './canvases.ts';
import { type Contender, runBatch } from './contender.ts';
import type { ParticleLook } from './model.ts';
import { emitterSwarm } from './three-emitter.ts';
import { Clock } from './three-nodes.ts';
import { type DrawStyle, disposeOf, flakeSwarm, type Swarm } from './three-swarm.ts';

export async function startThree(
  job: Job,
  style: DrawStyle | { particles: ParticleLook },
): Promise<Contender> {
  const { device } = await openDevice();
  const [width, height] = job.size;
  const shown = job.shown && shownCanvas(job.size);
  const canvas = shown ?? new OffscreenCanvas(1, 1);
  const renderer = new THREE.WebGPURenderer({ device, canvas, alpha: false, depth: false });
  await renderer.init();
  const target = new THREE.RenderTarget(width, height, {
    colorSpace: THREE.SRGBColorSpace,
    depthBuffer: false,
  });
  const camera = new THREE.PerspectiveCamera();
  const clock = new Clock();
  let swarm: Swarm | undefined;

  const draw = (onto: THREE.RenderTarget | null): void => {
    renderer.setRenderTarget(onto);
    if (swarm) renderer.render(swarm.mesh, camera);
  };
  const drawFrame = (): void => {
    clock.tick();
    if (swarm) renderer.compute(swarm.step);
    draw(shown ? null : target);
  };
  return {
    async setCount(count) {
      disposeOf(swarm);
      swarm =
        typeof style === 'string'
          ? flakeSwarm(style, count, job, clock)
          : emitterSwarm(count, job, clock, style.particles);
    },
    run: (frames) => runBatch(job, frames, drawFrame, device),
    async picture() {
      if (shown) draw(target);
      const pixels = await renderer.readRenderTargetPixelsAsync(target, 0, 0, width, height);
      // Every row but the last is padded.
      const stride = height > 1 ? (pixels.length - 4 * width) / (height - 1) : 0;
      const image = new ImageData(width, height);
      for (let row = 0; row < height; row++)
        image.data.set(pixels.subarray(row * stride, row * stride + 4 * width), 4 * row * width);
      return image;
    },
    destroy() {
      disposeOf(swarm);
      renderer.dispose();
      device.destroy();
      shown?.remove();
    },
  };
}
