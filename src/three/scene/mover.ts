import * as THREE from 'three/webgpu';
import { type Box, emptyBox, include } from '../../snow/lying/box.ts';
import type { Body } from './body.ts';

/** A moving object, with the meshes that move rigidly with it. It keeps the snow that it had at home, where it started. */
export class Mover {
  /** The meshes that can carry a blanket. */
  readonly bodies = new Set<Body>();
  /** Changes whenever `bodies` does. */
  version = 0;
  private readonly home: THREE.Matrix4;
  private readonly homeward = new THREE.Matrix4();
  private isHomewardStale = true;

  /** `home` is the object's `matrixWorld` when the snow fell on it. */
  constructor(
    private readonly object: THREE.Object3D,
    home: THREE.Matrix4,
  ) {
    this.home = home.clone();
  }

  get worldFromOwn(): THREE.Matrix4 {
    return this.object.matrixWorld;
  }

  get homeFromWorld(): THREE.Matrix4 {
    if (this.isHomewardStale) this.homeward.copy(this.object.matrixWorld).invert().premultiply(this.home);
    this.isHomewardStale = false;
    return this.homeward;
  }

  /** In metres. */
  get bounds(): Box {
    const bounds = emptyBox();
    for (const { box } of this.bodies) include(bounds, box);
    return bounds;
  }

  /** After an edit, its home is where it now stands. */
  noteMove(isEdit: boolean): void {
    if (isEdit) this.home.copy(this.object.matrixWorld);
    this.isHomewardStale = true;
  }
}
