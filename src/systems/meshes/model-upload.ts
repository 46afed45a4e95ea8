// Puts a user's model on the GPU, a slice at a time, since it may have millions of triangles.
import vertexLayout from 'wgsl-struct:meshes/mesh/MeshVertex';
import type { Model, ModelPart } from '../../core/files/forms.ts';
import { Mipmapper } from '../../core/gpu/generate.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import type { OpaqueStyle } from '../../core/gpu/opaque.ts';
import { wordOffset } from '../../core/gpu/structs.ts';
import { createPace, inSlices } from '../../core/pacing.ts';
import { type Box, boxAround, include } from '../../snow/lying/box.ts';
import { clearShareOf, FOLIAGE_CLEAR_SHARE } from '../../snow/lying/foliage.ts';
import type { SnowyShape } from './height-drawer.ts';

/** How a model's materials come out in one shader: see `MeshVertex` in wgsl/meshes/mesh.wgsl. */
export interface ModelStyle extends OpaqueStyle {
  gloss(material: ModelPart['material']): number;
  /** Without it, a vertex's `snow` is 1 on foliage and else 0. */
  snow?(part: ModelPart, vertex: number): number;
}

/** The parts that share a texture. */
export interface Batch {
  albedo: GPUTexture;
  firstIndex: number;
  indexCount: number;
  /** True if the texture has clear texels, so that depth maps need an alpha test. */
  hasHoles: boolean;
}

/** A run of triangles, and its box in the model's axes. A survey of the snow draws only those that it needs. */
export interface Chunk extends SnowyShape {
  bounds: Box;
}

const CHUNK_INDICES = 3 * 8192;
/** Until a model has this many chunks, parts never share one. */
const CHUNKS_APART = 256;
const STRIDE = vertexLayout.size / Float32Array.BYTES_PER_ELEMENT;

export interface UploadedModel {
  vertices: GPUBuffer;
  indices: GPUBuffer;
  batches: Batch[];
  chunks: Chunk[];
}

/** Where a vertex's fields start, in words. */
const AT = {
  position: wordOffset(vertexLayout, 'position'),
  normal: wordOffset(vertexLayout, 'normal'),
  color: wordOffset(vertexLayout, 'color'),
  uv: wordOffset(vertexLayout, 'uv'),
  gloss: wordOffset(vertexLayout, 'gloss'),
  snow: wordOffset(vertexLayout, 'snow'),
  openness: wordOffset(vertexLayout, 'openness'),
};

/** A part's vertices from `from` up to `to`, laid out as `MeshVertex`. */
function packedVertices(
  part: ModelPart,
  style: ModelStyle,
  isFoliage: boolean,
  from: number,
  to: number,
): Float32Array<ArrayBuffer> {
  const { positions, normals, colors, uvs, material } = part;
  const words = new Float32Array(STRIDE * (to - from));
  for (let vertex = from, at = 0; vertex < to; vertex++, at += STRIDE) {
    for (let axis = 0; axis < 3; axis++) {
      words[at + AT.position + axis] = positions[3 * vertex + axis] as number;
      words[at + AT.normal + axis] = normals[3 * vertex + axis] as number;
      words[at + AT.color + axis] = (material.color[axis] as number) * (colors?.[3 * vertex + axis] ?? 1);
    }
    words[at + AT.uv] = uvs?.[2 * vertex] ?? 0;
    words[at + AT.uv + 1] = uvs?.[2 * vertex + 1] ?? 0;
    words[at + AT.gloss] = style.gloss(material);
    words[at + AT.snow] = style.snow?.(part, vertex) ?? Number(isFoliage);
    words[at + AT.openness] = 1;
  }
  return words;
}

/** Small parts join the chunk before them, so that a model of thousands takes few draws. */
function addChunk(chunks: Chunk[], added: Chunk): void {
  const last = chunks.at(-1);
  const mayJoin = last && chunks.length >= CHUNKS_APART && last.albedo === added.albedo;
  if (mayJoin && last.indexCount + added.indexCount <= CHUNK_INDICES) {
    last.indexCount += added.indexCount;
    include(last.bounds, added.bounds);
  } else {
    chunks.push(added);
  }
}

export async function uploadModel(gpu: Gpu, model: Model, style: ModelStyle): Promise<UploadedModel> {
  const mipmapper = await Mipmapper.create(gpu, 'rgba8unorm-srgb');
  const { queue } = gpu.device;
  const pace = createPace();
  const total = (size: (part: ModelPart) => number): number =>
    model.reduce((sum, part) => sum + size(part), 0);
  const vertices = gpu.buffer(
    'ModelMesh.vertices',
    vertexLayout.size * total(({ positions }) => positions.length / 3),
  );
  const indices = gpu.buffer(
    'ModelMesh.indices',
    total((part) => part.indices.byteLength),
    GPUBufferUsage.INDEX,
  );
  const uploaded: UploadedModel = { vertices, indices, batches: [], chunks: [] };
  let vertexCount = 0;
  let indexCount = 0;

  const uploadPart = async (part: ModelPart, albedo: GPUTexture, isFoliage: boolean): Promise<void> => {
    await inSlices(part.positions.length / 3, pace, (from, to) =>
      queue.writeBuffer(
        vertices,
        vertexLayout.size * (vertexCount + from),
        packedVertices(part, style, isFoliage, from, to),
      ),
    );
    const uploadChunk = (from: number, to: number): void => {
      const own = part.indices.subarray(from, to);
      const firstIndex = indexCount + from;
      queue.writeBuffer(
        indices,
        own.BYTES_PER_ELEMENT * firstIndex,
        own.map((index) => vertexCount + index),
      );
      const range = { firstIndex, indexCount: own.length, baseVertex: 0 };
      addChunk(uploaded.chunks, {
        ...range,
        vertices,
        indices,
        albedo,
        isFoliage,
        bounds: boxAround(part.positions, own),
      });
    };
    await inSlices(part.indices.length, pace, uploadChunk, CHUNK_INDICES);
    vertexCount += part.positions.length / 3;
    indexCount += part.indices.length;
  };

  const white = new ImageData(new Uint8ClampedArray(4).fill(255), 1);
  for (const texture of new Set(model.map(({ material }) => material.texture))) {
    const firstIndex = indexCount;
    const albedo = mipmapper.upload('ModelMesh.albedo', texture ?? white);
    const clearShare = clearShareOf((texture ?? white).data);
    for (const part of model.filter(({ material }) => material.texture === texture))
      await uploadPart(part, albedo, clearShare > FOLIAGE_CLEAR_SHARE);
    uploaded.batches.push({
      albedo,
      firstIndex,
      indexCount: indexCount - firstIndex,
      hasHoles: clearShare > 0,
    });
  }
  return uploaded;
}
