// What a host tells of a step, and of each picture that it draws of that step.
import type { Rectangle } from '../core/camera/view.ts';
import type { PassTarget } from '../core/gpu/any-target.ts';
import type { Vec3 } from '../core/math.ts';
import type { Light } from '../core/world.ts';
import type { LayerFrame, Overhead } from './api.ts';
import type { Camera } from './camera.ts';

/** In seconds. A longer step is a hidden tab or a stall, and the snow carries on from where it was. */
export const LONGEST_STEP = 0.25;

/** What matt white gives back. */
export interface Daylight {
  toSun: Vec3;
  /** When it faces the sun. */
  sun: Vec3;
  /** Of all that has no place or direction: a colour, or one texel of four floats. */
  ambient: Vec3 | GPUTexture;
}

/** Depths between which there is no fog. See `World` in wgsl/world/world.wgsl. */
export const NO_FOG: Vec3 = [1e9, 2e9, 0];

/** Fog that thickens between two depths, or as the square of the depth, for a world with so many metres in a unit. */
export function fogOf(fog: LayerFrame['fog'] | null, unit = 1): Vec3 {
  if (!fog) return NO_FOG;
  return 'density' in fog ? [NO_FOG[0], NO_FOG[1], fog.density / unit] : [fog.near * unit, fog.far * unit, 0];
}

export interface HostStep {
  dt: number;
  /** The flakes gather around it. */
  camera: Camera;
  lights: Light[];
  /** Without it, flakes shine by themselves. */
  daylight: Daylight | undefined;
  fog: Vec3;
  overhead: Overhead | undefined;
}

export interface HostPicture extends Pick<LayerFrame, 'color' | 'resolveTarget' | 'depth'> {
  camera: Camera;
  /** Given if it may differ from what the snow was made for. */
  target?: PassTarget;
  viewport?: Rectangle;
  /** Nothing is drawn outside it. */
  scissor?: Rectangle;
  /** Given to draw only what is on one side of the host's glass. The map holds the metres to the nearest. */
  glass?: { distances: GPUTexture; side: 'behind' | 'before' };
  /** True if the page may show through. */
  isClear?: boolean;
}
