// Reads a host's matrices: where its camera is, and what the values in its depth buffer mean.
import { mat4d } from 'wgpu-matrix';
import type { HostCamera } from '../core/camera/view.ts';
import { add, dot, length, normalize, perAxis, scale, subtract, type Vec2, type Vec3 } from '../core/math.ts';
import type { LayerFrame } from './api.ts';

export interface Matrices extends Pick<LayerFrame, 'viewMatrix' | 'projectionMatrix' | 'logarithmicDepth'> {
  /**
   * The near and far planes of a logarithmic buffer, in the view's units. An oblique projection does not reveal
   * them.
   */
  planes?: Vec2;
}

export interface Camera extends HostCamera {
  /** Where detail is wanted most: the eye, or the middle of an orthographic view. */
  focus: Vec3;
  /** For an orthographic view, or else 0: the side in metres of a cube around the focus that fills the view. */
  span: number;
  /** For an orthographic view, or else 0: metres by which `eye` is ahead of the host's camera. */
  ahead: number;
}

/** The cube is at least this many times the view's diagonal, since its rim fades. It grows in steps of half an octave. */
const SPAN_MARGIN = 1.25;
/** A view counts as a side view if the sine of its downward angle is less than this. */
const LOOKING_DOWN = 0.15;

/** The x, y and z of one row of the matrix `clipFromWorld`. */
type Row = (index: number) => Vec3;
type Untilted = Omit<Camera, 'depthTilt'>;

function perspective(
  row: Row,
  eye: Vec3,
  { projectionMatrix, logarithmicDepth, planes }: Matrices,
): Untilted {
  const unitsPerMetre = length(row(3));
  const depthPerZ = projectionMatrix[10] ?? 0;
  const wPerZ = projectionMatrix[11] ?? 1;
  const depthAtEye = projectionMatrix[14] ?? 0;
  // A stored depth is atInfinity + perInverseMetre / metres.
  const atInfinity = depthPerZ / wPerZ;
  const perInverseMetre = depthAtEye / unitsPerMetre;
  const metresAt = (stored: number): number => Math.abs(perInverseMetre / (stored - atInfinity));
  const [near = 1, far = 2] =
    planes?.map((units) => units / unitsPerMetre) ?? [metresAt(0), metresAt(1)].sort((a, b) => a - b);
  // A logarithmic buffer stores log2((metres + shift) / from), over the octaves up to the far plane.
  const isBabylon = logarithmicDepth === 'babylon';
  const from = isBabylon ? 1 / unitsPerMetre : near;
  const shift = isBabylon ? 1 / unitsPerMetre : 0;
  return {
    eye,
    focus: eye,
    span: 0,
    ahead: 0,
    orthographic: false,
    forward: normalize(row(3)),
    across: scale(row(0), 1 / unitsPerMetre),
    upward: scale(row(1), 1 / unitsPerMetre),
    depth: logarithmicDepth
      ? { law: [from, -shift, 0, 1], octaves: Math.log2((far + shift) / from) }
      : { law: [0, 1, 1 / perInverseMetre, -atInfinity / perInverseMetre], octaves: 0 },
  };
}

/**
 * An orthographic camera may be anywhere along its line of sight. So the eye is put just in front of what it
 * most likely looks at.
 */
function orthographic(
  row: Row,
  hostEye: Vec3,
  { projectionMatrix }: Matrices,
  groundLevel: number,
): Untilted {
  const depthPerZ = projectionMatrix[10] ?? 0;
  const offsetX = projectionMatrix[12] ?? 0;
  const offsetY = projectionMatrix[13] ?? 0;
  const depthAtEye = projectionMatrix[14] ?? 0;
  const reversed = depthAtEye === 0.5 ? depthPerZ > 0 : depthAtEye > 0.5;
  const forward = scale(normalize(row(2)), reversed ? -1 : 1);
  const across = row(0);
  const upward = row(1);
  const middle = subtract(
    hostEye,
    add(scale(across, offsetX / dot(across, across)), scale(upward, offsetY / dot(upward, upward))),
  );
  // The focus is where the line of sight meets the ground or, in a side view, passes nearest to the world's origin.
  const range = forward[1] < -LOOKING_DOWN ? (groundLevel - middle[1]) / forward[1] : -dot(middle, forward);
  const halfDiagonal = Math.hypot(1 / length(across), 1 / length(upward));
  const halfOctaves = Math.ceil(2 * Math.log2(2 * SPAN_MARGIN * halfDiagonal));
  const span = 2 ** (halfOctaves / 2);
  const ahead = range - span;
  const perMetre = dot(row(2), forward);
  return {
    forward,
    across,
    upward,
    span,
    ahead,
    orthographic: true,
    eye: add(middle, scale(forward, ahead)),
    focus: add(middle, scale(forward, range)),
    depth: { law: [1 / perMetre, -depthAtEye / perMetre - ahead, 0, 1], octaves: 0 },
  };
}

/**
 * A mirror's camera has an oblique near plane (Lengyel 2005), so depth also depends on x and y in the picture.
 * This removes that dependence from `projection`, in place, and returns it.
 */
function removeTilt(projection: number[]): Vec2 {
  const at = (row: number, column: number): number => projection[4 * column + row] as number;
  const tilt: Vec2 = [at(2, 0) / at(0, 0), at(2, 1) / at(1, 1)];
  for (let column = 0; column < 4; column++)
    projection[4 * column + 2] = at(2, column) - tilt[0] * at(0, column) - tilt[1] * at(1, column);
  return tilt;
}

/** `groundLevel` is about the height of the host's ground. */
export function cameraOf(given: Matrices, groundLevel = 0): Camera {
  const view = Array.from(given.viewMatrix);
  const projection = Array.from(given.projectionMatrix);
  const tilt = removeTilt(projection);
  const matrices = { ...given, projectionMatrix: projection };
  const clipFromWorld = mat4d.multiply(projection, view);
  const worldFromView = mat4d.inverse(view);
  const row: Row = (index) => perAxis((axis) => clipFromWorld[4 * axis + index] ?? 0);
  const eye = perAxis((axis) => worldFromView[12 + axis] ?? 0);
  const camera =
    projection[11] === 0 ? orthographic(row, eye, matrices, groundLevel) : perspective(row, eye, matrices);
  // A logarithmic buffer is written by the shader, whatever the projection.
  return { ...camera, depthTilt: camera.depth.octaves > 0 ? [0, 0] : tilt };
}
