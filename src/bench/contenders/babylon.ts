// Babylon.js's GPU particle system, set up as near to the job as its options go. It has no drag or wind
// field, so flakes drift at wind plus fall speed, shaken by its noise, and restart within the volume.
import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import '@babylonjs/core/Engines/WebGPU/Extensions/index.js';
import { WebGPUEngine } from '@babylonjs/core/Engines/webgpuEngine.js';
import { RawTexture } from '@babylonjs/core/Materials/Textures/rawTexture.js';
import { RenderTargetTexture } from '@babylonjs/core/Materials/Textures/renderTargetTexture.js';
import { Color4 } from '@babylonjs/core/Maths/math.color.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import '@babylonjs/core/Particles/computeShaderParticleSystem.js';
import { GPUParticleSystem } from '@babylonjs/core/Particles/gpuParticleSystem.js';
import '@babylonjs/core/Particles/particleSystemComponent.js';
import { Logger } from '@babylonjs/core/Misc/logger.js';
import { Scene } from '@babylonjs/core/scene.js';
import { clamp, radians, randomStream } from '../../core/math.ts';
import { CAMERA, type Job, STEP_SECONDS, VOLUME, WORKLOADS } from '../workloads.ts';
import { type Contender, runBatch } from './contender.ts';
import { fallSpeedOf, MEAN_WIND } from './model.ts';

const TEXTURE_SIDE = 32;
/**
 * In seconds. Babylon.js starts its flakes from only a few thousand positions, so they need this long, with
 * `SCATTER`, to spread out again.
 */
const LIFETIME = [1, 3] as const;
/** In m/s: the random part of a flake's velocity on each axis. */
const SCATTER = 0.7;
/** In seconds. The emitter stands upwind by the distance that flakes drift in this time. */
const MEAN_AGE = 1.1;

/** `texel` is given coordinates from -1 to 1, and returns RGBA bytes. */
function texture(scene: Scene, texel: (x: number, y: number) => number[]): RawTexture {
  const centered = (index: number): number => (2 * index + 1) / TEXTURE_SIDE - 1;
  const texels = Array.from({ length: TEXTURE_SIDE ** 2 }, (_, at) =>
    texel(centered(at % TEXTURE_SIDE), centered(Math.floor(at / TEXTURE_SIDE))),
  );
  return RawTexture.CreateRGBATexture(
    Uint8Array.from(texels.flat()),
    TEXTURE_SIDE,
    TEXTURE_SIDE,
    scene,
    false,
  );
}

function particlesFor(count: number, job: Job, scene: Scene): GPUParticleSystem {
  const system = new GPUParticleSystem('flakes', { capacity: count }, scene);
  const [minSize, maxSize] = WORKLOADS[job.workload].diameter;
  const random = randomStream(1);
  const white = new Color4(1, 1, 1, 1);
  const half = new Vector3(...VOLUME.size).scale(0.5);
  const velocity = (diameter: number, sway: number): Vector3 =>
    new Vector3(MEAN_WIND[0] + sway, sway - fallSpeedOf(diameter), MEAN_WIND[2] + sway);
  system.createBoxEmitter(velocity(minSize, -SCATTER), velocity(maxSize, SCATTER), half.negate(), half);
  return Object.assign(system, {
    emitter: new Vector3(...VOLUME.center).subtract(velocity(maxSize, 0).scale(MEAN_AGE)),
    // A white disc, whose edge fades over one texel.
    particleTexture: texture(scene, (x, y) => [
      255,
      255,
      255,
      255 * clamp(((1 - Math.hypot(x, y)) * TEXTURE_SIDE) / 2 + 0.5, 0, 1),
    ]),
    noiseTexture: texture(scene, () => [255 * random(), 255 * random(), 255 * random(), 255]),
    noiseStrength: new Vector3(1, 1, 1),
    blendMode: GPUParticleSystem.BLENDMODE_STANDARD,
    minSize,
    maxSize,
    color1: white,
    color2: white,
    colorDead: white,
    minLifeTime: LIFETIME[0],
    maxLifeTime: LIFETIME[1],
    updateSpeed: STEP_SECONDS,
    // All are alive, and at mixed ages, before the first frame.
    emitRate: count / STEP_SECONDS,
    preWarmCycles: 14,
    preWarmStepOffset: 20,
  });
}

export async function startBabylon(job: Job): Promise<Contender> {
  const [width, height] = job.size;
  Logger.LogLevels = Logger.ErrorLogLevel;
  const engine = new WebGPUEngine(document.createElement('canvas'), {
    antialias: false,
    powerPreference: 'high-performance',
  });
  await engine.initAsync();
  const scene = new Scene(engine);
  Object.assign(scene, {
    useRightHandedSystem: true,
    useConstantAnimationDeltaTime: true,
    clearColor: new Color4(0, 0, 0, 1),
  });
  const target = new RenderTargetTexture('picture', { width, height }, scene, {
    generateDepthBuffer: false,
    useSRGBBuffer: true,
  });
  const camera = new FreeCamera('camera', new Vector3(...CAMERA.position), scene);
  camera.setTarget(new Vector3(...CAMERA.target));
  Object.assign(camera, { fov: radians(CAMERA.fov), minZ: 0.05, outputRenderTarget: target });
  let system: GPUParticleSystem | undefined;

  const drawFrame = (): void => {
    engine.beginFrame();
    scene.render();
    engine.endFrame();
  };
  return {
    async setCount(count) {
      system?.dispose();
      system = particlesFor(count, job, scene);
      system.start();
      await scene.whenReadyAsync();
    },
    run: (frames) => runBatch(job, frames, drawFrame, engine._device),
    async picture() {
      const pixels = new Uint8ClampedArray((await target.readPixels())?.buffer ?? new ArrayBuffer(0));
      const image = new ImageData(width, height);
      // Its targets are stored bottom row first.
      for (let row = 0; row < height; row++) {
        image.data.set(
          pixels.subarray(4 * row * width, 4 * (row + 1) * width),
          4 * (height - 1 - row) * width,
        );
      }
      return image;
    },
    destroy: () => engine.dispose(),
  };
}
