import * as THREE from 'three/webgpu';
import { scale, type Vec2, type Vec3 } from '../core/math.ts';

export type Up = 'y' | 'z';

const UP_VECTORS = { y: new THREE.Vector3(0, 1, 0), z: new THREE.Vector3(0, 0, 1) };
const SAME_WAY = 1e-3;

/** Trackball controls roll a camera's `up` freely, so one that lies along neither axis says nothing. */
export const upOf = (camera: THREE.Camera): Up | undefined =>
  (['y', 'z'] as const).find((axis) => camera.up.angleTo(UP_VECTORS[axis]) < SAME_WAY);

/** The snow works in metres with y up. This is the way between that and a host's world. */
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

  /** A direction or a velocity of the host's, along the snow's axes. Subtracting from 0 keeps a zero positive. */
  vectorIn([x, y, z]: Vec3): Vec3 {
    return this.up === 'z' ? [x, z, 0 - y] : [x, y, z];
  }

  vectorOut([x, y, z]: Vec3): Vec3 {
    return this.up === 'z' ? [x, 0 - z, y] : [x, y, z];
  }

  /** Lengths along the axes, which have no sign. */
  sidesIn([x, y, z]: Vec3): Vec3 {
    return this.up === 'z' ? [x, z, y] : [x, y, z];
  }

  placeIn(place: Vec3): Vec3 {
    return scale(this.vectorIn(place), this.unit);
  }

  placeOut(place: Vec3): Vec3 {
    return scale(this.vectorOut(place), 1 / this.unit);
  }

  /** A place that is given by the two level axes. */
  levelPlaceIn([first, second]: Vec2): Vec2 {
    const [x, , z] = this.placeIn(this.up === 'z' ? [first, second, 0] : [first, 0, second]);
    return [x, z];
  }

  positionOf({ matrixWorld }: THREE.Object3D): Vec3 {
    return this.placeIn(new THREE.Vector3().setFromMatrixPosition(matrixWorld).toArray());
  }
}
