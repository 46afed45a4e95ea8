import * as THREE from 'three/webgpu';
import { batchInternalsOf } from '../internals.ts';
import type { Body } from '../scene/body.ts';
import { isBatched } from '../scene/instances.ts';
import type { Part } from '../scene/selection.ts';

const MATRIX_WORDS = 16;

/** A stand-in for an `InstancedMesh`, and the instances that it holds. */
interface Subset {
  mesh: THREE.InstancedMesh;
  indices: number[] | undefined;
}

/** Whether an instance looks the same at any other index. */
function canBeReordered({ mesh, traits }: Body): boolean {
  const attributes = Object.values(mesh.geometry.attributes);
  const hasOwnData = attributes.some(
    (attribute) => 'meshPerAttribute' in ('data' in attribute ? attribute.data : attribute),
  );
  return (
    !hasOwnData &&
    !(mesh as THREE.InstancedMesh).morphTexture &&
    !traits.some(({ isMovedByNodes }) => isMovedByNodes)
  );
}

/** Draws only some instances of a mesh, so that a survey of a small part of a large forest stays cheap. */
export class Subsets {
  private readonly subsets = new Map<Body, Subset>();

  /** Calls `draw` with a mesh that shows a part. */
  show({ body, indices }: Part, draw: (mesh: THREE.Mesh) => void): void {
    const { mesh, instances } = body;
    if (!instances || !indices) {
      draw(mesh);
    } else if (isBatched(mesh)) {
      // three.js culls its instances one by one, so only those that move need hiding.
      showWithout(mesh, body.leavesPrints ? [] : [...instances.moving], draw);
    } else {
      const isMost = instances.moving.size === 0 && indices.length > mesh.count / 2;
      draw(isMost || !canBeReordered(body) ? mesh : this.subsetOf(body, indices));
    }
  }

  forget(body: Body): void {
    const mesh = this.subsets.get(body)?.mesh;
    this.subsets.delete(body);
    mesh?.dispose();
    // Older revisions have no way to free an attribute.
    mesh?.instanceMatrix.dispose?.();
  }

  dispose(): void {
    for (const body of this.subsets.keys()) this.forget(body);
  }

  private subsetOf(body: Body, indices: number[]): THREE.InstancedMesh {
    const whole = body.mesh as THREE.InstancedMesh;
    if ((this.subsets.get(body)?.mesh.instanceMatrix.count ?? 0) < indices.length) {
      this.forget(body);
      // The next power of four but one, so that it seldom has to grow.
      const roomy = 4 ** Math.ceil(Math.log2(indices.length) / 2 + 1);
      const capacity = Math.min(roomy, whole.instanceMatrix.count);
      const mesh = new THREE.InstancedMesh(whole.geometry, whole.material, capacity);
      this.subsets.set(body, { mesh, indices: undefined });
    }
    const subset = this.subsets.get(body) as Subset;
    const { geometry, material, matrixWorld } = whole;
    Object.assign(subset.mesh, { geometry, material, matrixWorld, count: indices.length });
    if (subset.indices !== indices) copyMatrices(whole.instanceMatrix, subset.mesh.instanceMatrix, indices);
    subset.indices = indices;
    return subset.mesh;
  }
}

function copyMatrices(from: THREE.BufferAttribute, to: THREE.BufferAttribute, indices: number[]): void {
  for (const [place, index] of indices.entries()) to.copyAt(place, from, index);
  to.clearUpdateRanges();
  to.addUpdateRange(0, indices.length * MATRIX_WORDS);
  to.needsUpdate = true;
}

function showWithout(mesh: THREE.BatchedMesh, moving: number[], draw: (mesh: THREE.Mesh) => void): void {
  const { instances } = batchInternalsOf(mesh);
  const hidden = moving.filter((index) => instances[index]?.active && instances[index].visible);
  for (const index of hidden) mesh.setVisibleAt(index, false);
  try {
    draw(mesh);
  } finally {
    for (const index of hidden) mesh.setVisibleAt(index, true);
  }
}
