// What a glTF's scene shows, and where: each primitive with the matrices of its node, checked against the limits.
import type { GLTF } from '@gltf-transform/core';
import { mat4d, quatd } from 'wgpu-matrix';
import type { Pace } from '../../pacing.ts';
import { checkLimit, LIMITS } from '../limits.ts';
import { COMPONENTS, MESHOPT, type Meshopt } from './accessors.ts';
import { extensionOf, itemOf } from './container.ts';

/** Values of `primitive.mode`. */
export const TRIANGLES = 4;
export const TRIANGLE_STRIP = 5;
export const TRIANGLE_FAN = 6;

/** The entries of a 4 × 4 matrix that rotate and scale. */
const UPPER_3X3 = [0, 1, 2, 4, 5, 6, 8, 9, 10];

/** A primitive as one node shows it. */
export interface PlacedPrimitive {
  node: GLTF.INode;
  primitive: GLTF.IMeshPrimitive;
  /** The node's world matrix. */
  matrix: Float64Array;
  /** The accessors of its instances' translations, rotations and scales. */
  instances: Record<string, number>;
  /** The number of instances: 1 without instancing. */
  copies: number;
}

export interface GltfScene {
  shown: PlacedPrimitive[];
  /** The world matrix of every node, hidden or not, by the node's index. */
  matrices: Map<number, Float64Array>;
}

export function matrixFrom({
  matrix,
  translation = [0, 0, 0],
  rotation = [0, 0, 0, 1],
  scale = [1, 1, 1],
}: Pick<GLTF.INode, 'matrix' | 'translation' | 'rotation' | 'scale'>): Float64Array {
  if (matrix) return Float64Array.from(matrix);
  return mat4d.scale(
    mat4d.multiply(mat4d.translation(translation), mat4d.fromQuat(quatd.normalize(rotation))),
    scale,
  );
}

/** Checks the sizes that the JSON declares, before any memory is taken. */
export function checkUnpackedSize(name: string, { accessors = [], bufferViews = [] }: GLTF.IGLTF): void {
  const packed = bufferViews.flatMap((view) => extensionOf<Meshopt>(view, ...MESHOPT) ?? []);
  const sizes = [
    ...accessors.map(({ count, type }) => 4 * count * (COMPONENTS[type] ?? 16)),
    ...packed.map(({ count, byteStride }) => count * byteStride),
  ];
  const total = sizes.reduce((sum, bytes) => sum + Math.abs(bytes || 0), 0);
  checkLimit(name, total, LIMITS.unpackedBytes, 'bytes when unpacked');
}

/** It counts each mesh as often as the scene shows it. What is hidden, or scaled to nothing, is left out. */
export async function sceneOf(name: string, json: GLTF.IGLTF, pace: Pace): Promise<GltfScene> {
  const scene: GltfScene = { shown: [], matrices: new Map() };
  const countAt = (accessor: number | undefined): number =>
    Math.max(json.accessors?.[accessor ?? -1]?.count ?? 0, 0);
  let [triangles, vertices] = [0, 0];

  const show = (node: GLTF.INode, matrix: Float64Array): void => {
    const instances =
      extensionOf<{ attributes?: PlacedPrimitive['instances'] }>(node, 'EXT_mesh_gpu_instancing')
        ?.attributes ?? {};
    const copies = Math.max(1, ...Object.values(instances).map(countAt));
    for (const primitive of itemOf(json.meshes, node.mesh, 'mesh').primitives) {
      const { attributes, indices, mode = TRIANGLES } = primitive;
      if (![TRIANGLES, TRIANGLE_STRIP, TRIANGLE_FAN].includes(mode) || attributes.POSITION === undefined)
        continue;
      vertices += copies * Math.max(countAt(attributes.POSITION), 1);
      triangles += (copies * countAt(indices ?? attributes.POSITION)) / (mode === TRIANGLES ? 3 : 1);
      scene.shown.push({ node, primitive, matrix, instances, copies });
    }
    checkLimit(name, Math.floor(triangles), LIMITS.triangles, 'triangles');
    checkLimit(name, vertices, LIMITS.vertices, 'vertices');
  };
  const visit = async (
    index: number,
    parent: Float64Array,
    depth: number,
    parentIsVisible: boolean,
  ): Promise<void> => {
    checkLimit(name, depth, LIMITS.nodeNesting, 'levels of nested nodes');
    if (scene.matrices.has(index)) throw new Error(`node ${index} is in the scene twice, or inside itself`);
    const node = itemOf(json.nodes, index, 'node');
    const matrix = mat4d.multiply(parent, matrixFrom(node));
    const isVisible =
      parentIsVisible && extensionOf<{ visible?: boolean }>(node, 'KHR_node_visibility')?.visible !== false;
    // A skinned mesh is placed by its joints, whatever its own node's scale.
    const hasSize = node.skin !== undefined || UPPER_3X3.some((at) => matrix[at] !== 0);
    scene.matrices.set(index, matrix);
    if (isVisible && hasSize && node.mesh !== undefined) show(node, matrix);
    await pace(0);
    for (const child of node.children ?? []) await visit(child, matrix, depth + 1, isVisible);
  };
  const defaultScene = json.scenes?.[json.scene ?? 0] ?? json.scenes?.[0];
  for (const root of defaultScene?.nodes ?? []) await visit(root, mat4d.identity(), 1, true);
  return scene;
}
