// The street workload: one three.js scene, drawn bare, with this package's snow, or with flakes of three.js's own.
import * as THREE from 'three/webgpu';
import { openDevice } from '../../core/gpu/device.ts';
import type { Vec2 } from '../../core/math.ts';
import { createThreeSnow } from '../../three/index.ts';
import { FLUTTER, type Job, STEP_SECONDS, VOLUME, WIND, WORKLOADS } from '../workloads.ts';
import { unseenCanvas } from './canvases.ts';
import { type Contender, runBatch } from './contender.ts';
import { buildScene, cameraFor } from './street-scene.ts';
import { heightsOf, streetSwarm } from './street-swarm.ts';
import { Clock } from './three-nodes.ts';
import { type DrawStyle, disposeOf, type Swarm } from './three-swarm.ts';

interface Stage {
  renderer: THREE.Renderer;
  scene: THREE.Scene;
  camera: THREE.Camera;
}

/** Draws the street with one kind of snow, or with none. */
interface Weather extends Pick<Contender, 'setCount' | 'destroy'> {
  drawFrame(): void;
}

const clearSky = ({ renderer, scene, camera }: Stage): Weather => ({
  setCount: async () => {},
  drawFrame: () => renderer.render(scene, camera),
  destroy() {},
});

/** This package's snow. Only falling snow is compared, so the snow cover is turned off. */
async function ownSnow({ renderer, scene, camera }: Stage): Promise<Weather> {
  const flakes = { count: 0, diameter: WORKLOADS.street.diameter, volume: VOLUME, flutter: FLUTTER };
  const snow = await createThreeSnow(renderer, scene, camera, {
    flakes,
    wind: WIND,
    ground: { depth: 0, timeLapse: 0 },
  });
  return {
    setCount: (count) => snow.set({ flakes: { count } }),
    drawFrame: () => snow.render(STEP_SECONDS),
    destroy: () => snow.destroy(),
  };
}

function peerSnow({ renderer, scene, camera }: Stage, job: Job, style: DrawStyle): Weather {
  const heights = heightsOf(renderer, scene);
  const clock = new Clock();
  let swarm: Swarm | undefined;
  return {
    async setCount(count) {
      disposeOf(swarm);
      swarm = streetSwarm(style, count, job, clock, heights);
    },
    drawFrame() {
      clock.tick();
      if (!swarm) return;
      renderer.compute(swarm.step);
      scene.add(swarm.mesh);
      renderer.render(scene, camera);
      scene.remove(swarm.mesh);
    },
    destroy: () => disposeOf(swarm),
  };
}

interface Street {
  device: GPUDevice;
  canvas: ReturnType<typeof unseenCanvas>;
  stage: Stage;
}

async function buildStreet(size: Vec2): Promise<Street> {
  const { device } = await openDevice();
  const canvas = unseenCanvas(size);
  const renderer = await new THREE.WebGPURenderer({ device, canvas, alpha: false }).init();
  return { device, canvas, stage: { renderer, scene: buildScene(), camera: cameraFor(size) } };
}

/**
 * Series that run side by side share one renderer. A software adapter may draw the same scene 1.5 times as fast on
 * one device as on another, which would swamp the time that snow adds.
 */
const streets = new Map<string, { street: Promise<Street>; users: number }>();

async function borrowStreet(size: Vec2): Promise<Street & { giveBack(): void }> {
  const key = String(size);
  const shared = streets.get(key) ?? { street: buildStreet(size), users: 0 };
  streets.set(key, shared);
  shared.users++;
  const street = await shared.street.catch((error) => {
    streets.delete(key);
    throw error;
  });
  const giveBack = (): void => {
    if (--shared.users > 0) return;
    streets.delete(key);
    street.stage.renderer.dispose();
    street.device.destroy();
  };
  return { ...street, giveBack };
}

async function weatherOf(stage: Stage, job: Job, snow: 'none' | 'own' | DrawStyle): Promise<Weather> {
  if (snow === 'none') return clearSky(stage);
  return snow === 'own' ? ownSnow(stage) : peerSnow(stage, job, snow);
}

export async function startStreet(job: Job, snow: 'none' | 'own' | DrawStyle): Promise<Contender> {
  const { device, canvas, stage, giveBack } = await borrowStreet(job.size);
  const weather = await weatherOf(stage, job, snow).catch((error) => {
    giveBack();
    throw error;
  });
  return {
    setCount: weather.setCount,
    run: (frames) => runBatch(job, frames, weather.drawFrame, device),
    picture() {
      // Another series may have drawn on the canvas since.
      weather.drawFrame();
      return canvas.read();
    },
    destroy() {
      weather.destroy();
      giveBack();
    },
  };
}
