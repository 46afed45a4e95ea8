// The street workload: one three.js scene, drawn bare, with this package's snow, or with flakes of three.js's own.
import * as THREE from 'three/webgpu';
import { openDevice } from '../../core/gpu/device.ts';
import { createThreeSnow } from '../../three/index.ts';
import { FLUTTER, type Job, STEP_SECONDS, VOLUME, WIND, WORKLOADS } from '../workloads.ts';
import { unseenCanvas } from './canvases.ts';
import { type Contender, runBatch } from './contender.ts';
import { buildScene, cameraFor } from './street-scene.ts';
import { heightsOf, streetSwarm } from './street-swarm.ts';
import { Clock } from './three-nodes.ts';
import { disposeOf, type Style, type Swarm } from './three-swarm.ts';

type Stage = [THREE.Renderer, THREE.Scene, THREE.Camera];

interface Weather extends Pick<Contender, 'setCount' | 'destroy'> {
  drawFrame(): void;
}

const clearSky = ([renderer, scene, camera]: Stage): Weather => ({
  setCount: async () => {},
  drawFrame: () => renderer.render(scene, camera),
  destroy() {},
});

/** Only the falling snow is compared, so none lies. */
async function ownSnow(stage: Stage): Promise<Weather> {
  const flakes = { count: 0, diameter: WORKLOADS.street.diameter, volume: VOLUME, flutter: FLUTTER };
  const snow = await createThreeSnow(...stage, { flakes, wind: WIND, ground: { depth: 0, timeLapse: 0 } });
  return {
    setCount: (count) => snow.set({ flakes: { count } }),
    drawFrame: () => snow.render(STEP_SECONDS),
    destroy: () => snow.destroy(),
  };
}

function peerSnow([renderer, scene, camera]: Stage, job: Job, style: Style): Weather {
  const heights = heightsOf(renderer, scene);
  const clock = new Clock();
  let swarm: Swarm | undefined;
  return {
    async setCount(count) {
      disposeOf(swarm);
      swarm = streetSwarm(style, count, job, clock, heights);
      scene.add(swarm.mesh);
    },
    drawFrame() {
      clock.tick();
      if (swarm) renderer.compute(swarm.step);
      renderer.render(scene, camera);
    },
    destroy: () => disposeOf(swarm),
  };
}

export async function startStreet(job: Job, snow: 'none' | 'own' | Style): Promise<Contender> {
  const { device } = await openDevice();
  const canvas = unseenCanvas(job.size);
  const renderer = await new THREE.WebGPURenderer({ device, canvas, alpha: false }).init();
  const stage: Stage = [renderer, buildScene(), cameraFor(job.size)];
  const weather = await (snow === 'none'
    ? clearSky(stage)
    : snow === 'own'
      ? ownSnow(stage)
      : peerSnow(stage, job, snow));
  return {
    setCount: weather.setCount,
    run: (frames) => runBatch(job, frames, weather.drawFrame, device),
    picture: canvas.read,
    destroy() {
      weather.destroy();
      renderer.dispose();
      device.destroy();
    },
  };
}
