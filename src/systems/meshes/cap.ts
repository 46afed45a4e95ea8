import shader from 'wgsl:meshes/cap';
import vertexLayout from 'wgsl-struct:meshes/cap/CapVertex';
import instanceLayout from 'wgsl-struct:meshes/mesh/Instance';
import { matrixOf, type Placement } from '../../core/geometry.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { type OpaquePass, OpaquePipeline } from '../../core/gpu/opaque.ts';
import type { Bindings } from '../../core/gpu/pipeline.ts';
import { packed, StructBuffer } from '../../core/gpu/structs.ts';
import type { Triangles } from '../../core/height-raster.ts';
import { subtract, type Vec3 } from '../../core/math.ts';
import { capShapeOf } from './cap-shape.ts';

interface CapSetup {
  /** The most copies in one frame. */
  copies?: number;
  /** About how many vertices there are along the longer side. */
  samples?: number;
  /** The most metres of snow that stay on it. */
  deepest?: number;
}

/** The snow that lies on a mesh. */
export class Cap {
  private readonly buffers: Record<'capVertices' | 'indices', GPUBuffer> | undefined;
  private readonly instances: StructBuffer;
  private readonly pipeline: OpaquePipeline;

  constructor(gpu: Gpu, parts: Triangles[], { copies = 1, samples, deepest = 1e6 }: CapSetup = {}) {
    this.pipeline = new OpaquePipeline(gpu, { shader });
    const { vertices, indices } = capShapeOf(parts, samples);
    this.instances = new StructBuffer(gpu, instanceLayout, copies);
    if (indices.length === 0) return;
    this.buffers = {
      capVertices: gpu.bufferOf(
        'Cap.vertices',
        packed(
          vertexLayout,
          vertices.map((vertex) => ({ ...vertex, deepest })),
        ),
      ),
      indices: gpu.bufferOf('Cap.indices', Uint32Array.from(indices), GPUBufferUsage.INDEX),
    };
  }

  /** Call at most once a frame. The placements may turn it, but not scale it. */
  draw(opaque: OpaquePass, placements: Placement[], eye: Vec3, lighting: Bindings): void {
    const { buffers, instances } = this;
    if (!buffers || placements.length === 0) return;
    instances.writeAll(
      placements.map((one) => ({ worldFromMesh: matrixOf(one), position: subtract(one.position, eye) })),
    );
    const pass = this.pipeline.use(opaque, { ...lighting, ...buffers, instances: instances.buffer });
    pass.setIndexBuffer(buffers.indices, 'uint32');
    pass.drawIndexed(buffers.indices.size / Uint32Array.BYTES_PER_ELEMENT, placements.length);
  }
}
