// What a host provides for a step, and for each picture that it draws of that step.
import type { Rectangle } from '../core/camera/view.ts';
import type { PassTarget } from '../core/gpu/any-target.ts';
import type { Vec2, Vec3 } from '../core/math.ts';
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

/** Both kinds of fog, in metres. The kind that a host does not use has no effect. */
export interface Fog {
  /** The depths at which linear fog starts and is complete. */
  range: Vec2;
  /** The density of exponential-squared fog. */
  density: number;
}

const NO_FOG: Fog = { range: [1e9, 2e9], density: 0 };

/** `unit` is the metres in one of the host's units. */
export function fogOf(fog: LayerFrame['fog'] | null, unit = 1): Fog {
  if (!fog) return NO_FOG;
  if ('density' in fog) return { ...NO_FOG, density: fog.density / unit };
  return { ...NO_FOG, range: [fog.near * unit, fog.far * unit] };
}

export interface HostStep {
  dt: number;
  /** The flakes gather around it. */
  camera: Camera;
  lights: Light[];
  /** Without it, flakes shine by themselves. */
  daylight: Daylight | undefined;
  fog: Fog;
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
