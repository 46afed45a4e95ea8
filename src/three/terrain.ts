import * as THREE from 'three/webgpu';
import { MAP_HEIGHT } from './heights.ts';
import type { MeshSet } from './survey.ts';

/** The heights that are remembered at most. */
const MOST_KNOWN = 256;

/** A host's topmost surfaces as the CPU knows them, for what cannot wait for the GPU. */
export class Terrain {
  /** About the height of its ground: that of the middle one of its meshes. */
  level = 0;
  private fixed: MeshSet = { meshes: new Set(), signature: Number.NaN };
  private depth = 0;
  private readonly known = new Map<string, number | undefined>();

  follow(fixed: MeshSet, depth: number): void {
    this.depth = depth;
    if (fixed.signature === this.fixed.signature) return;
    this.fixed = fixed;
    this.known.clear();
    const heights = Float64Array.from(fixed.meshes, ({ matrixWorld }) => matrixWorld.elements[13]).sort();
    this.level = heights[(heights.length - 1) >> 1] ?? 0;
  }

  depthAt(): number {
    return this.depth;
  }

  /** The height of the snow, or 0 where there is nothing. */
  surfaceAt(x: number, z: number): number {
    const { known } = this;
    const key = String([x, z]);
    if (!known.has(key)) {
      const caster = new THREE.Raycaster(
        new THREE.Vector3(x, this.level + MAP_HEIGHT / 2, z),
        new THREE.Vector3(0, -1, 0),
      );
      caster.layers.enableAll();
      if (known.size >= MOST_KNOWN) known.clear();
      known.set(key, caster.intersectObjects([...this.fixed.meshes], false)[0]?.point.y);
    }
    return (known.get(key) ?? -this.depth) + this.depth;
  }
}
