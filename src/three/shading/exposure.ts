// Reads the share of the snowfall that reaches a point, as wgsl/lying/exposure.wgsl does for kernels.
import * as THREE from 'three/webgpu';
import { CASCADE_CELLS, GRID_SIDE } from '../../snow/lying/grid.ts';
import type { SnowInputs } from './inputs.ts';
import { type Float, loopWhile, ramp, type Vec2Node, type Vec3Node, type Vec4Node } from './nodes.ts';

/** These are explained in wgsl/lying/exposure.wgsl and wgsl/lying/column.wgsl. */
const HANDOVER = [1, 0.75] as const;
const ON_SURFACE = [-1.95, -1.4] as const;
const IN_THE_OPEN = [0.25, 0.6] as const;
export const SHARE_STEPS = 4096;

function openInCell(column: Vec4Node, height: Float, cellsPerMetre: Float): Vec2Node {
  const { mix, vec2, float } = THREE.TSL;
  const high = column.zw.div(SHARE_STEPS).floor();
  const low = column.zw.sub(high.mul(SHARE_STEPS));
  const onMiddle = ramp(...ON_SURFACE, height.sub(column.y).mul(cellsPerMetre));
  const onTop = ramp(...ON_SURFACE, height.sub(column.x).mul(cellsPerMetre));
  const exposure = mix(mix(low.y, high.x, onMiddle), low.x, onTop).div(SHARE_STEPS - 1);
  const sky = mix(high.y.div(SHARE_STEPS - 1), 1, onTop.mul(float(column.x.greaterThan(column.y))));
  return mix(vec2(exposure, sky), vec2(1), ramp(...IN_THE_OPEN, height.sub(column.x)));
}

function openInCascade(inputs: SnowInputs, window: Vec4Node, firstRow: Float, point: Vec3Node): Vec2Node {
  const { mix, vec2, ivec2, textureLoad } = THREE.TSL;
  const at = window.xy.add(point.xz.sub(inputs.focus.xz).mul(window.z)).sub(0.5).toVar();
  const openAt = (x: number, z: number): Vec2Node => {
    const texel = at.floor().add(vec2(x, z)).mod(GRID_SIDE).add(vec2(0, firstRow));
    return openInCell(textureLoad(inputs.textures.exposure, ivec2(texel)).toVar(), point.y, window.z);
  };
  const { x, y } = at.fract();
  return mix(mix(openAt(0, 0), openAt(1, 0), x), mix(openAt(0, 1), openAt(1, 1), x), y);
}

/** The shares of the snowfall and of the sky, at a point of the world. */
export function openAtPoint(inputs: SnowInputs, point: Vec3Node): Vec2Node {
  const { vec2, float } = THREE.TSL;
  const gaps = point.sub(inputs.focus).abs();
  const range = gaps.x.max(gaps.z).max(gaps.y.mul(inputs.fadesWithHeight)).add(1e-6).toVar();
  const open = vec2(0).toVar();
  const left = float(1).toVar();
  const [near, middle, far] = inputs.cascades;
  const beyond = (window: Vec4Node): Float => float(range.greaterThanEqual(window.w));
  const finest = beyond(near).mul(beyond(middle).mul(beyond(far).add(1)).add(1));
  const cascade = finest.toVar();
  loopWhile(cascade.lessThan(CASCADE_CELLS.length).and(left.greaterThan(0)), () => {
    const window = cascade.equal(0).select(near, cascade.equal(1).select(middle, far)).toVar();
    const share = left.mul(ramp(...HANDOVER, range.div(window.w.max(1e-9)))).toVar();
    open.addAssign(openInCascade(inputs, window, cascade.mul(GRID_SIDE), point).mul(share));
    left.subAssign(share);
    cascade.addAssign(1);
  });
  return open.add(left);
}
