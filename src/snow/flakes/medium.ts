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
  /** Those that start and move them, and those that are linked with wgsl/flakes/medium.wgsl or a stand-in for it. */
  shaders: Record<
    'seed' | 'advance' | 'illuminate' | 'bin' | 'sort' | 'near' | 'quads' | 'points' | 'read',
    Shader
  >;
  /** True if they may go in a straight line for a tenth of a second, and be advanced by turns. */
  coasts?: true;
  /** Their natural sizes, if not the weather's. */
  sizes?: StructValues;
  /** So many are drawn at those sizes, and fewer are drawn larger. */
  trueSizeCount?: number;
  /** Given if they are not seen in depth: the shader that draws them instead, six vertices each. */
  flat?: Shader;
}

export const AIR: Medium = {
  shaders: { seed, advance, illuminate, bin, sort, near, quads, points, read },
  coasts: true,
};
