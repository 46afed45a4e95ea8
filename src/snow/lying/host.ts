// All that lying snow asks of a host: where its meshes are, and their heights drawn from above.
import STEEPEST_SURFACE from 'wgsl-const:lying/mapping/STEEPEST_SURFACE';
import WALL_FOOT from 'wgsl-const:lying/mapping/WALL_FOOT';
import WALL_NORMAL from 'wgsl-const:lying/mapping/WALL_NORMAL';
import type { Vec2, Vec3 } from '../../core/math.ts';
import type { Area } from '../../core/window.ts';
import type { Box } from './box.ts';
import type { Plane } from './frustum.ts';

/**
 * Which faces a map of heights shows. A surface is a face that is turned up, is no steeper than `STEEPEST_SURFACE`, and
 * is not foliage. The back of a two-sided face counts only as the top.
 *
 * - `top`, `lowest`: the highest surface and the lowest. The height is negative for one that stays bare.
 * - `steep`: as `top`, with steep faces and foliage.
 * - `under`: the highest surface that is less than `clearance` above the height in the first layer of `HeightMaps`.
 * - `cover`: the highest face of any kind. The height is negative for foliage.
 * - `underside`: the lowest face of any kind.
 * - `walls`: the feet of steep faces, up to `WALL_FOOT` above the last layer. They lean inward, to be `wallWidth` wide.
 */
export type Faces = 'top' | 'steep' | 'under' | 'lowest' | 'cover' | 'underside' | 'walls';

/** These are explained in wgsl/lying/mapping.wgsl. */
export { STEEPEST_SURFACE, WALL_FOOT, WALL_NORMAL };
/** In metres. What stays bare counts as so much higher, so that a road wins over the ground that it lies on. */
export const BARE_LIFT = 0.01;

/** A map to draw. A texel holds metres above `base`, or 0 where there is nothing. Its first row is at −z. */
export interface HeightView {
  faces: Faces;
  /** The [x, z] of its corner, and the side of a texel, in metres. */
  corner: Vec2;
  texel: number;
  /** How many texels are wanted along x and z. */
  texels: Vec2;
  /** Nothing outside these heights is drawn. */
  base: number;
  ceiling: number;
  /** In metres, for `under`. It may be negative. */
  clearance?: number;
  /** In metres, for `walls`. */
  wallWidth?: number;
  /** An oblique projection: a point is shifted by minus this [x, z] for each metre that it is above `base`. */
  slant?: Vec2;
}

/** Some of a host's meshes. */
export interface Selection {
  bounds: Box;
  /** Submits the drawing. The texture is `r32float`, can be copied from, and may be reused by the next call. */
  draw(view: HeightView): GPUTexture;
}

export interface Surfaces {
  /** The meshes that reach into an area, except those that are less than `narrowest` metres wide. */
  within(area: Area, narrowest: number): Selection | undefined;
}

/** Something rigid that moves, and takes its snow along. */
export interface Carrier {
  /** Changes whenever its shape does. */
  readonly version: number;
  /** Where it is now, as a column-major matrix. */
  readonly worldFromOwn: ArrayLike<number>;
  readonly bounds: Box;
  /** Metres from where it is to where it was when the snow fell on it. */
  readonly toHome: Vec3;
  /** Its meshes, as they stand now. */
  select(): Selection | undefined;
}

/** How much snow lies, in metres. */
export interface Snowiness {
  /** In the open. */
  depth: number;
  /** The most that any drift rises above that. */
  drifted: number;
}

/** Where detail is wanted. */
export interface Viewer {
  focus: Vec3;
  /** The side planes of the view frustum, in world space. */
  sides: Plane[];
  /** For an orthographic view, about how many metres it spans. Else 0. */
  span: number;
  /** The pixels that a radian spans in the middle of the picture. */
  focalPixels: number;
  /** True for grids of half the side, which have a quarter of the triangles. */
  isCoarse?: boolean;
}
