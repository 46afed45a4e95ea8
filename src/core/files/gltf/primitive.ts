// The vertices and triangles of one glTF primitive, as they are when nothing is played: morphed and skinned.
import type { GLTF } from '@gltf-transform/core';
import { mat4d } from 'wgpu-matrix';
import { inSlices, valuesFrom } from '../../pacing.ts';
import { welded } from '../corners.ts';
import type { ModelPart } from '../forms.ts';
import { LIMITS } from '../limits.ts';
import { type Accessors, componentTypeOf, type StridedBytes } from './accessors.ts';
import { extensionOf, itemOf } from './container.ts';
import type { createDracoDecoder } from './draco.ts';
import { metallicRoughnessOf } from './materials.ts';
import { type GltfScene, type PlacedPrimitive, TRIANGLE_FAN, TRIANGLES } from './scene.ts';

export const DRACO = 'KHR_draco_mesh_compression';
/** Vertices that are skinned between two looks at the clock. */
const SKINNED_AT_ONCE = 1024;

type Values = Float32Array<ArrayBuffer>;

interface Vertices {
  count: number;
  /** The index buffer. Absent if the vertices are used in their own order. */
  order: ArrayLike<number> | undefined;
  read(name: string, width: number): Promise<Values | undefined>;
}

export interface GltfContext {
  accessors: Accessors;
  scene: GltfScene;
  decodeDraco: ReturnType<typeof createDracoDecoder> | undefined;
}

async function verticesOf(
  primitive: GLTF.IMeshPrimitive,
  { accessors, decodeDraco }: GltfContext,
): Promise<Vertices> {
  const { attributes, indices } = primitive;
  const draco = extensionOf<{ bufferView: number; attributes: Record<string, number> }>(primitive, DRACO);
  const decoded = new Map<string, StridedBytes>();
  let count = accessors.countOf(attributes.POSITION);
  let order: Vertices['order'];
  if (draco && decodeDraco) {
    const names = Object.keys(draco.attributes).filter((name) => attributes[name] !== undefined);
    const wanted = names.map((name) => {
      const { componentType } = itemOf(accessors.json.accessors, attributes[name], 'accessor');
      const { dracoType, bytes } = componentTypeOf(componentType);
      return { id: draco.attributes[name] as number, type: dracoType, bytes };
    });
    const { bytes: packed } = await accessors.viewAt(draco.bufferView);
    const mesh = await decodeDraco({
      packed,
      attributes: wanted,
      triangles: accessors.countOf(indices) / 3,
      mostTriangles: LIMITS.triangles,
    });
    for (const [at, bytes] of mesh.attributes.entries()) decoded.set(names[at] as string, { bytes });
    count = mesh.vertices;
    order = new Uint32Array(mesh.indices.buffer);
  } else if (indices !== undefined) order = await accessors.read(indices, 1, accessors.countOf(indices));
  const read: Vertices['read'] = async (name, width) =>
    attributes[name] === undefined
      ? undefined
      : accessors.read(attributes[name], width, count, decoded.get(name));
  return { count, order, read };
}

async function trianglesOf(
  { count, order }: Vertices,
  mode: number,
  { accessors }: GltfContext,
): Promise<Uint32Array> {
  const listed = order?.length ?? count;
  const triangles = mode === TRIANGLES ? Math.floor(listed / 3) : Math.max(listed - 2, 0);
  const indices = new Uint32Array(3 * triangles);
  const placeOf = (triangle: number, corner: number): number => {
    if (mode === TRIANGLES) return 3 * triangle + corner;
    if (mode === TRIANGLE_FAN) return corner === 0 ? 0 : triangle + corner;
    // Every other triangle of a strip is reversed, so that all have one winding.
    const isReversed = triangle % 2 === 1;
    return triangle + (isReversed ? 2 - corner : corner);
  };
  await inSlices(indices.length, accessors.pace, (from, to) => {
    for (let at = from; at < to; at++) {
      const place = placeOf(Math.floor(at / 3), at % 3);
      const index = order?.[place] ?? place;
      if (!(index >= 0 && index < count)) throw new Error('a triangle names a vertex that is not there');
      indices[at] = index;
    }
  });
  return indices;
}

/** An attribute with its morph targets added, at their default weights. */
async function morphed(
  name: string,
  vertices: Vertices,
  { node, primitive }: PlacedPrimitive,
  { accessors }: GltfContext,
): Promise<Values | undefined> {
  const values = await vertices.read(name, 3);
  const weights = node.weights?.length
    ? node.weights
    : itemOf(accessors.json.meshes, node.mesh, 'mesh').weights;
  for (const [index, target] of (primitive.targets ?? []).entries()) {
    const weight = weights?.[index];
    if (!values || !weight || target[name] === undefined) continue;
    const displacements = await accessors.read(target[name], 3, vertices.count);
    await inSlices(values.length, accessors.pace, (from, to) => {
      for (let at = from; at < to; at++)
        values[at] = (values[at] as number) + weight * (displacements[at] as number);
    });
  }
  return values;
}

/** `w` is the homogeneous coordinate: 1 for a point and 0 for a direction. */
function transformAt(vectors: Values, vertex: number, matrix: Float64Array, w: number): void {
  const [x = 0, y = 0, z = 0] = vectors.subarray(3 * vertex, 3 * vertex + 3);
  for (let axis = 0; axis < 3; axis++) {
    vectors[3 * vertex + axis] =
      x * (matrix[axis] as number) +
      y * (matrix[4 + axis] as number) +
      z * (matrix[8 + axis] as number) +
      w * (matrix[12 + axis] as number);
  }
}

/** Moves each vertex by the weighted mean of its joints, which place it in the world. False if it has none. */
async function skin(
  positions: Values,
  normals: Values | undefined,
  vertices: Vertices,
  { node }: PlacedPrimitive,
  { accessors, scene }: GltfContext,
): Promise<boolean> {
  if (node.skin === undefined) return false;
  const [joints, weights] = [await vertices.read('JOINTS_0', 4), await vertices.read('WEIGHTS_0', 4)];
  if (!joints || !weights) return false;
  const { joints: nodes, inverseBindMatrices } = itemOf(accessors.json.skins, node.skin, 'skin');
  const inverses =
    inverseBindMatrices === undefined
      ? undefined
      : await accessors.read(inverseBindMatrices, 16, nodes.length);
  const matrices = nodes.map((joint, index) =>
    mat4d.multiply(
      scene.matrices.get(joint) ?? mat4d.identity(),
      inverses?.subarray(16 * index, 16 * index + 16) ?? mat4d.identity(),
    ),
  );
  const blendedMatrix = new Float64Array(16);
  const skinVertex = (vertex: number): void => {
    const shares = weights.subarray(4 * vertex, 4 * vertex + 4);
    const total = shares.reduce((a, b) => a + b);
    blendedMatrix.fill(0);
    for (const [at, weight] of shares.entries()) {
      // A vertex with no weights follows its first joint.
      const fallback = at === 0 ? 1 : 0;
      const share = total > 0 ? weight / total : fallback;
      if (!share) continue;
      const matrix = matrices[joints[4 * vertex + at] as number];
      if (!matrix) throw new Error('a vertex names a joint that is not there');
      for (let entry = 0; entry < 16; entry++)
        blendedMatrix[entry] = (blendedMatrix[entry] as number) + share * (matrix[entry] as number);
    }
    transformAt(positions, vertex, blendedMatrix, 1);
    if (normals) transformAt(normals, vertex, blendedMatrix, 0);
  };
  const skinSlice = (from: number, to: number): void => {
    for (let vertex = from; vertex < to; vertex++) skinVertex(vertex);
  };
  await inSlices(vertices.count, accessors.pace, skinSlice, SKINNED_AT_ONCE);
  return true;
}

interface TextureTransform {
  offset?: [number, number];
  scale?: [number, number];
  rotation?: number;
  texCoord?: number;
}

async function uvsOf(
  vertices: Vertices,
  { primitive }: PlacedPrimitive,
  { accessors }: GltfContext,
): Promise<Values | undefined> {
  const info = metallicRoughnessOf(accessors.json.materials?.[primitive.material ?? -1]).baseColorTexture;
  const transform = extensionOf<TextureTransform>(info, 'KHR_texture_transform');
  const uvs = await vertices.read(`TEXCOORD_${transform?.texCoord ?? info?.texCoord ?? 0}`, 2);
  if (!uvs || !transform) return uvs;
  const { offset = [0, 0], scale = [1, 1], rotation = 0 } = transform;
  const [cos, sin] = [Math.cos(rotation), Math.sin(rotation)];
  await inSlices(vertices.count, accessors.pace, (from, to) => {
    for (let at = 2 * from; at < 2 * to; at += 2) {
      const u = (uvs[at] as number) * scale[0];
      const v = (uvs[at + 1] as number) * scale[1];
      uvs[at] = offset[0] + u * cos + v * sin;
      uvs[at + 1] = offset[1] - u * sin + v * cos;
    }
  });
  return uvs;
}

export async function shapeOf(
  shown: PlacedPrimitive,
  context: GltfContext,
): Promise<{ shape: Omit<ModelPart, 'material'>; isSkinned: boolean }> {
  const { pace } = context.accessors;
  const vertices = await verticesOf(shown.primitive, context);
  const positions = (await morphed('POSITION', vertices, shown, context)) as Values;
  const normals = await morphed('NORMAL', vertices, shown, context);
  const isSkinned = await skin(positions, normals, vertices, shown, context);
  const colors = await vertices.read('COLOR_0', 3);
  const indices = await trianglesOf(vertices, shown.primitive.mode ?? TRIANGLES, context);
  const uvs = await uvsOf(vertices, shown, context);
  if (normals) return { shape: { positions, normals, colors, uvs, indices }, isSkinned };

  // Normals must be made, and a crease splits a vertex, so each corner gets its own values before they are welded.
  const cornerUvs =
    uvs &&
    (await valuesFrom(
      2 * indices.length,
      pace,
      (at) => uvs[2 * (indices[at >> 1] as number) + (at & 1)] as number,
    ));
  const corners = {
    positions,
    colors,
    positionIndices: indices,
    normals: new Float32Array(3 * indices.length),
    uvs: cornerUvs,
  };
  return { shape: await welded(corners, pace), isSkinned };
}
