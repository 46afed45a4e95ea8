// This package's own series, through its public API alone.
import { createSnow, type Options, type OptionsPatch, type Snow } from '../../index.ts';
import { type Job, optionsFor, STEP_SECONDS } from '../workloads.ts';
import { shownCanvas, unseenCanvas } from './canvases.ts';
import { type Contender, runBatch } from './contender.ts';
import { emitterOf, type ParticleLook } from './model.ts';

async function start(
  job: Job,
  options: OptionsPatch,
  advance: (snow: Snow) => Promise<void>,
  withCount = (count: number): OptionsPatch => ({ flakes: { count } }),
): Promise<Contender> {
  const { size } = job;
  const shown = job.shown && shownCanvas(size);
  const fixed = { autoplay: false, size, flakes: { ...options.flakes, count: 0 } } as const;
  const snow = await createSnow(shown ?? unseenCanvas(size), { quality: 'high', ...options, ...fixed });
  return {
    setCount: (count) => snow.set(withCount(count)),
    async run(frames) {
      await runBatch(job, frames, () => advance(snow));
      const { gpuMs, passes } = snow.stats;
      return gpuMs && passes ? { gpuMs, passes } : undefined;
    },
    picture: () => snow.capture(),
    gpuBytes: () => snow.stats.gpuBytes,
    destroy() {
      snow.destroy();
      shown?.remove();
    },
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

export function startEmitter(job: Job, look: ParticleLook): Promise<Contender> {
  return start(job, optionsFor(job), drawFrame, (count) => ({
    emitters: [{ ...emitterOf(job, look), capacity: count, burst: count, burstEvery: STEP_SECONDS, rate: 0 }],
  }));
}

/** A whole scene with its own defaults, whatever the workload. Multisampling would swamp a software adapter. */
export function startScene(job: Job, scene: Options['scene']): Promise<Contender> {
  return start(job, { scene, quality: 'medium' }, drawFrame);
}
