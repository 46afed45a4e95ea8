// Single crystals in the snow's surface that flash as the eye moves. wgsl/ground/glints.wgsl explains the method.
import CELL_OVER_PIXEL from 'wgsl-const:ground/glints/CELL_OVER_PIXEL';
import DARK_PARTS from 'wgsl-const:ground/glints/DARK_PARTS';
import FLASHES from 'wgsl-const:ground/glints/FLASHES';
import GLINT_RADIUS from 'wgsl-const:ground/glints/GLINT_RADIUS';
import GLINT_RANGE from 'wgsl-const:ground/glints/GLINT_RANGE';
import * as THREE from 'three/webgpu';
import type { Float, Vec2Node, Vec3Node, Vec4Node } from './nodes.ts';

/** Crystals stand on a grid with this many steps in a metre. */
const FINEST_GRID = 1024;
/** A cell, which holds one crystal, is at most 2 to this power steps wide. */
const MOST_CELL_BITS = 10;
/** The pattern repeats after this many steps, or 4 m, so that a float holds each seed exactly. */
const PERIOD = 4096;

/** Four random numbers from 0 to 1 for a place, which is in whole steps of the finest grid. */
function randomAt(place: Vec2Node): Vec4Node {
  const { hash, vec4 } = THREE.TSL;
  const wrapped = place.mod(PERIOD);
  const first = hash(wrapped.x.add(wrapped.y.mul(PERIOD)));
  // Multiplying by primes draws the other three from the low bits of the first.
  return vec4(first, first.mul(251).fract(), first.mul(4093).fract(), first.mul(16_381).fract());
}

/** A glint's strength from 0 to 1, at a point's x and z. `eye` is the vector from there to the camera, in metres. */
export function glintAt(point: Vec2Node, eye: Vec3Node): Float {
  const { vec2 } = THREE.TSL;
  const right = point.dFdx().toVar();
  const down = point.dFdy().toVar();
  const pixelWidth = right.length().max(down.length());
  const cellBits = pixelWidth.mul(FINEST_GRID).log2().add(CELL_OVER_PIXEL).floor().clamp(0, MOST_CELL_BITS);
  const cellSteps = cellBits.exp2().toVar();
  const at = point.mul(FINEST_GRID).div(cellSteps).toVar();
  const fromCrystal = at.sub(at.round()).mul(cellSteps.div(FINEST_GRID)).toVar();
  // Cramer's rule converts that offset from metres to pixels.
  const crossOf = (a: Vec2Node, b: Vec2Node): Float => a.x.mul(b.y).sub(a.y.mul(b.x));
  const pixelsAway = vec2(crossOf(fromCrystal, down), crossOf(right, fromCrystal))
    .length()
    .div(crossOf(right, down).abs().max(1e-12));
  const random = randomAt(at.round().mul(cellSteps)).toVar();
  const phase = random.x.add(eye.normalize().dot(random.yzw.sub(0.5)).mul(FLASHES)).fract();
  const flash = phase.mul(2).sub(1).abs().mul(DARK_PARTS).oneMinus().saturate();
  const nearness = eye.length().div(GLINT_RANGE).oneMinus().saturate();
  return flash.mul(random.y).mul(pixelsAway.negate().add(GLINT_RADIUS).saturate()).mul(nearness);
}
