// How flakes live in the globe's water.
import advance from 'wgsl:globe/advance';
import seed from 'wgsl:globe/seed';
import type { Medium } from '../flakes/simulation.ts';

/** Most are fine dust, or so many would be a fog; one in a hundred is over 6 mm. See `Population` in wgsl/flakes/state.wgsl. */
const GLITTER = { smallestDrop: 0.5, halving: 0.7, kept: 0.99985, unitDiameter: 0.00022, dropExponent: 2.1 };

export const WATER: Medium = { seed, advance, sizes: GLITTER, inGlobe: true };
