// The vertices and triangles of one glTF primitive, as they are when nothing is played: morphed and skinned.
import type { GLTF } from '@gltf-transform/core';
import { mat4d } from 'wgpu-matrix';
import { inSlices, valuesFrom } from '../../pacing.ts';
import { welded } from '../corners.ts';
import type { ModelPart } from '../forms.ts';
import { LIMITS } from '../limits.ts';
import { type Accessors, componentTypeOf, type Run } from './accessors.ts';
import { extensionOf, itemOf } from './container.ts';
import type { createDracoDecoder } from './draco.ts';
import { baseOf } from './materials.ts';
import { FAN, type Scene, type Shown, TRIANGLES } from './scene.ts';

export const DRACO = 'KHR_draco_mesh_compression';
const DRACO_TYPES: Record<number, string> = {
  5120: 'DT_INT8',
  5121: 'DT_UINT8',
  5122: 'DT_INT16',
  5123: 'DT_UINT16',
  5125: 'DT_UINT32',
  5126: 'DT_FLOAT32',
};
/** Vertices that are skinned between two looks at the clock. */
const SKINNED_AT_ONCE = 1024;

type Values = Float32Array<ArrayBuffer>;

interface Vertices {
  count: number;
  /** Absent if they are used in their own order. */
  order: ArrayLike<number> | undefined;
  read(name: string, width: number): Promise<Values | undefined>;
}

export interface Context {
  accessors: Accessors;
  scene: Scene;
  decodeDraco: ReturnType<typeof createDracoDecoder> | undefined;
}

async function verticesOf(
  primitive: GLTF.IMeshPrimitive,
  { accessors, decodeDraco }: Context,
): Promise<Vertices> {
  const { attributes, indices } = primitive;
  const draco = extensionOf<{ bufferView: number; attributes: Record<string, number> }>(primitive, DRACO);
  const runs = new Map<string, Run>();
  let count = accessors.countOf(attributes.POSITION);
  let order: Vertices['order'];
  if (draco && decodeDraco) {
    const names = Object.keys(draco.attributes).filter((name) => attributes[name] !== undefined);
    const wanted = names.map((name) => {
      const { componentType } = itemOf(accessors.json.accessors, attributes[name], 'accessor');
      return {
        id: draco.attributes[name] as number,
        type: DRACO_TYPES[componentType] as string,
        bytes: componentTypeOf(componentType).bytes,
      };
    });
    const { bytes: packed } = await accessors.viewAt(draco.bufferView);
    const mesh = await decodeDraco({
      packed,
      attributes: wanted,
      triangles: accessors.countOf(indices) / 3,
      mostTriangles: LIMITS.triangles,
    });
    for (const [at, bytes] of mesh.attributes.entries()) runs.set(names[at] as string, { bytes });
    count = mesh.vertices;
    order = new Uint32Array(mesh.indices.buffer);
  } else if (indices !== undefined) order = await accessors.read(indices, 1, accessors.countOf(indices));
  const read: Vertices['read'] = async (name, width) =>
    attributes[name] === undefined
      ? undefined
      : accessors.read(attributes[name], width, count, runs.get(name));
  return { count, order, read };
}

async function trianglesOf(
  { count, order }: Vertices,
  mode: number,
  { accessors }: Context,
): Promise<Uint32Array> {
  const listed = order?.length ?? count;
  const indices = new Uint32Array(
    3 * (mode === TRIANGLES ? Math.floor(listed / 3) : Math.max(listed - 2, 0)),
  );
  const placeOf = (triangle: number, corner: number): number => {
    if (mode === TRIANGLES) return 3 * triangle + corner;
    if (mode === FAN) return corner && triangle + corner;
    return triangle + (triangle % 2 ? 2 - corner : corner);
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

async function morphed(
  name: string,
  vertices: Vertices,
  { node, primitive }: Shown,
  { accessors }: Context,
): Promise<Values | undefined> {
  const values = await vertices.read(name, 3);
  const weights = node.weights?.length
    ? node.weights
    : itemOf(accessors.json.meshes, node.mesh, 'mesh').weights;
  for (const [index, target] of (primitive.targets ?? []).entries()) {
    const weight = weights?.[index];
    if (!values || !weight || target[name] === undefined) continue;
    const shifts = await accessors.read(target[name], 3, vertices.count);
    await inSlices(values.length, accessors.pace, (from, to) => {
      for (let at = from; at < to; at++)
        values[at] = (values[at] as number) + weight * (shifts[at] as number);
    });
  }
  return values;
}

/** `shift` is 1 for a point and 0 for a direction. */
function transformAt(vectors: Values, vertex: number, matrix: Float64Array, shift: number): void {
  const [x = 0, y = 0, z = 0] = vectors.subarray(3 * vertex, 3 * vertex + 3);
  for (let axis = 0; axis < 3; axis++) {
    vectors[3 * vertex + axis] =
      x * (matrix[axis] as number) +
      y * (matrix[4 + axis] as number) +
      z * (matrix[8 + axis] as number) +
      shift * (matrix[12 + axis] as number);
  }
}

/** Moves each vertex by the weighted mean of its joints, which place it in the world. False if it has none. */
async function skin(
  positions: Values,
  normals: Values | undefined,
  vertices: Vertices,
  { node }: Shown,
  { accessors, scene }: Context,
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
  const mean = new Float64Array(16);
  const skinVertex = (vertex: number): void => {
    const shares = weights.subarray(4 * vertex, 4 * vertex + 4);
    const total = shares.reduce((a, b) => a + b);
    mean.fill(0);
    for (const [at, weight] of shares.entries()) {
      const share = total > 0 ? weight / total : Number(at === 0);
      const matrix = matrices[joints[4 * vertex + at] as number];
      if (share && !matrix) throw new Error('a vertex names a joint that is not there');
      for (let entry = 0; share && matrix && entry < 16; entry++)
        mean[entry] = (mean[entry] as number) + share * (matrix[entry] as number);
    }
    transformAt(positions, vertex, mean, 1);
    if (normals) transformAt(normals, vertex, mean, 0);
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
  { primitive }: Shown,
  { accessors }: Context,
): Promise<Values | undefined> {
  const info = baseOf(accessors.json.materials?.[primitive.material ?? -1]).baseColorTexture;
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
  shown: Shown,
  context: Context,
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
    places: indices,
    normals: new Float32Array(3 * indices.length),
    uvs: cornerUvs,
  };
  return { shape: await welded(corners, pace), isSkinned };
}
