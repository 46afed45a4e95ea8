import type * as THREE from 'three/webgpu';
import { versionOf } from './bounds.ts';
import { folded, type Traits, traitsOf } from './traits.ts';

/** What is known of a geometry or a material. Many meshes may share it, and it is worked out once in a frame. */
export class Checked<Subject, Finding extends { signature: number }> {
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

export type CheckedGeometry = Checked<THREE.BufferGeometry, { signature: number }>;
export type CheckedMaterial = Checked<THREE.Material, Traits>;

function examineGeometry({ id, attributes: { position }, index, drawRange }: THREE.BufferGeometry): {
  signature: number;
} {
  const lastDrawn = Math.min(drawRange.start + drawRange.count, 2 ** 30);
  const numbers = [
    position ? versionOf(position) : -1,
    (position?.count ?? 0) / 4096,
    index?.version ?? -1,
    lastDrawn / 4096,
  ];
  return { signature: numbers.reduce(folded, id) };
}

/** The geometries and the materials of a scene. It keeps none of them alive. */
export class Makeup {
  private readonly geometries = new WeakMap<THREE.BufferGeometry, CheckedGeometry>();
  private readonly materials = new WeakMap<THREE.Material, CheckedMaterial>();

  ofGeometry(geometry: THREE.BufferGeometry): CheckedGeometry {
    const checked = this.geometries.get(geometry) ?? new Checked(geometry, examineGeometry);
    this.geometries.set(geometry, checked);
    return checked;
  }

  ofMaterial(material: THREE.Material): CheckedMaterial {
    const checked = this.materials.get(material) ?? new Checked(material, traitsOf);
    this.materials.set(material, checked);
    return checked;
  }
}
