import * as THREE from 'three/webgpu';
import { type Clock, isRepeated, NEVER } from './clock.ts';
import { Mover } from './mover.ts';

/** Matrices whose elements differ by less than this count as equal: a tenth of a millimetre, and no visible rotation. */
const TOLERANCE = 1e-4;
/** The last of a matrix's 16 elements is always 1. */
const VARYING_ELEMENTS = 15;

function differ({ elements: a }: THREE.Matrix4, { elements: b }: THREE.Matrix4): boolean {
  for (let at = 0; at < VARYING_ELEMENTS; at++) {
    if (Math.abs((a[at] as number) - (b[at] as number)) > TOLERANCE) return true;
  }
  return false;
}

/** A polynomial hash with an arbitrary base. Any move changes it, short of a coincidence. */
function checksumOf({ elements }: THREE.Matrix4): number {
  let sum = 0;
  for (let at = 0; at < VARYING_ELEMENTS; at++) sum = 1.0171 * sum + (elements[at] as number);
  return sum;
}

/** Where one of a host's objects was when the snow last saw it, and whether it moves by itself. */
export class Pose {
  /** In the latest frame, by itself or with a parent. */
  hasMoved = false;
  /** Its own, if it has one, or else that of a parent. */
  mover: Mover | undefined = undefined;
  hasNewMover = false;
  private checksum: number;
  private own: Mover | undefined;
  private readonly world: THREE.Matrix4;
  private readonly local: THREE.Matrix4;
  /** Where it stood before its latest edit, which may turn out to be the start of a motion. */
  private rest: THREE.Matrix4 | undefined;
  private movedAt = NEVER;

  constructor(readonly object: THREE.Object3D) {
    this.checksum = checksumOf(object.matrixWorld);
    this.world = object.matrixWorld.clone();
    this.local = object.matrix.clone();
  }

  /** With `carries`, for the role `carry`, the object is a mover even before it has moved. */
  update(parent: Pose | undefined, clock: Clock, carries: boolean): void {
    const { object } = this;
    const checksum = checksumOf(object.matrixWorld);
    this.hasMoved = checksum !== this.checksum && differ(object.matrixWorld, this.world);
    this.checksum = checksum;
    if (this.hasMoved) {
      const movedItself = !parent?.hasMoved || differ(object.matrix, this.local);
      if (movedItself && !this.own) this.noteOwnMove(parent?.mover, clock);
      this.own?.noteMove(!clock.isRunning && !parent?.mover);
      this.world.copy(object.matrixWorld);
      this.local.copy(object.matrix);
    }
    if (carries) this.own ??= new Mover(object, object.matrixWorld);
    const mover = this.own ?? parent?.mover;
    this.hasNewMover = mover !== this.mover;
    this.mover = mover;
  }

  private noteOwnMove(outer: Mover | undefined, clock: Clock): void {
    if (this.rest && isRepeated(this.movedAt, clock)) {
      this.own = new Mover(this.object, this.rest);
      return;
    }
    this.rest ??= new THREE.Matrix4();
    if (outer) this.rest.multiplyMatrices(outer.homeFromWorld, this.object.matrixWorld);
    else this.rest.copy(this.world);
    this.movedAt = clock.isRunning ? clock.frame : NEVER;
  }
}
