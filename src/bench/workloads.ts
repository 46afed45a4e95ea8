import type { Vec2, Vec3 } from '../core/math.ts';
import type { OptionsPatch } from '../index.ts';

/** Each has its usual count of flakes, and their range of diameters in metres. */
export const WORKLOADS = {
  /** Bound by the number of flakes. */
  distant: { count: 500_000, diameter: [0.002, 0.02] },
  /** Bound by fill rate. */
  close: { count: 20_000, diameter: [0.1, 0.3] },
  /** Lit by lamps and stopped by roofs, in a three.js scene. */
  street: { count: 500_000, diameter: [0.002, 0.02] },
} as const;

export type WorkloadName = keyof typeof WORKLOADS;

export const DEFAULT_SIZE: Vec2 = [1280, 720];
export const STEP_SECONDS = 1 / 60;

/** What all workloads share. */
export const CAMERA = { position: [0, 0, 0], target: [0, 0, -20], fov: 60 } as const;
export const VOLUME: { center: Vec3; size: Vec3 } = { center: [0, 0, -20], size: [40, 20, 40] };
export const WIND = { speed: 2, direction: 20, gust: 0.5, turbulence: 0.5 };
export const FLUTTER = 0.5;

/** What every contender is asked to draw. */
export interface Job {
  workload: WorkloadName;
  size: Vec2;
  /** True to draw on a canvas in the page, one frame for each `requestAnimationFrame`. */
  shown?: true;
}

export function optionsFor({ workload }: Job): OptionsPatch {
  const flakes = { diameter: WORKLOADS[workload].diameter, volume: VOLUME, flutter: FLUTTER };
  return { scene: 'flakes', camera: CAMERA, wind: WIND, flakes };
}
