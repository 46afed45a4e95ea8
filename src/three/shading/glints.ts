// Single crystals in the snow's surface that flash as the eye moves. wgsl/ground/glints.wgsl explains the method.
import * as THREE from 'three/webgpu';
import type { Float, Vec2Node, Vec3Node, Vec4Node } from './nodes.ts';

/** In metres. */
const GLINT_RANGE = 25;
/** A cell is 2 to this power times as wide as a pixel, and crystals stand on a grid of so many to a metre. */
const CELL_OVER_PIXEL = 2.5;
const FINEST_GRID = 1024;
const FLASHES = 3;
const DARK_PARTS = 22;
/** In pixels. */
const GLINT_RADIUS = 1.15;

/** Four numbers from 0 to 1 for a place, which is in whole steps of the finest grid. */
function diceAt(place: Vec2Node): Vec4Node {
  const { hash, vec4 } = THREE.TSL;
  // A float holds the seed exactly, and the pattern repeats after 4 m.
  const wrapped = place.mod(4096);
  const first = hash(wrapped.x.add(wrapped.y.mul(4096)));
  return vec4(first, first.mul(251).fract(), first.mul(4093).fract(), first.mul(16_381).fract());
}

/** From 0 to 1, at a point of the ground. `eye` is the way from there to the camera, in metres. */
export function glintAt(point: Vec2Node, eye: Vec3Node): Float {
  const { vec2 } = THREE.TSL;
  const [right, down] = [point.dFdx().toVar(), point.dFdy().toVar()];
  const pixel = right.length().max(down.length());
  const cell = pixel.mul(FINEST_GRID).log2().add(CELL_OVER_PIXEL).floor().clamp(0, 10).exp2().toVar();
  const at = point.mul(FINEST_GRID).div(cell).toVar();
  const offset = at.sub(at.round()).mul(cell.div(FINEST_GRID)).toVar();
  const crossOf = (a: Vec2Node, b: Vec2Node): Float => a.x.mul(b.y).sub(a.y.mul(b.x));
  const pixels = vec2(crossOf(offset, down), crossOf(right, offset))
    .length()
    .div(crossOf(right, down).abs().max(1e-12));
  const dice = diceAt(at.round().mul(cell)).toVar();
  const turn = dice.x.add(eye.normalize().dot(dice.yzw.sub(0.5)).mul(FLASHES)).fract();
  const flash = turn.mul(2).sub(1).abs().mul(DARK_PARTS).oneMinus().saturate();
  const nearness = eye.length().div(GLINT_RANGE).oneMinus().saturate();
  return flash.mul(dice.y).mul(pixels.negate().add(GLINT_RADIUS).saturate()).mul(nearness);
}
