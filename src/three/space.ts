import * as THREE from 'three/webgpu';
import { scale, type Vec2, type Vec3 } from '../core/math.ts';

export type Up = 'y' | 'z';

const UP_VECTORS = { y: new THREE.Vector3(0, 1, 0), z: new THREE.Vector3(0, 0, 1) };
/** In radians. */
const SAME_WAY = 1e-3;

/** The axis of a camera's `up`, if it lies along one. Trackball controls roll it freely, so it may not. */
export const upOf = (camera: THREE.Camera): Up | undefined =>
  (['y', 'z'] as const).find((axis) => camera.up.angleTo(UP_VECTORS[axis]) < SAME_WAY);

/** Converts between a host's world and the snow's metres with y up. `…In` is toward the snow, and `…Out` toward the host. */
export class Space {
  readonly metresFromWorld = new THREE.Matrix4();
  readonly worldFromMetres: THREE.Matrix4;

  /** `unit` is the metres in one unit of the world. */
  constructor(
    readonly unit = 1,
    readonly up: Up = 'y',
  ) {
    const axisOf = (axis: Vec3): THREE.Vector3 => new THREE.Vector3(...this.placeIn(axis));
    this.metresFromWorld.makeBasis(axisOf([1, 0, 0]), axisOf([0, 1, 0]), axisOf([0, 0, 1]));
    this.worldFromMetres = this.metresFromWorld.clone().invert();
  }

  equals(other: Space): boolean {
    return this.unit === other.unit && this.up === other.up;
  }

  /** Rotates a direction or a velocity onto the snow's axes, without scaling it. `0 - y` avoids a negative zero. */
  vectorIn([x, y, z]: Vec3): Vec3 {
    return this.up === 'z' ? [x, z, 0 - y] : [x, y, z];
  }

  vectorOut([x, y, z]: Vec3): Vec3 {
    return this.up === 'z' ? [x, 0 - z, y] : [x, y, z];
  }

  /** Reorders the sides of a box, which have no sign. */
  sidesIn([x, y, z]: Vec3): Vec3 {
    return this.up === 'z' ? [x, z, y] : [x, y, z];
  }

  placeIn(place: Vec3): Vec3 {
    return scale(this.vectorIn(place), this.unit);
  }

  placeOut(place: Vec3): Vec3 {
    return scale(this.vectorOut(place), 1 / this.unit);
  }

  /** Converts a position that is given by its two horizontal coordinates, to [x, z]. */
  levelPlaceIn([first, second]: Vec2): Vec2 {
    const [x, , z] = this.placeIn(this.up === 'z' ? [first, second, 0] : [first, 0, second]);
    return [x, z];
  }

  positionOf({ matrixWorld }: THREE.Object3D): Vec3 {
    return this.placeIn(new THREE.Vector3().setFromMatrixPosition(matrixWorld).toArray());
  }
}
