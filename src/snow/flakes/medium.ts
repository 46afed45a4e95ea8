import advance from 'wgsl:flakes/advance';
import bin from 'wgsl:flakes/bin';
import illuminate from 'wgsl:flakes/illuminate';
import near from 'wgsl:flakes/near';
import points from 'wgsl:flakes/points';
import quads from 'wgsl:flakes/quads';
import read from 'wgsl:flakes/read';
import seed from 'wgsl:flakes/seed';
import sort from 'wgsl:flakes/sort';
import type { Shader } from '../../core/gpu/reflection.ts';
import type { StructValues } from '../../core/gpu/structs.ts';

/** What flakes move in. */
export interface Medium {
  /**
   * `seed` and `advance` start and move flakes. The others are linked with wgsl/flakes/medium.wgsl, or with the
   * medium's replacement for it.
   */
  shaders: Record<
    'seed' | 'advance' | 'illuminate' | 'bin' | 'sort' | 'near' | 'quads' | 'points' | 'read',
    Shader
  >;
  /** True if flakes may go in a straight line for a tenth of a second, so that slices can be advanced in turns. */
  coasts?: true;
  /** Replaces the weather's size distribution: fields of `Chunk` in wgsl/flakes/state.wgsl. */
  sizes?: StructValues;
  /** At this count or more, flakes are drawn at their true size. Fewer are drawn larger. */
  trueSizeCount?: number;
  /** Given for flakes in screen space: the shader that draws them instead, with six vertices each. */
  flat?: Shader;
}

export const AIR: Medium = {
  shaders: { seed, advance, illuminate, bin, sort, near, quads, points, read },
  coasts: true,
};
