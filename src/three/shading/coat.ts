// Snow in the shading of a host's own surfaces, on any renderer.
import * as THREE from 'three/webgpu';
import { openAtPoint } from './exposure.ts';
import type { SnowInputs } from './inputs.ts';
import { lookAt } from './look.ts';
import { type Float, ramp, type Vec3Node } from './nodes.ts';
import type { Lighted } from './snowy.ts';

/** A spray of leaves is drawn as one card, but holds snow even if that is steep: so its normal counts as this much higher. */
const FOLIAGE_LIFT = 0.7;
/** And as no higher than this, which leaves some leaves bare. */
const LEAFY_UPWARD = 0.55;
/** A wall's exposure is read so many metres before it. It is a wall between these upward parts of its normal. */
const WALL_CLEARANCE = 0.4;
const WALLS = [0.45, 0.3] as const;
/** Plaster is whole where one over this share of the snowfall gets to. */
const PLASTER_GAIN = 1.6;

export interface Fragment {
  /** Where it was when the snow fell on it, in metres with y up, and how it was turned then. */
  point: Vec3Node;
  normalAtHome: Vec3Node;
  /** In the host's world, as it is turned now. */
  normal: Vec3Node;
  /** The way to the camera, in metres. */
  eye: Vec3Node;
  /** 1 if it has not moved, and else 0. */
  isStill: Float;
}

export function coatOn(inputs: SnowInputs, fragment: Fragment, isLeafy: boolean): Lighted {
  const { vec3 } = THREE.TSL;
  const { point, eye } = fragment;
  const lift = isLeafy ? FOLIAGE_LIFT : 0;
  const atHome = fragment.normalAtHome.normalize().toVar();
  const upward: Float = isLeafy ? atHome.y.add(lift).min(LEAFY_UPWARD) : atHome.y;
  const clearance = vec3(atHome.x, 0, atHome.z).mul(ramp(...WALLS, atHome.y).mul(WALL_CLEARANCE));
  const open = openAtPoint(inputs, point.add(clearance).toVar()).toVar();
  const plastered = atHome.dot(inputs.plaster).saturate().mul(open.x.mul(PLASTER_GAIN).saturate());
  const normal = inputs.axes
    .mul(fragment.normal)
    .add(vec3(0, 2 * lift, 0))
    .normalize();
  const load = inputs.depth.mul(open.x);
  const site = { point, normal, eye, upward, isLeafy, plastered, load, takesTracks: fragment.isStill };
  return { ...lookAt(inputs, site, false), sky: open.y };
}
