import NEAR_PLANE from 'wgsl-const:lib/opaque/NEAR_PLANE';
import viewLayout from 'wgsl-struct:lib/view/View';
import { mat4 } from 'wgpu-matrix';
import type { Gpu } from '../gpu/gpu.ts';
import { type StructBuffer, uniforms } from '../gpu/structs.ts';
import {
  add,
  cross,
  dot,
  length,
  normalize,
  radians,
  scale,
  subtract,
  type Vec2,
  type Vec3,
} from '../math.ts';

export interface Pose {
  position: Vec3;
  target: Vec3;
}

/** The line of sight, and the picture's axes, each as long as the focal length. */
export type PictureAxes = Record<'right' | 'down' | 'forward', Vec3>;

/** Another engine's camera. */
export interface HostCamera {
  eye: Vec3;
  forward: Vec3;
  /**
   * The x and y rows of the view-projection matrix. A dot product with an offset from the eye gives the clip coordinate,
   * which runs from −1 to 1 in the picture once it is divided by the depth, or as it is in an orthographic view.
   */
  across: Vec3;
  upward: Vec3;
  orthographic: boolean;
  /** What the values in its depth buffer mean: see `View` in wgsl/lib/view.wgsl. */
  depth: { law: [number, number, number, number]; octaves: number };
  /** For an oblique near plane, as in a mirror: how much those values grow from the view's centre to its right and its top. */
  depthTilt: Vec2;
}

/** A part of a picture, in pixels from its top left corner. */
export interface Rectangle {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** Where another engine's camera draws. */
export interface Framing {
  /** Of the whole target. */
  size: Vec2;
  viewport: Rectangle;
  depthSamples: number;
  /** See `View` in wgsl/lib/view.wgsl. */
  paneSide: number;
}

/** What the camera sees. Shaders get positions relative to `eye`, so they keep their precision anywhere. */
export class View {
  eye: Vec3 = [0, 0, 0];
  forward: Vec3 = [0, 0, -1];
  /** Pixels that a metre spans from a metre away. */
  focalLength = 1;
  private right: Vec3 = [1, 0, 0];
  private up: Vec3 = [0, 1, 0];
  /** Tangents of half the field of view, across and up. */
  private spread: Vec2 = [1, 1];
  private readonly uniforms: StructBuffer;

  constructor(gpu: Gpu) {
    this.uniforms = uniforms(gpu, viewLayout);
  }

  get bindings(): { view: GPUBuffer } {
    return { view: this.uniforms.buffer };
  }

  get axes(): PictureAxes {
    const { right, up, forward, focalLength } = this;
    return { right: scale(right, focalLength), down: scale(up, -focalLength), forward };
  }

  update({ position, target }: Pose, fovDegrees: number, size: Vec2, stops = 0): void {
    const [width, height] = size;
    const tangent = Math.tan(radians(fovDegrees) / 2);
    const focalLength = height / 2 / tangent;
    const forward = normalize(subtract(target, position), [0, 0, -1]);
    const right = normalize(cross(forward, [0, 1, 0]), [1, 0, 0]);
    const up = cross(right, forward);
    Object.assign(this, {
      eye: position,
      focalLength,
      forward,
      right,
      up,
      spread: [(tangent * width) / height, tangent],
    });

    const clipFromView = mat4.perspectiveReverseZ(radians(fovDegrees), width / height, NEAR_PLANE);
    this.uniforms.write({
      clipFromWorld: mat4.multiply(clipFromView, mat4.lookAt([0, 0, 0], [...forward], [...up])),
      ...this.axes,
      focalLength,
      size,
      eyeHeight: position[1],
      exposure: 2 ** stops,
    });
  }

  /** Takes another engine's camera, and measures positions from its eye. Flakes can be drawn by it, but not meshes. */
  adopt({ eye, forward, orthographic }: HostCamera): void {
    Object.assign(this, { eye, forward });
    this.uniforms.write({ forward, orthographic: Number(orthographic), eyeShift: [0, 0, 0] });
  }

  /** Projects through a host's camera. It need not be the adopted one: a mirror's or a second view's will do. */
  drawBy(camera: HostCamera, { size, viewport, depthSamples, paneSide }: Framing): void {
    const { forward, depth, depthTilt } = camera;
    const [halfWidth, halfHeight] = [viewport.width / 2, viewport.height / 2];
    const right = scale(camera.across, halfWidth);
    const down = scale(camera.upward, -halfHeight);
    const toEye = subtract(this.eye, camera.eye);
    this.uniforms.write({
      right,
      down,
      forward,
      focalLength: length(subtract(down, scale(forward, dot(down, forward)))),
      size,
      middle: [viewport.x + halfWidth, viewport.y + halfHeight],
      eyeShift: [dot(toEye, right), dot(toEye, down), dot(toEye, forward)],
      orthographic: Number(camera.orthographic),
      depthLaw: depth.law,
      depthOctaves: depth.octaves,
      depthTilt: [depthTilt[0] / halfWidth, -depthTilt[1] / halfHeight],
      depthSamples,
      paneSide,
    });
  }

  /** The direction through a point of the picture, each of whose axes runs from −1 to 1, y up. */
  rayThrough([x, y]: Vec2): Vec3 {
    return normalize(
      add(this.forward, add(scale(this.right, x * this.spread[0]), scale(this.up, y * this.spread[1]))),
    );
  }

  /** The point of the picture that shows a place, in the same axes. Nothing if that is behind the eye. */
  pointOf(place: Vec3): Vec2 | undefined {
    const offset = subtract(place, this.eye);
    const depth = dot(offset, this.forward);
    if (depth < NEAR_PLANE) return undefined;
    return [
      dot(offset, this.right) / (depth * this.spread[0]),
      dot(offset, this.up) / (depth * this.spread[1]),
    ];
  }

  /** Inward normals of the frustum's four sides, which all pass through the eye. */
  sidePlanes(): Vec3[] {
    const across = scale(this.forward, this.spread[0]);
    const upward = scale(this.forward, this.spread[1]);
    return [
      add(across, this.right),
      subtract(across, this.right),
      add(upward, this.up),
      subtract(upward, this.up),
    ];
  }
}

/** Whether any of a box, given by its centre relative to the eye and its half size, is inside all the planes. */
export function boxInside(planes: readonly Vec3[], center: Vec3, [x, y, z]: Vec3): boolean {
  return planes.every(
    (plane) =>
      dot(plane, center) + Math.abs(plane[0]) * x + Math.abs(plane[1]) * y + Math.abs(plane[2]) * z >= 0,
  );
}
