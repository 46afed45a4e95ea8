import shader from 'wgsl:meshes/blanket';
import instanceLayout from 'wgsl-struct:meshes/mesh/Instance';
import { matrixOf, type Placement } from '../../core/geometry.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { type OpaquePass, OpaquePipeline } from '../../core/gpu/opaque.ts';
import type { Bindings } from '../../core/gpu/pipeline.ts';
import { StructBuffer } from '../../core/gpu/structs.ts';
import { subtract, type Vec3, wrap } from '../../core/math.ts';
import type { BlanketMesh } from '../../snow/lying/mesher.ts';

/** In metres. The ripples and the grain of wgsl/meshes/blanket.wgsl both repeat after this. */
const RIPPLE_PERIOD = 100;

/** Draws a blanket, which is the mesh of snow that src/snow/lying makes, with the shading of our own scenes. */
export class BlanketDrawer {
  private readonly pipeline: OpaquePipeline;
  private readonly instances: StructBuffer;
  private readonly focus: GPUBuffer;

  constructor(
    private readonly gpu: Gpu,
    copies: number,
  ) {
    this.pipeline = new OpaquePipeline(gpu, { shader });
    this.instances = new StructBuffer(gpu, instanceLayout, copies);
    this.focus = gpu.buffer('BlanketDrawer.focus', 16, GPUBufferUsage.UNIFORM);
  }

  /** Call if the mesh's positions are measured from a focus that moves. It keeps the ripples fixed to the world. */
  follow(focus: Vec3): void {
    const wrapped = Float32Array.from(focus, (metres) => wrap(metres, RIPPLE_PERIOD));
    this.gpu.device.queue.writeBuffer(this.focus, 0, wrapped);
  }

  /** Call at most once a frame, with a placement for each copy. They may turn it, but not scale it. */
  draw(opaque: OpaquePass, mesh: BlanketMesh, placements: Placement[], eye: Vec3, lighting: Bindings): void {
    const { instances } = this;
    instances.writeAll(
      placements.map((one) => ({ worldFromMesh: matrixOf(one), position: subtract(one.position, eye) })),
    );
    const pass = this.pipeline.use(opaque, {
      ...lighting,
      blanketPositions: mesh.positions,
      blanketNormals: mesh.normals,
      blanketFocus: this.focus,
      instances: instances.buffer,
    });
    pass.setIndexBuffer(mesh.indices, 'uint32');
    pass.drawIndexedIndirect(mesh.drawCounts, 0);
  }
}
