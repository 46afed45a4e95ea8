// The lights, bodies and meshes through which objects affect the snow: see wgsl/world/world.wgsl. Positions are in world metres.
import type { Placement } from './geometry.ts';
import { normalize, radians, scale, type Vec3 } from './math.ts';

/** The parts of the world that a scene has. Its shaders are compiled without the others. */
export type Features = Partial<
  Record<
    `HAS_${'LIGHTS' | 'TERRAIN' | 'MESHES' | 'MOVERS' | 'SCENERY' | 'HEAT' | 'LENS'}` | 'WINDLESS',
    boolean
  >
>;

/** The radiance of a white, level surface under the noon sun, in our own scenes. A light of intensity 1 matches it. */
export const NOON = 1.2;

export interface Light {
  position: Vec3;
  /** The radiance of a white surface that faces it from 1 m, ignoring `radius`. */
  color: Vec3;
  /** Within this range it hardly falls off. */
  radius: number;
  /** For a spot light: its axis, and the degrees from that at which it starts to fade and is gone. */
  cone?: { axis: Vec3; inner: number; outer: number };
  /** The share that has no direction and no shadow. */
  fill: number;
  /** For a host's light: it falls off with the distance to this power. */
  decay?: number;
  /** For a host's light: the distance at which it ends, or 0 for none. */
  reach?: number;
  /** Set it only for a light that stands still: its shadow map is drawn again whenever it moves. */
  castsShadows?: boolean;
}

/** A capsule from `start` to `end`, or a sphere if it has no `end`. */
export interface Body {
  start: Vec3;
  end?: Vec3;
  radius: number;
  /** From 0 to 1: how much of the sky it hides. With none, it has no wake either. */
  opacity: number;
  velocity?: Vec3;
  /** From 0 to 1. */
  heat?: number;
}

/** Triangles of wgsl/meshes/mesh.wgsl's vertices, all within `radius` of their origin. */
export interface Shape {
  vertices: GPUBuffer;
  indices: GPUBuffer;
  firstIndex: number;
  indexCount: number;
  baseVertex: number;
  radius: number;
  /** A texture whose clear parts are holes. */
  albedo?: GPUTexture;
}

/** Copies of a shape that cast shadows and stop snow. */
export interface Cast {
  shape: Shape;
  /** The same in fewer triangles. */
  coarse?: Shape;
  placements: readonly Placement[];
}

/** Meshes that stay where they are, and whose maps are kept. */
export interface FixedMeshes {
  /** Changes whenever they do. */
  version: string;
  /** For a map whose texels are so many metres wide. */
  casts(texel: number): Cast[];
}

/** One thing's share of the world in one frame. */
export interface Prop {
  lights?: Light[];
  bodies?: Body[];
  /** A sphere that refracts. A world has at most one. */
  lens?: { center: Vec3; radius: number; index: number };
  fixed?: FixedMeshes;
  /** Meshes that are drawn anew in every frame. They share one small map, so they should be close together. */
  moving?: Cast[];
}

/** A cone as glTF's `KHR_lights_punctual` has it: the light along a unit ray is (axis · ray + coneOffset)², from 0 to 1. */
export function coneOf(cone: Light['cone']): { axis: Vec3; coneOffset: number } {
  if (!cone) return { axis: [0, 0, 0], coneOffset: 1 };
  const [inner, outer] = [Math.cos(radians(cone.inner)), Math.cos(radians(cone.outer))];
  return { axis: scale(normalize(cone.axis), 1 / (inner - outer)), coneOffset: -outer / (inner - outer) };
}
