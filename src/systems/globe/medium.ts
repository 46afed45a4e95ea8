// How flakes live in the globe's water.
import bin from 'wgsl:flakes/bin+globe/medium';
import illuminate from 'wgsl:flakes/illuminate+globe/medium';
import near from 'wgsl:flakes/near+globe/medium';
import points from 'wgsl:flakes/points+globe/medium';
import quads from 'wgsl:flakes/quads+globe/medium';
import read from 'wgsl:flakes/read+globe/medium';
import sort from 'wgsl:flakes/sort+globe/medium';
import advance from 'wgsl:globe/advance';
import seed from 'wgsl:globe/seed';
import type { Medium } from '../../snow/flakes/medium.ts';

/** Their sizes. Most are fine dust, since so many large ones would be a fog; one in a hundred is over 6 mm. See `Chunk` in wgsl/flakes/state.wgsl. */
const GLITTER = { smallestDrop: 0.5, halving: 0.7, kept: 0.99985, unitDiameter: 0.00022, dropExponent: 2.1 };

export const WATER: Medium = {
  shaders: { seed, advance, illuminate, bin, sort, near, quads, points, read },
  sizes: GLITTER,
  trueSizeCount: 200_000,
};
