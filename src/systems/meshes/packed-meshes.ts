// Meshes packed as the GPU takes them. That is far smaller than their vertices as objects, so they can be cached.
import vertexLayout from 'wgsl-struct:meshes/mesh/MeshVertex';
import { type Geometry, trianglesIn } from '../../core/geometry.ts';
import { packed } from '../../core/gpu/structs.ts';
import { withNewVerticesFirst } from '../../core/gpu/triangle-order.ts';
import { length } from '../../core/math.ts';
import { type Box, boxAround } from '../../snow/lying/box.ts';

export interface PackedMesh {
  vertices: Float32Array<ArrayBuffer>;
  indices: Uint32Array<ArrayBuffer>;
  /** Of the bounding sphere around the mesh's origin. */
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

const cache = new WeakMap<() => Geometry, PackedMesh>();

/**
 * Builds and packs a mesh, once for each `build` function, since a scene is built anew for each file that is
 * loaded.
 */
export function meshOf(build: () => Geometry): PackedMesh {
  const mesh = cache.get(build) ?? packMesh(build());
  cache.set(build, mesh);
  return mesh;
}
