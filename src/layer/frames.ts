// What a host provides for a step, and for each picture that it draws of that step.
import type { Rectangle } from '../core/camera/view.ts';
import type { PassTarget } from '../core/gpu/any-target.ts';
import type { Vec3 } from '../core/math.ts';
import type { Light } from '../core/world.ts';
import type { LayerFrame, Overhead } from './api.ts';
import type { Camera } from './camera.ts';

/** In seconds. A longer step is a hidden tab or a stall, and the snow carries on from where it was. */
export const LONGEST_STEP = 0.25;

/** Colours are the radiance of a matt white surface. */
export interface Daylight {
  toSun: Vec3;
  /** When it faces the sun. */
  sun: Vec3;
  /** From all light that has no position or direction: a colour, or a texture of one texel of four floats. */
  ambient: Vec3 | GPUTexture;
}

/** Linear fog that starts beyond any depth, and no density. See `World.fog` in wgsl/world/world.wgsl. */
export const NO_FOG: Vec3 = [1e9, 2e9, 0];

/** Packs linear or exponential-squared fog as `World.fog`. `unit` is the metres in one of the host's units. */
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
  /** The render target's format, given if it may differ from the one that the snow was made for. */
  target?: PassTarget;
  viewport?: Rectangle;
  /** Nothing is drawn outside it. */
  scissor?: Rectangle;
  /** Given to draw only what is on one side of the host's glass. `distances` holds the metres to the nearest glass. */
  glass?: { distances: GPUTexture; side: 'behind' | 'before' };
  /** True if the target may be transparent, so that the page shows through. */
  isClear?: boolean;
}
