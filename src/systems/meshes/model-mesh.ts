import instanceLayout from 'wgsl-struct:meshes/mesh/Instance';
import type { Model } from '../../core/files/forms.ts';
import { matrixOf, type Placement } from '../../core/geometry.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { type OpaquePass, OpaquePipeline } from '../../core/gpu/opaque.ts';
import type { Bindings } from '../../core/gpu/pipeline.ts';
import { StructBuffer } from '../../core/gpu/structs.ts';
import { subtract, type Vec3 } from '../../core/math.ts';
import type { Cast } from '../../core/world.ts';
import { type Box, emptyBox, include } from '../../snow/lying/box.ts';
import { type Chunk, type ModelStyle, type UploadedModel, uploadModel } from './model-upload.ts';
import type { SnowyProp } from './prop-snow.ts';

/** A user's model, drawn at most once a frame. It can stand in for a `Meshes` whose one mesh is named `body`. */
export class ModelMesh {
  readonly chunks: Chunk[];
  private readonly bounds: Box;
  private readonly instance: StructBuffer;
  private readonly albedoSampler: GPUSampler;
  private readonly radius: number;

  private constructor(
    gpu: Gpu,
    private readonly pipeline: OpaquePipeline,
    private readonly uploaded: UploadedModel,
  ) {
    this.chunks = uploaded.chunks;
    this.bounds = this.chunks.reduce((all, { bounds }) => include(all, bounds), emptyBox());
    const { minX, minY, minZ, maxX, maxY, maxZ } = this.bounds;
    this.radius = Math.hypot(Math.max(-minX, maxX), Math.max(-minY, maxY), Math.max(-minZ, maxZ));
    this.instance = new StructBuffer(gpu, instanceLayout, 1);
    this.albedoSampler = gpu.linearSampler('repeat');
  }

  static async create(gpu: Gpu, model: Model, style: ModelStyle): Promise<ModelMesh> {
    const switches = { ...style.switches, TEXTURED: true };
    const pipeline = new OpaquePipeline(gpu, { shader: style.shader, switches });
    return new ModelMesh(gpu, pipeline, await uploadModel(gpu, model, style));
  }

  snowyPartOf(_name: 'body'): Pick<SnowyProp, 'shapes' | 'bounds'> {
    return { shapes: this.chunks, bounds: this.bounds };
  }

  casts({ body: placements }: Record<'body', Placement[]>): Cast[] {
    const { radius } = this;
    const { vertices, indices, batches } = this.uploaded;
    return batches.map(({ albedo, hasHoles, ...range }) => ({
      shape: { ...range, vertices, indices, radius, baseVertex: 0, albedo: hasHoles ? albedo : undefined },
      placements,
    }));
  }

  draw(
    opaque: OpaquePass,
    { body: [placement] }: Record<'body', Placement[]>,
    eye: Vec3,
    lighting: Bindings,
  ): void {
    const { instance, albedoSampler } = this;
    const { vertices, indices, batches } = this.uploaded;
    if (!placement) return;
    instance.write({ worldFromMesh: matrixOf(placement), position: subtract(placement.position, eye) });
    opaque.pass.setIndexBuffer(indices, 'uint32');
    for (const { albedo, firstIndex, indexCount } of batches) {
      this.pipeline
        .use(opaque, { ...lighting, vertices, albedo, albedoSampler, instances: instance.buffer })
        .drawIndexed(indexCount, 1, firstIndex);
    }
  }
}
