// Meshes in the form that the GPU takes. It is a small share of their size as objects, so it can be kept.
import vertexLayout from 'wgsl-struct:meshes/mesh/MeshVertex';
import { type Geometry, trianglesIn } from '../../core/geometry.ts';
import { packed } from '../../core/gpu/structs.ts';
import { withNewVerticesFirst } from '../../core/gpu/triangle-order.ts';
import { length } from '../../core/math.ts';
import { type Box, boxAround } from '../../snow/lying/box.ts';

export interface PackedMesh {
  vertices: Float32Array<ArrayBuffer>;
  indices: Uint32Array<ArrayBuffer>;
  /** About the mesh's origin. */
  radius: number;
  bounds: Box;
  coarse: PackedMesh | undefined;
}

function packMesh(geometry: Geometry): PackedMesh {
  const { vertices, indices, coarse } = geometry;
  const withOpenness = vertices.map((vertex) => ({ openness: 1, ...vertex }));
  return {
    vertices: packed(vertexLayout, withOpenness),
    indices: Uint32Array.from(withNewVerticesFirst(indices)),
    radius: vertices.reduce((most, { position }) => Math.max(most, length(position)), 0),
    bounds: boxAround(trianglesIn(geometry).positions, vertices.keys()),
    coarse: coarse && packMesh(coarse),
  };
}

const kept = new WeakMap<() => Geometry, PackedMesh>();

/** What a function builds is kept as long as the function is, since a scene is built anew for each file that it gets. */
export function meshOf(build: () => Geometry): PackedMesh {
  const mesh = kept.get(build) ?? packMesh(build());
  kept.set(build, mesh);
  return mesh;
}
