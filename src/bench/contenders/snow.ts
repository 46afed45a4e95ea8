// This package's own series, through its public API alone.
import { createSnow, type Options, type OptionsPatch, type Snow } from '../../index.ts';
import { type Job, optionsFor, STEP_SECONDS, VOLUME, WORKLOADS } from '../workloads.ts';
import type { Contender } from './contender.ts';
import { unseenCanvas } from './unseen-canvas.ts';

async function start(
  { size }: Job,
  options: OptionsPatch,
  advance: (snow: Snow) => Promise<void>,
  withCount = (count: number): OptionsPatch => ({ flakes: { count } }),
): Promise<Contender> {
  const fixed = { autoplay: false, size, flakes: { ...options.flakes, count: 0 } } as const;
  const snow = await createSnow(unseenCanvas(size), { quality: 'high', ...options, ...fixed });
  return {
    setCount: (count) => snow.set(withCount(count)),
    async run(frames) {
      await Promise.all(Array.from({ length: frames }, () => advance(snow)));
      const { gpuMs, passes } = snow.stats;
      return gpuMs && passes ? { gpuMs, passes } : undefined;
    },
    picture: () => snow.capture(),
    gpuBytes: () => snow.stats.gpuBytes,
    destroy: () => snow.destroy(),
  };
}

const drawFrame = (snow: Snow): Promise<void> => snow.frame(STEP_SECONDS);

export function startPath(job: Job, draw: Options['flakes']['draw']): Promise<Contender> {
  const options = optionsFor(job);
  return start(job, { ...options, flakes: { ...options.flakes, draw } }, drawFrame);
}

export async function startSimulation(job: Job): Promise<Contender> {
  return { ...(await start(job, optionsFor(job), (snow) => snow.step(STEP_SECONDS))), picture: undefined };
}

/** One emitter that keeps the workload's volume full of alpha particles, which are ordered every frame. */
export function startEmitter(job: Job): Promise<Contender> {
  const [x, y, z] = VOLUME.size;
  const shape = { shape: 'box', position: VOLUME.center, extent: [x / 2, y / 2, z / 2] } as const;
  const look = { size: WORKLOADS[job.workload].diameter, lifetime: [1, 3], fadeIn: 0, wind: 1 } as const;
  return start(job, optionsFor(job), drawFrame, (count) => ({
    emitters: [{ ...shape, ...look, capacity: count, burst: count, burstEvery: STEP_SECONDS, rate: 0 }],
  }));
}

/** A whole scene with its own defaults, whatever the workload. Multisampling would swamp a software adapter. */
export function startScene(job: Job, scene: Options['scene']): Promise<Contender> {
  return start(job, { scene, quality: 'medium' }, drawFrame);
}
