import type * as THREE from 'three/webgpu';
import type { CachedGeometry, CachedMaterial } from './asset-cache.ts';
import type { Body, Role } from './body.ts';
import { NEVER } from './clock.ts';
import { Pose } from './poses.ts';

/**
 * One of a host's objects. A scene may have tens of thousands, and most do not change from frame to frame. So all that
 * is needed to see that is kept in this one object, which avoids cache misses.
 */
export class Watched extends Pose {
  readonly kind: 'surface' | 'light' | 'levels' | 'other';
  body: Body | undefined = undefined;
  /** The latest frame in which the camera could see it. */
  shownAt = NEVER;
  /** The latest frame in which its body was drawn. */
  seenAt = NEVER;
  /** What `remember` stored. These two are absent for a body that must be examined in every frame. */
  private geometry: CachedGeometry | undefined = undefined;
  private material: CachedMaterial | undefined = undefined;
  private role: Role = 'lie';
  private signature = 0;

  constructor(object: THREE.Object3D) {
    super(object);
    if ((object as THREE.Mesh).isMesh && !('isLineSegments2' in object)) this.kind = 'surface';
    else if ((object as THREE.Light).isLight) this.kind = 'light';
    else this.kind = (object as THREE.LOD).isLOD ? 'levels' : 'other';
  }

  /** Whether its body is surely as it was when `remember` was last called. */
  isAsBefore(mesh: THREE.Mesh, role: Role, frame: number): boolean {
    const { geometry, material } = this;
    if (this.hasMoved || this.hasNewMover || role !== this.role) return false;
    if (geometry?.subject !== mesh.geometry || material?.subject !== mesh.material) return false;
    return (geometry.in(frame).signature ^ material.in(frame).signature) === this.signature;
  }

  remember(role: Role, geometry: CachedGeometry, material: CachedMaterial, frame: number): void {
    const signature = geometry.in(frame).signature ^ material.in(frame).signature;
    Object.assign(this, { role, geometry, material, signature });
  }

  forget(): void {
    this.geometry = undefined;
    this.material = undefined;
  }
}
