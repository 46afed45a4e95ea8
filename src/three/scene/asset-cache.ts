import type * as THREE from 'three/webgpu';
import { versionOf } from './bounds.ts';
import { HASH_SCALE, mixHash } from './hash.ts';
import { type Traits, traitsOf } from './traits.ts';

/** Caches what `examine` finds for one frame, since many meshes may share a geometry or a material. */
export class FrameCache<Subject, Finding extends { signature: number }> {
  private frame = Number.NaN;
  private finding: Finding | undefined;

  constructor(
    readonly subject: Subject,
    private readonly examine: (subject: Subject) => Finding,
  ) {}

  in(frame: number): Finding {
    if (this.frame !== frame || !this.finding) this.finding = this.examine(this.subject);
    this.frame = frame;
    return this.finding;
  }
}

export type CachedGeometry = FrameCache<THREE.BufferGeometry, { signature: number }>;
export type CachedMaterial = FrameCache<THREE.Material, Traits>;

function examineGeometry({ id, attributes: { position }, index, drawRange }: THREE.BufferGeometry): {
  signature: number;
} {
  // The count of a draw range is infinite by default.
  const lastDrawn = Math.min(drawRange.start + drawRange.count, 2 ** 30);
  const numbers = [
    position ? versionOf(position) : -1,
    (position?.count ?? 0) / HASH_SCALE,
    index?.version ?? -1,
    lastDrawn / HASH_SCALE,
  ];
  return { signature: numbers.reduce(mixHash, id) };
}

/** The signatures of a scene's geometries and the traits of its materials. It holds both weakly. */
export class AssetCache {
  private readonly geometries = new WeakMap<THREE.BufferGeometry, CachedGeometry>();
  private readonly materials = new WeakMap<THREE.Material, CachedMaterial>();

  ofGeometry(geometry: THREE.BufferGeometry): CachedGeometry {
    const cached = this.geometries.get(geometry) ?? new FrameCache(geometry, examineGeometry);
    this.geometries.set(geometry, cached);
    return cached;
  }

  ofMaterial(material: THREE.Material): CachedMaterial {
    const cached = this.materials.get(material) ?? new FrameCache(material, traitsOf);
    this.materials.set(material, cached);
    return cached;
  }
}
