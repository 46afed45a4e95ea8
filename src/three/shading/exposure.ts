// Reads the share of the snowfall that reaches a point, as wgsl/lying/exposure.wgsl does for kernels.
import SHARE_STEPS from 'wgsl-const:lying/column/SHARE_STEPS';
import * as THREE from 'three/webgpu';
import { CASCADE_CELLS, GRID_SIDE } from '../../snow/lying/grid.ts';
import type { SnowInputs } from './inputs.ts';
import { type Float, loopWhile, ramp, type Vec2Node, type Vec3Node, type Vec4Node } from './nodes.ts';

// These three ranges repeat those of wgsl/lying/exposure.wgsl.
/** The shares of its reach at which a cascade has wholly faded into the next, and at which it starts to. */
const HANDOVER = [1, 0.75] as const;
/** Heights over a surface, in cells: where a point is wholly beneath it, and where it counts as on it. */
const ON_SURFACE = [-1.95, -1.4] as const;
/** Heights over the topmost surface, in metres: where a point starts to be in the open, and where it wholly is. */
const IN_THE_OPEN = [0.25, 0.6] as const;

/** As `unpackColumn` in wgsl/lying/column.wgsl, but the four shares stay whole numbers below `SHARE_STEPS`. */
function unpackColumn(texel: Vec4Node) {
  const high = texel.zw.div(SHARE_STEPS).floor();
  const low = texel.zw.sub(high.mul(SHARE_STEPS));
  const exposures = { top: low.x, middle: high.x, lowest: low.y };
  return { top: texel.x, middle: texel.y, exposures, sky: high.y };
}

/** The shares of the snowfall and of the sky, at a height in one cell. */
function openInCell(texel: Vec4Node, height: Float, cellsPerMetre: Float): Vec2Node {
  const { mix, vec2, float } = THREE.TSL;
  const column = unpackColumn(texel);
  const { top, middle, exposures } = column;
  const onMiddle = ramp(...ON_SURFACE, height.sub(middle).mul(cellsPerMetre));
  const onTop = ramp(...ON_SURFACE, height.sub(top).mul(cellsPerMetre));
  const belowTop = mix(exposures.lowest, exposures.middle, onMiddle);
  const exposure = mix(belowTop, exposures.top, onTop).div(SHARE_STEPS - 1);
  const isRaised = onTop.mul(float(top.greaterThan(middle)));
  const sky = mix(column.sky.div(SHARE_STEPS - 1), 1, isRaised);
  return mix(vec2(exposure, sky), vec2(1), ramp(...IN_THE_OPEN, height.sub(top)));
}

/** Bilinear between four cells. `window` is the focus's x and z in cells, the cells per metre, and the reach in metres. */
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
  // The index of the first cascade that reaches the point, or 3 if none does.
  const finest = beyond(near).mul(beyond(middle).mul(beyond(far).add(1)).add(1));
  const cascade = finest.toVar();
  loopWhile(cascade.lessThan(CASCADE_CELLS.length).and(left.greaterThan(0)), () => {
    const window = cascade.equal(0).select(near, cascade.equal(1).select(middle, far)).toVar();
    const share = left.mul(ramp(...HANDOVER, range.div(window.w.max(1e-9)))).toVar();
    open.addAssign(openInCascade(inputs, window, cascade.mul(GRID_SIDE), point).mul(share));
    left.subAssign(share);
    cascade.addAssign(1);
  });
  // Whatever no cascade covers is fully open.
  return open.add(left);
}
