// Works out one cascade of exposure from two maps of a scene, as wgsl/lying/expose.wgsl leaves it for the coat.
import * as THREE from 'three/webgpu';
import { GRID_SIDE } from '../../snow/lying/grid.ts';
import { SHARE_STEPS } from '../shading/exposure.ts';
import type { Float, Vec2Node, Vec3Node, Vec4Node } from '../shading/nodes.ts';
import type { Program } from './dialect.ts';

export const TEXELS_PER_CELL = 3;
export const MAP_SIDE = GRID_SIDE * TEXELS_PER_CELL;
/** These are explained in wgsl/lying/bands.wgsl and shade.wgsl. */
const BAND_RADII = [0.5, 1.1, 1.9] as const;
const LEAST_RADIUS = 0.4;
const CONE_SLOPE = 0.28;
const FOLIAGE_COVER = 0.6;
/** Something is cover if it is so many metres above a point, and so much more for each metre aside: a slope is none. */
export const HEADROOM = 0.2;
const COVER_SLOPE = 0.5;
const TAPS = 64;
const GOLDEN_ANGLE = 2.399_963;
/** In metres below the ceiling: where there is nothing. */
const NOTHING = 1e6;

/** The maps hold metres below `ceiling`, or 0. In `tops`, foliage is negative. `texel` is in metres too. */
export interface Maps {
  tops: THREE.Texture;
  unders: THREE.Texture;
  ceiling: Float;
  texel: Float;
}

function dropIn(map: THREE.Texture, at: Vec2Node): Float {
  const { textureLoad, ivec2 } = THREE.TSL;
  const drop = textureLoad(map, ivec2(at.clamp(0, MAP_SIDE - 1))).r.toVar();
  return drop.equal(0).select(NOTHING, drop).toVar();
}

/** The shares of the three bands in a cover that is so many metres overhead and aside. */
function coverOf(overhead: Float, aside: Float): Vec3Node {
  const { vec2, vec3, float } = THREE.TSL;
  const [near, middle, far] = BAND_RADII;
  const radius = overhead.mul(CONE_SLOPE).add(LEAST_RADIUS);
  const beyond = vec2(radius)
    .sub(vec2(near, middle))
    .div(vec2(middle - near, far - middle))
    .saturate()
    .toVar();
  const isCover = float(overhead.greaterThan(aside.mul(COVER_SLOPE).add(HEADROOM)));
  return vec3(beyond.x.oneMinus(), beyond.x.sub(beyond.y), beyond.y).mul(isCover);
}

/** The shares of the snowfall that reach two surfaces. Taps lie on a spiral, closer together near its middle. */
function exposuresAt({ tops, texel }: Maps, at: Vec2Node, drops: Vec2Node): Vec2Node {
  const { Loop, float, vec2, vec3 } = THREE.TSL;
  const [onTop, onUnder, weights] = [vec3(0).toVar(), vec3(0).toVar(), vec3(0).toVar()];
  Loop(TAPS, ({ i }) => {
    const aside = float(i)
      .add(0.5)
      .mul(BAND_RADII[2] / TAPS)
      .toVar();
    const angle = float(i).mul(GOLDEN_ANGLE);
    const drop = dropIn(tops, at.add(vec2(angle.cos(), angle.sin()).mul(aside.div(texel))));
    const weight = vec3(aside)
      .div(vec3(...BAND_RADII))
      .pow2()
      .oneMinus()
      .saturate()
      .pow2()
      .mul(aside)
      .toVar();
    const blocked = weight.mul(drop.lessThan(0).select(FOLIAGE_COVER, 1)).toVar();
    onTop.addAssign(coverOf(drops.x.sub(drop.abs()), aside).mul(blocked));
    onUnder.addAssign(coverOf(drops.y.sub(drop.abs()), aside).mul(blocked));
    weights.addAssign(weight);
  });
  return vec2(onTop.div(weights).dot(vec3(1)), onUnder.div(weights).dot(vec3(1)))
    .oneMinus()
    .saturate();
}

/** A `Column` of wgsl/lying/column.wgsl. All that is under the top has the exposure of the first surface there. */
function columnAt(maps: Maps, cell: Vec2Node): Vec4Node {
  const { vec2, vec4, float } = THREE.TSL;
  const at = cell.floor().add(0.5).mul(TEXELS_PER_CELL).toVar();
  const top = dropIn(maps.tops, at).abs().toVar();
  const under = dropIn(maps.unders, at);
  const drops = vec2(top, under.equal(NOTHING).select(top, under)).toVar();
  const shares = exposuresAt(maps, at, drops).max(float(top.equal(NOTHING)));
  const steps = shares
    .mul(SHARE_STEPS - 1)
    .round()
    .toVar();
  const lower = steps.y.mul(SHARE_STEPS);
  return vec4(maps.ceiling.sub(drops.x), maps.ceiling.sub(drops.y), steps.x.add(lower), steps.y.add(lower));
}

/** Its mesh is a square from −1 to 1. */
export function shelterProgram(maps: Maps): Program {
  const { vec4, vec2 } = THREE.TSL;
  return {
    isShown: false,
    vertex: ({ position, viewFromModel }) => {
      const cell = position.xy.mul(vec2(0.5, -0.5)).add(0.5).mul(GRID_SIDE);
      return [viewFromModel.mul(vec4(position, 1)).xyz, vec4(cell, 0, 0), vec4(0)];
    },
    fragment: (first) => columnAt(maps, first.xy),
  };
}
