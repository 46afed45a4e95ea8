// Computes one cascade of exposure from two depth maps of the scene, in the format that wgsl/lying/expose.wgsl writes.
import SHARE_STEPS from 'wgsl-const:lying/column/SHARE_STEPS';
import FOLIAGE_COVER from 'wgsl-const:lying/shade/FOLIAGE_COVER';
import * as THREE from 'three/webgpu';
import { GRID_SIDE } from '../../snow/lying/grid.ts';
import type { Float, Vec2Node, Vec3Node, Vec4Node } from '../shading/nodes.ts';
import type { Program } from './dialect.ts';

export const TEXELS_PER_CELL = 3;
export const MAP_SIDE = GRID_SIDE * TEXELS_PER_CELL;
/** In metres. Higher cover spreads its shelter more widely, so it is sorted into three bands, each with its blur radius. */
const BAND_RADII = [0.5, 1.1, 1.9] as const;
/** A cover's radius in metres is the first plus the second times its height. All three repeat wgsl/lying/bands.wgsl. */
const LEAST_RADIUS = 0.4;
const CONE_SLOPE = 0.28;
/** Cover must be this many metres above a point, plus `COVER_SLOPE` for each metre aside, so that a hillside is none. */
export const HEADROOM = 0.2;
const COVER_SLOPE = 0.5;
const TAPS = 64;
const GOLDEN_ANGLE = 2.399_963;
/** The depth, in metres below the ceiling, that stands for an empty texel. */
const NOTHING = 1e6;

/** The maps hold depths in metres below `ceiling`, or 0 if empty. In `tops`, foliage is negative. `texel` is in metres too. */
export interface Maps {
  tops: THREE.Texture;
  unders: THREE.Texture;
  ceiling: Float;
  texel: Float;
}

function depthIn(map: THREE.Texture, at: Vec2Node): Float {
  const { textureLoad, ivec2 } = THREE.TSL;
  const depth = textureLoad(map, ivec2(at.clamp(0, MAP_SIDE - 1))).r.toVar();
  return depth.equal(0).select(NOTHING, depth).toVar();
}

/** As `bandsOf` in wgsl/lying/bands.wgsl: each band's weight for something `overhead` and `aside` metres away, if it is cover. */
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

/** The shares of the snowfall that reach surfaces at two depths. Taps lie on a spiral, closer together near its middle. */
function exposuresAt({ tops, texel }: Maps, at: Vec2Node, depths: Vec2Node): Vec2Node {
  const { Loop, float, vec2, vec3 } = THREE.TSL;
  const onTop = vec3(0).toVar();
  const onUnder = vec3(0).toVar();
  const weights = vec3(0).toVar();
  Loop(TAPS, ({ i }) => {
    const tap = float(i).add(0.5);
    const aside = tap.mul(BAND_RADII[2] / TAPS).toVar();
    const angle = float(i).mul(GOLDEN_ANGLE);
    const depth = depthIn(tops, at.add(vec2(angle.cos(), angle.sin()).mul(aside.div(texel))));
    // A (1 − r²)² kernel for each band, times the area that the tap stands for.
    const r = vec3(aside).div(vec3(...BAND_RADII));
    const weight = r.pow2().oneMinus().saturate().pow2().mul(aside).toVar();
    const blocked = weight.mul(depth.lessThan(0).select(FOLIAGE_COVER, 1)).toVar();
    onTop.addAssign(coverOf(depths.x.sub(depth.abs()), aside).mul(blocked));
    onUnder.addAssign(coverOf(depths.y.sub(depth.abs()), aside).mul(blocked));
    weights.addAssign(weight);
  });
  return vec2(onTop.div(weights).dot(vec3(1)), onUnder.div(weights).dot(vec3(1)))
    .oneMinus()
    .saturate();
}

/** As `packColumn` in wgsl/lying/column.wgsl. The second surface's exposure also stands for the lowest's, and for its sky. */
function columnAt(maps: Maps, cell: Vec2Node): Vec4Node {
  const { vec2, vec4, float } = THREE.TSL;
  const at = cell.floor().add(0.5).mul(TEXELS_PER_CELL).toVar();
  const top = depthIn(maps.tops, at).abs().toVar();
  const under = depthIn(maps.unders, at);
  const depths = vec2(top, under.equal(NOTHING).select(top, under)).toVar();
  const shares = exposuresAt(maps, at, depths).max(float(top.equal(NOTHING)));
  const steps = shares
    .mul(SHARE_STEPS - 1)
    .round()
    .toVar();
  const lower = steps.y.mul(SHARE_STEPS);
  return vec4(maps.ceiling.sub(depths.x), maps.ceiling.sub(depths.y), steps.x.add(lower), steps.y.add(lower));
}

/** Its mesh is a square from −1 to 1. */
export function shelterProgram(maps: Maps): Program {
  const { vec4, vec2 } = THREE.TSL;
  return {
    writesColor: false,
    vertex: ({ position, viewFromModel }) => {
      const cell = position.xy.mul(vec2(0.5, -0.5)).add(0.5).mul(GRID_SIDE);
      return [viewFromModel.mul(vec4(position, 1)).xyz, vec4(cell, 0, 0), vec4(0)];
    },
    fragment: (first) => columnAt(maps, first.xy),
  };
}
