import type * as THREE from 'three/webgpu';
import { type Box, emptyBox } from '../../snow/lying/box.ts';
import type { Space } from '../space.ts';
import { boundsOf, ownBoundsOf } from './bounds.ts';
import { type Clock, isRepeated, NEVER } from './clock.ts';
import { HASH_SCALE, mixHash } from './hash.ts';
import { hasInstances, Instances } from './instances.ts';
import type { Mover } from './mover.ts';
import type { Traits } from './traits.ts';

/**
 * A mesh's `userData.snow`, which its children inherit.
 *
 * - `lie`, the default: snow lies on it, as a coat and a blanket.
 * - `coat`: it gets the coat only.
 * - `carry`: it keeps its snow as it moves, and leaves tracks.
 * - `press`: it stays bare, and leaves tracks.
 * - `clear`: it stays bare, as a ploughed road does.
 */
export type Role = 'lie' | 'coat' | 'carry' | 'press' | 'clear';

/** A mesh that has kept its shape for this many frames counts as rigid again, unless it is skinned. */
const CALMING_FRAMES = 60;

/** A hash of all that shapes a mesh: its geometry, its materials, its morph weights and its bones. */
function signatureOf(mesh: THREE.Mesh, traits: Traits[], ofGeometry: number): number {
  const { morphTargetInfluences, skeleton } = mesh as THREE.Mesh & Partial<THREE.SkinnedMesh>;
  let hash = ofGeometry;
  for (const { signature } of traits) hash = mixHash(hash, signature / HASH_SCALE);
  if (morphTargetInfluences) hash = morphTargetInfluences.reduce(mixHash, hash);
  if (skeleton) {
    for (const bone of skeleton.bones) hash = bone.matrixWorld.elements.reduce(mixHash, hash);
  }
  return hash;
}

/** A host's mesh, as the snow last saw it. */
export class Body {
  role: Role = 'lie';
  mover: Mover | undefined;
  instances: Instances | undefined;
  /** One for each of its materials. */
  traits: Traits[] = [];
  box: Box = emptyBox();
  /** It keeps changing its shape. */
  isDeforming = false;
  /** Its latest stamp was made while it moved, so it needs another once it stops. */
  isPressingInMotion = false;
  private signature = Number.NaN;
  private reshapedAt = NEVER;

  constructor(readonly mesh: THREE.Mesh) {}

  /** It is part of the maps of exposure and of the blanket. */
  get standsStill(): boolean {
    return !this.mover && (this.role === 'clear' || (this.role === 'lie' && !this.isDeforming));
  }

  get wearsSnow(): boolean {
    return this.role !== 'press' && this.role !== 'clear';
  }

  get leavesPrints(): boolean {
    return this.role === 'press' || this.role === 'carry';
  }

  /** Only its matrix, its geometry and its material can change it, so `Watched` can check it quickly. */
  get isSimple(): boolean {
    const { mesh } = this;
    return (
      !this.instances &&
      !this.isDeforming &&
      !this.isPressingInMotion &&
      !mesh.morphTargetInfluences &&
      !('skeleton' in mesh)
    );
  }

  /** Its mover's blanket lies on it. */
  get carriesBlanket(): boolean {
    return (this.role === 'lie' || this.role === 'carry') && !this.isDeforming && !('skeleton' in this.mesh);
  }

  /** Returns true if it must be surveyed again, because its shape has changed or has just stopped changing. */
  noteShape(clock: Clock, geometrySignature: number): boolean {
    const signature = signatureOf(this.mesh, this.traits, geometrySignature);
    if (signature === this.signature && this.instances?.fits !== false) {
      const calms =
        this.isDeforming && clock.frame - this.reshapedAt > CALMING_FRAMES && !('skeleton' in this.mesh);
      if (calms) this.isDeforming = false;
      return calms;
    }
    const wasDeforming = this.isDeforming;
    this.isDeforming ||= isRepeated(this.reshapedAt, clock);
    this.reshapedAt = Number.isNaN(this.signature) ? NEVER : clock.frame;
    this.signature = signature;
    // A bare mesh that keeps deforming, such as a pond with waves, does not change where the snow around it ends.
    return !(wasDeforming && this.role === 'clear');
  }

  measure(space: Space): void {
    const { mesh, traits } = this;
    if (!hasInstances(mesh)) {
      this.box = boundsOf(mesh, traits, space);
      return;
    }
    if (!this.instances?.fits) this.instances = new Instances(mesh);
    this.instances.reset(ownBoundsOf(mesh, traits), space);
    this.box = this.instances.bounds;
  }
}
