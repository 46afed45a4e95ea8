// Reads a host's matrices: where its camera is, and what the values in its depth buffer mean.
import { mat4d } from 'wgpu-matrix';
import type { HostCamera } from '../core/camera/view.ts';
import { add, dot, length, normalize, perAxis, scale, subtract, type Vec2, type Vec3 } from '../core/math.ts';
import type { LayerFrame } from './api.ts';

export interface Matrices extends Pick<LayerFrame, 'viewMatrix' | 'projectionMatrix' | 'logarithmicDepth'> {
  /** The near and far planes of a logarithmic buffer, in the view's units. A tilted projection no longer tells them. */
  planes?: Vec2;
}

export interface Camera extends HostCamera {
  /** Where detail is wanted most: the eye, or the middle of an orthographic view. */
  focus: Vec3;
  /** For an orthographic view: metres along a cube about the focus that fills it, and by which the eye is ahead of the host's. */
  span: number;
  ahead: number;
}

/** The cube is at least this many times the view's diagonal, since its rim fades. It grows in steps of half an octave. */
const SPAN_MARGIN = 1.25;
/** A view that looks down by less than this sine is taken to be from the side. */
const LOOKING_DOWN = 0.15;

type Row = (index: number) => Vec3;
type Untilted = Omit<Camera, 'depthTilt'>;

function perspective(
  row: Row,
  eye: Vec3,
  { projectionMatrix, logarithmicDepth, planes }: Matrices,
): Untilted {
  const unitsPerMetre = length(row(3));
  const [depthPerZ = 0, wPerZ = 1, , , depthAtEye = 0] = Array.from(projectionMatrix).slice(10);
  const [start, perInverseMetre] = [depthPerZ / wPerZ, depthAtEye / unitsPerMetre];
  const [near = 1, far = 2] =
    planes?.map((units) => units / unitsPerMetre) ??
    [0, 1].map((value) => Math.abs(perInverseMetre / (value - start))).sort((a, b) => a - b);
  const [from, shift] = logarithmicDepth === 'babylon' ? [1 / unitsPerMetre, 1 / unitsPerMetre] : [near, 0];
  return {
    ...{ eye, focus: eye, span: 0, ahead: 0, orthographic: false },
    forward: normalize(row(3)),
    across: scale(row(0), 1 / unitsPerMetre),
    upward: scale(row(1), 1 / unitsPerMetre),
    depth: logarithmicDepth
      ? { law: [from, -shift, 0, 1], octaves: Math.log2((far + shift) / from) }
      : { law: [0, 1, 1 / perInverseMetre, -start / perInverseMetre], octaves: 0 },
  };
}

/** Such a camera may stand anywhere along its line of sight, so the eye is put just before what it most likely looks at. */
function orthographic(
  row: Row,
  hostEye: Vec3,
  { projectionMatrix }: Matrices,
  groundLevel: number,
): Untilted {
  const [depthPerZ = 0, , offsetX = 0, offsetY = 0, depthAtEye = 0] = Array.from(projectionMatrix).slice(10);
  const reversed = depthAtEye === 0.5 ? depthPerZ > 0 : depthAtEye > 0.5;
  const forward = scale(normalize(row(2)), reversed ? -1 : 1);
  const [across, upward] = [row(0), row(1)];
  const middle = subtract(
    hostEye,
    add(scale(across, offsetX / dot(across, across)), scale(upward, offsetY / dot(upward, upward))),
  );
  const range = forward[1] < -LOOKING_DOWN ? (groundLevel - middle[1]) / forward[1] : -dot(middle, forward);
  const span =
    2 ** (Math.ceil(2 * Math.log2(2 * SPAN_MARGIN * Math.hypot(1 / length(across), 1 / length(upward)))) / 2);
  const [ahead, perMetre] = [range - span, dot(row(2), forward)];
  return {
    ...{ forward, across, upward, span, ahead, orthographic: true },
    eye: add(middle, scale(forward, ahead)),
    focus: add(middle, scale(forward, range)),
    depth: { law: [1 / perMetre, -depthAtEye / perMetre - ahead, 0, 1], octaves: 0 },
  };
}

/** A mirror's camera has its near plane in the mirror (Lengyel 2005), so depth also depends on the place in the picture. */
function takeTiltFrom(projection: number[]): Vec2 {
  const at = (row: number, column: number): number => projection[4 * column + row] as number;
  const tilt: Vec2 = [at(2, 0) / at(0, 0), at(2, 1) / at(1, 1)];
  for (let column = 0; column < 4; column++)
    projection[4 * column + 2] = at(2, column) - tilt[0] * at(0, column) - tilt[1] * at(1, column);
  return tilt;
}

/** `groundLevel` is about the height of the host's ground. */
export function cameraOf(given: Matrices, groundLevel = 0): Camera {
  const [view, projection] = [Array.from(given.viewMatrix), Array.from(given.projectionMatrix)];
  const tilt = takeTiltFrom(projection);
  const matrices = { ...given, projectionMatrix: projection };
  const [clipFromWorld, worldFromView] = [mat4d.multiply(projection, view), mat4d.inverse(view)];
  const row: Row = (index) => perAxis((axis) => clipFromWorld[4 * axis + index] ?? 0);
  const eye = perAxis((axis) => worldFromView[12 + axis] ?? 0);
  const camera =
    projection[11] === 0 ? orthographic(row, eye, matrices, groundLevel) : perspective(row, eye, matrices);
  // A logarithmic buffer is written by the shader, whatever the projection.
  return { ...camera, depthTilt: camera.depth.octaves > 0 ? [0, 0] : tilt };
}
