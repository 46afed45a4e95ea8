import type * as THREE from 'three/webgpu';
import { type Box, emptyBox } from '../../snow/lying/box.ts';
import type { Space } from '../space.ts';
import { boundsOf, ownBoundsOf } from './bounds.ts';
import { type Clock, isRepeated, NEVER } from './clock.ts';
import { Copies, hasCopies } from './copies.ts';
import type { Mover } from './mover.ts';
import { folded, type Traits } from './traits.ts';

/** What `userData.snow` makes of a mesh. Unset is `lie`. */
export type Role = 'lie' | 'coat' | 'carry' | 'press' | 'clear';

/** A mesh that has kept its shape for so many frames counts as rigid again, unless it is a skin. */
const CALMING_FRAMES = 60;

function signatureOf(mesh: THREE.Mesh, traits: Traits[], ofGeometry: number): number {
  const { morphTargetInfluences, skeleton } = mesh as THREE.Mesh & Partial<THREE.SkinnedMesh>;
  let hash = ofGeometry;
  for (const { signature } of traits) hash = folded(hash, signature / 4096);
  if (morphTargetInfluences) hash = morphTargetInfluences.reduce(folded, hash);
  if (skeleton) {
    for (const bone of skeleton.bones) hash = bone.matrixWorld.elements.reduce(folded, hash);
  }
  return hash;
}

/** A host's mesh, as the snow last saw it. */
export class Body {
  role: Role = 'lie';
  mover: Mover | undefined;
  copies: Copies | undefined;
  /** One for each of its materials. */
  traits: Traits[] = [];
  box: Box = emptyBox();
  /** It keeps changing its shape. */
  isRestless = false;
  /** Its latest print was made on the move. */
  isTreading = false;
  private signature = Number.NaN;
  private reshapedAt = NEVER;

  constructor(readonly mesh: THREE.Mesh) {}

  /** It is part of the maps of exposure and of the blanket. */
  get standsStill(): boolean {
    return !this.mover && (this.role === 'clear' || (this.role === 'lie' && !this.isRestless));
  }

  get wearsSnow(): boolean {
    return this.role !== 'press' && this.role !== 'clear';
  }

  get leavesPrints(): boolean {
    return this.role === 'press' || this.role === 'carry';
  }

  /** Nothing can change it but its matrix, its geometry and its material. */
  get isSimple(): boolean {
    const { mesh } = this;
    return (
      !this.copies &&
      !this.isRestless &&
      !this.isTreading &&
      !mesh.morphTargetInfluences &&
      !('skeleton' in mesh)
    );
  }

  /** Its mover's blanket lies on it. */
  get carriesBlanket(): boolean {
    return (this.role === 'lie' || this.role === 'carry') && !this.isRestless && !('skeleton' in this.mesh);
  }

  /** Tells whether the snow must look at it anew, because its shape has changed or has stopped changing. */
  noteShape(clock: Clock, geometrySignature: number): boolean {
    const signature = signatureOf(this.mesh, this.traits, geometrySignature);
    if (signature === this.signature && this.copies?.fits !== false) {
      const calms =
        this.isRestless && clock.frame - this.reshapedAt > CALMING_FRAMES && !('skeleton' in this.mesh);
      if (calms) this.isRestless = false;
      return calms;
    }
    const wasRestless = this.isRestless;
    this.isRestless ||= isRepeated(this.reshapedAt, clock);
    this.reshapedAt = Number.isNaN(this.signature) ? NEVER : clock.frame;
    this.signature = signature;
    // A pond's waves do not move its banks.
    return !(wasRestless && this.role === 'clear');
  }

  measure(space: Space): void {
    const { mesh, traits } = this;
    if (!hasCopies(mesh)) {
      this.box = boundsOf(mesh, traits, space);
      return;
    }
    if (!this.copies?.fits) this.copies = new Copies(mesh);
    this.copies.reset(ownBoundsOf(mesh, traits), space);
    this.box = this.copies.bounds;
  }
}
