import type { Options } from '../index.ts';
import type { Contender } from './contenders/contender.ts';
import type { ParticleLook } from './contenders/model.ts';
import type { DrawStyle } from './contenders/three-swarm.ts';
import type { Job } from './workloads.ts';

/** One line of a chart: a contender, and what the sweep needs to know of it. */
interface Series {
  label: string;
  /** For another library: the series whose job it does. */
  peerOf?: 'hybrid' | 'hybrid-shown' | 'emitter' | 'tinted' | 'additive';
  /** The runner measures it only when it is named. */
  optional?: true;
  /** It draws on a canvas in the page, and its single frames are timed too. */
  shown?: true;
  /** A whole scene or an emitter, which does another job than the workload's. */
  scene?: true;
  /** It moves the flakes, or only their bytes, and draws none. */
  drawsNothing?: true;
  /** The most flakes that it can hold on a device with default limits. */
  most: number;
  /** GPU and CPU memory for each flake, roughly. */
  bytesEach: number;
  start(job: Job): Promise<Contender>;
  /**
   * If it takes part in the street workload: whether it draws no snow, this package's, or three.js flakes in
   * some style.
   */
  inStreet?: 'none' | 'own' | DrawStyle;
}

/** A series of this package's. */
const own = (
  label: string,
  start: (snow: typeof import('./contenders/snow.ts'), job: Job) => Promise<Contender>,
): Series => ({
  label,
  most: 50_000_000,
  bytesEach: 24,
  start: async (job) => start(await import('./contenders/snow.ts'), job),
});

const scene = (name: Options['scene']): Series => ({
  ...own(`${name} scene`, (snow, job) => snow.startScene(job, name)),
  scene: true,
});

const three = (
  label: string,
  style: DrawStyle | { particles: ParticleLook },
  extra?: Partial<Job>,
): Series => ({
  label,
  peerOf: 'hybrid',
  most: 8_000_000,
  bytesEach: 112,
  start: async (job) => (await import('./contenders/three.ts')).startThree({ ...job, ...extra }, style),
});

const emitter = (label: string, look: ParticleLook): Series => ({
  ...own(label, (snow, job) => snow.startEmitter(job, look)),
  scene: true,
  optional: true,
  most: 4_000_000,
  bytesEach: 45,
});

const threeEmitter = (label: string, particles: ParticleLook, peerOf: Series['peerOf']): Series => ({
  ...three(label, { particles }),
  peerOf,
  scene: true,
  optional: true,
});

/** Everything that can be measured, in the order of charts' legends. Each loads only when it is asked for. */
const CATALOG = {
  hybrid: { ...own('hybrid', (snow, job) => snow.startPath(job, 'hybrid')), inStreet: 'own' },
  quads: own('quads', (snow, job) => snow.startPath(job, 'quads')),
  points: own('points', (snow, job) => snow.startPath(job, 'points')),
  simulation: { ...own('simulation alone', (snow, job) => snow.startSimulation(job)), drawsNothing: true },
  limit: {
    label: 'limit: read and write',
    drawsNothing: true,
    most: 5_500_000,
    bytesEach: 24,
    start: async () => (await import('./contenders/limit.ts')).startLimit(),
  },
  cpu: {
    label: 'CPU loop',
    most: 8_000_000,
    bytesEach: 96,
    start: async (job) => (await import('./contenders/cpu.ts')).startCpu(job),
  },
  snowfall: scene('snowfall'),
  field: scene('field'),
  globe: scene('globe'),
  emitter: emitter('one emitter', 'white'),
  'three-instanced': three('three.js, instanced', 'instanced'),
  'three-pulled': { ...three('three.js, pulled quads', 'quads'), inStreet: 'quads' },
  'three-triangles': { ...three('three.js, pulled triangles', 'triangles'), inStreet: 'triangles' },
  babylon: {
    label: 'Babylon.js',
    peerOf: 'hybrid',
    most: 1_000_000,
    bytesEach: 400,
    start: async (job) => (await import('./contenders/babylon.ts')).startBabylon(job),
  },
  'three-emitter': threeEmitter('three.js, an unordered emitter', 'white', 'emitter'),
  'hybrid-shown': {
    ...own('hybrid on a canvas', (snow, job) => snow.startPath({ ...job, shown: true }, 'hybrid')),
    shown: true,
    optional: true,
  },
  'three-shown': {
    ...three('three.js on a canvas', 'triangles', { shown: true }),
    peerOf: 'hybrid-shown',
    shown: true,
    optional: true,
  },
  tinted: emitter('an emitter of one colour', 'tinted'),
  'three-tinted': threeEmitter('three.js, an emitter of one colour', 'tinted', 'tinted'),
  additive: emitter('an additive emitter', 'additive'),
  'three-additive': threeEmitter('three.js, an additive emitter', 'additive', 'additive'),
  bare: {
    label: 'the street with no snow',
    most: 50_000_000,
    bytesEach: 0,
    inStreet: 'none',
    start: () => Promise.reject(new Error('it takes part only in the street workload')),
  },
} satisfies Record<string, Series>;

export type SeriesName = keyof typeof CATALOG;

export const SERIES: Record<SeriesName, Series> = CATALOG;

export const SERIES_NAMES = Object.keys(SERIES) as SeriesName[];

/** Saved results may name a series that this version does not have. */
export function seriesOf(name: string): Series | undefined {
  return Object.hasOwn(SERIES, name) ? SERIES[name as SeriesName] : undefined;
}

export const labelOf = (name: string): string => seriesOf(name)?.label ?? name;

export const takesPart = (name: SeriesName, workload: Job['workload']): boolean =>
  workload === 'street' ? SERIES[name].inStreet !== undefined : name !== 'bare';

export async function startSeries(name: SeriesName, job: Job): Promise<Contender> {
  const { start, inStreet } = SERIES[name];
  if (job.workload !== 'street') return start(job);
  if (!inStreet) throw new Error('it takes no part in the street workload');
  return (await import('./contenders/street.ts')).startStreet(job, inStreet);
}
