import instanceLayout from 'wgsl-struct:meshes/mesh/Instance';
import vertexLayout from 'wgsl-struct:meshes/mesh/MeshVertex';
import type { Model, ModelPart } from '../../core/files/forms.ts';
import { boundsOf } from '../../core/files/placing.ts';
import { matrixOf, type Placement } from '../../core/geometry.ts';
import { Mipmapper } from '../../core/gpu/generate.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { type OpaquePass, OpaquePipeline, type OpaqueStyle } from '../../core/gpu/opaque.ts';
import type { Bindings } from '../../core/gpu/pipeline.ts';
import { StructBuffer, wordOffset } from '../../core/gpu/structs.ts';
import { length, perAxis, subtract, type Vec3 } from '../../core/math.ts';
import type { Cast } from '../../core/world.ts';
import { type Box, boxAround, emptyBox, include } from '../../snow/lying/box.ts';
import { clearShareOf, FOLIAGE_CLEAR_SHARE } from '../../snow/lying/foliage.ts';
import type { SnowyShape } from './height-drawer.ts';
import type { SnowyProp } from './prop-snow.ts';

/** How a model's materials come out in one shader: see `MeshVertex` in wgsl/meshes/mesh.wgsl. */
export interface ModelStyle extends OpaqueStyle {
  gloss(material: ModelPart['material']): number;
  /** Without it, a vertex's `snow` is 1 on foliage and else 0. */
  snow?(part: ModelPart, vertex: number): number;
}

/** The parts that share a texture. */
interface Batch {
  albedo: GPUTexture;
  firstIndex: number;
  indexCount: number;
  holed: boolean;
}

/** A run of triangles, and its box in the model's axes. A survey of the snow draws only those that it needs. */
export interface Chunk extends SnowyShape {
  bounds: Box;
}

const CHUNK_INDICES = 3 * 8192;
const STRIDE = vertexLayout.size / Float32Array.BYTES_PER_ELEMENT;

function rangesOf(
  { positions, indices }: ModelPart,
  firstIndex: number,
): Omit<Chunk, 'vertices' | 'indices'>[] {
  return Array.from({ length: Math.ceil(indices.length / CHUNK_INDICES) }, (_, chunk) => {
    const own = indices.subarray(chunk * CHUNK_INDICES, (chunk + 1) * CHUNK_INDICES);
    const range = { firstIndex: firstIndex + chunk * CHUNK_INDICES, indexCount: own.length, baseVertex: 0 };
    return { ...range, bounds: boxAround(positions, own) };
  });
}

/** Written word by word, since there may be millions. */
function packVertices(part: ModelPart, style: ModelStyle, isFoliage: boolean, into: Float32Array): void {
  const { positions, normals, colors, uvs, material } = part;
  const [position = 0, normal = 0, color = 0, uv = 0, gloss = 0, snow = 0, openness = 0] = [
    'position',
    'normal',
    'color',
    'uv',
    'gloss',
    'snow',
    'openness',
  ].map((name) => wordOffset(vertexLayout, name));
  for (let vertex = 0, at = 0; 3 * vertex < positions.length; vertex++, at += STRIDE) {
    for (const axis of [0, 1, 2] as const) {
      into[at + position + axis] = positions[3 * vertex + axis] as number;
      into[at + normal + axis] = normals[3 * vertex + axis] as number;
      into[at + color + axis] = material.color[axis] * (colors?.[3 * vertex + axis] ?? 1);
    }
    into[at + uv] = uvs?.[2 * vertex] ?? 0;
    into[at + uv + 1] = uvs?.[2 * vertex + 1] ?? 0;
    into[at + gloss] = style.gloss(material);
    into[at + snow] = style.snow?.(part, vertex) ?? Number(isFoliage);
    into[at + openness] = 1;
  }
}

/** A user's model, drawn at most once a frame. */
export class ModelMesh {
  readonly chunks: Chunk[];
  private readonly batches: Batch[] = [];
  private readonly vertices: GPUBuffer;
  private readonly indices: GPUBuffer;
  private readonly instance: StructBuffer;
  private readonly albedoSampler: GPUSampler;
  private readonly radius: number;

  private constructor(
    gpu: Gpu,
    private readonly pipeline: OpaquePipeline,
    mipmapper: Mipmapper,
    model: Model,
    style: ModelStyle,
  ) {
    const total = (size: (part: ModelPart) => number): number =>
      model.reduce((sum, part) => sum + size(part), 0);
    const vertices = new Float32Array(STRIDE * total(({ positions }) => positions.length / 3));
    const indices = new Uint32Array(total((part) => part.indices.length));
    const white = new ImageData(new Uint8ClampedArray(4).fill(255), 1);
    const ranges: Omit<Chunk, 'vertices' | 'indices'>[] = [];
    let [vertexCount, indexCount] = [0, 0];
    for (const texture of new Set(model.map(({ material }) => material.texture))) {
      const firstIndex = indexCount;
      const albedo = mipmapper.upload('ModelMesh.albedo', texture ?? white);
      const clearShare = clearShareOf((texture ?? white).data);
      const isFoliage = clearShare > FOLIAGE_CLEAR_SHARE;
      for (const part of model.filter(({ material }) => material.texture === texture)) {
        packVertices(part, style, isFoliage, vertices.subarray(STRIDE * vertexCount));
        ranges.push(...rangesOf(part, indexCount).map((range) => ({ ...range, albedo, isFoliage })));
        for (const index of part.indices) indices[indexCount++] = vertexCount + index;
        vertexCount += part.positions.length / 3;
      }
      this.batches.push({
        albedo,
        firstIndex,
        indexCount: indexCount - firstIndex,
        holed: clearShare > 0,
      });
    }
    this.vertices = gpu.bufferOf('ModelMesh.vertices', vertices);
    this.indices = gpu.bufferOf('ModelMesh.indices', indices, GPUBufferUsage.INDEX);
    this.chunks = ranges.map((range) => ({ ...range, vertices: this.vertices, indices: this.indices }));
    this.instance = new StructBuffer(gpu, instanceLayout, 1);
    const { low, size } = boundsOf(model);
    this.radius = length(perAxis((axis) => Math.max(-low[axis], low[axis] + size[axis])));
    this.albedoSampler = gpu.linearSampler('repeat');
  }

  static async create(gpu: Gpu, model: Model, style: ModelStyle): Promise<ModelMesh> {
    const switches = { ...style.switches, TEXTURED: true };
    const pipeline = new OpaquePipeline(gpu, { shader: style.shader, switches });
    const mipmapper = await Mipmapper.create(gpu, 'rgba8unorm-srgb');
    return new ModelMesh(gpu, pipeline, mipmapper, model, style);
  }

  /** As `Meshes` gives it. */
  snowyPartOf(_name: 'body'): Pick<SnowyProp, 'shapes' | 'bounds'> {
    return {
      shapes: this.chunks,
      bounds: this.chunks.reduce((all, { bounds }) => include(all, bounds), emptyBox()),
    };
  }

  casts({ body: placements }: Record<'body', Placement[]>): Cast[] {
    const { vertices, indices, radius } = this;
    return this.batches.map(({ albedo, holed, ...range }) => ({
      shape: { ...range, vertices, indices, radius, baseVertex: 0, albedo: holed ? albedo : undefined },
      placements,
    }));
  }

  /** Takes its place as `Meshes` does, by the name `body`. */
  draw(
    opaque: OpaquePass,
    { body: [placement] }: Record<'body', Placement[]>,
    eye: Vec3,
    lighting: Bindings,
  ): void {
    const { vertices, instance, albedoSampler } = this;
    if (!placement) return;
    instance.write({ worldFromMesh: matrixOf(placement), position: subtract(placement.position, eye) });
    opaque.pass.setIndexBuffer(this.indices, 'uint32');
    for (const { albedo, firstIndex, indexCount } of this.batches) {
      this.pipeline
        .use(opaque, { ...lighting, vertices, albedo, albedoSampler, instances: instance.buffer })
        .drawIndexed(indexCount, 1, firstIndex);
    }
  }
}
