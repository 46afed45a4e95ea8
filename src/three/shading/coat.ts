// The coat: snow that is mixed into the shading of a host's own surfaces and has no thickness. All renderers use it.
import WALL_CLEARANCE from 'wgsl-const:meshes/draw/WALL_CLEARANCE';
import * as THREE from 'three/webgpu';
import { openAtPoint } from './exposure.ts';
import type { SnowInputs } from './inputs.ts';
import { lookAt } from './look.ts';
import { type Float, ramp, type Vec3Node } from './nodes.ts';
import type { LookWithSky } from './snowy.ts';

/** Added to the y of foliage's normal. One card stands for many leaves, and so holds snow even if it is steep. */
const FOLIAGE_LIFT = 0.7;
/** The lifted y is capped at this, which leaves some leaves bare. */
const LEAFY_UPWARD = 0.55;
/** The normal's y at which a surface starts to count as a wall, and at which it wholly does. */
const WALLS = [0.45, 0.3] as const;
/** Wind-blown snow plasters a wall fully where its exposure times this reaches 1. */
const PLASTER_GAIN = 1.6;

export interface Fragment {
  /** Its position and normal at home, which is where its object stood when the snow fell. In metres with y up. */
  point: Vec3Node;
  normalAtHome: Vec3Node;
  /** Its present normal, in the host's world. */
  normal: Vec3Node;
  /** From it to the camera, in metres. */
  eye: Vec3Node;
  /** 1 if it has not moved, and else 0. */
  isStill: Float;
}

export function coatOn(inputs: SnowInputs, fragment: Fragment, isLeafy: boolean): LookWithSky {
  const { vec3 } = THREE.TSL;
  const { point, eye } = fragment;
  const lift = isLeafy ? FOLIAGE_LIFT : 0;
  const atHome = fragment.normalAtHome.normalize().toVar();
  const upward: Float = isLeafy ? atHome.y.add(lift).min(LEAFY_UPWARD) : atHome.y;
  // A wall's exposure is read `WALL_CLEARANCE` metres in front of it.
  const clearance = vec3(atHome.x, 0, atHome.z).mul(ramp(...WALLS, atHome.y).mul(WALL_CLEARANCE));
  const open = openAtPoint(inputs, point.add(clearance).toVar()).toVar();
  const exposure = open.x;
  const skyShare = open.y;
  const plastered = atHome.dot(inputs.plaster).saturate().mul(exposure.mul(PLASTER_GAIN).saturate());
  const normal = inputs.axes
    .mul(fragment.normal)
    .add(vec3(0, 2 * lift, 0))
    .normalize();
  const load = inputs.depth.mul(exposure);
  const site = { point, normal, eye, upward, isLeafy, plastered, load, takesTracks: fragment.isStill };
  return { ...lookAt(inputs, site, false), sky: skyShare };
}
