import instanceLayout from 'wgsl-struct:meshes/mesh/Instance';
import vertexLayout from 'wgsl-struct:meshes/mesh/MeshVertex';
import type { Placement } from '../../core/geometry.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { type OpaquePass, OpaquePipeline, type OpaqueStyle } from '../../core/gpu/opaque.ts';
import type { Bindings } from '../../core/gpu/pipeline.ts';
import { StructBuffer, wordOffset } from '../../core/gpu/structs.ts';
import type { Vec3 } from '../../core/math.ts';
import type { Cast, Shape } from '../../core/world.ts';
import type { Box } from '../../snow/lying/box.ts';
import type { PackedMesh } from './packed-meshes.ts';
import type { SnowyProp } from './prop-snow.ts';

/** Where a mesh is in the shared buffers, and its extent. */
type Range = Omit<Shape, 'vertices' | 'indices'> & { bounds: Box };

/** Where an instance's fields start, and its length, in words. */
const AXES_AT = wordOffset(instanceLayout, 'worldFromMesh');
const POSITION_AT = wordOffset(instanceLayout, 'position');
const INSTANCE_WORDS = instanceLayout.size / Float32Array.BYTES_PER_ELEMENT;
/** A column of three floats is padded to four. */
const COLUMN_WORDS = 4;

/** It runs for a thousand plants in a frame, so it allocates nothing. */
function writeInstance(words: Float32Array, index: number, { axes, position }: Placement, eye: Vec3): void {
  const start = index * INSTANCE_WORDS;
  for (let column = 0; column < 3; column++) {
    const axis = axes[column] as Vec3;
    const at = start + AXES_AT + COLUMN_WORDS * column;
    words[at] = axis[0];
    words[at + 1] = axis[1];
    words[at + 2] = axis[2];
  }
  words[start + POSITION_AT] = position[0] - eye[0];
  words[start + POSITION_AT + 1] = position[1] - eye[1];
  words[start + POSITION_AT + 2] = position[2] - eye[2];
}

/** A set of named or numbered meshes, any number of each of which can be drawn. */
export class Meshes<Name extends string | number> {
  private readonly ranges = new Map<Name, Record<'fine' | 'coarse', Range>>();
  private readonly vertices: GPUBuffer;
  private readonly indices: GPUBuffer;
  private readonly instances: StructBuffer;
  private readonly pipeline: OpaquePipeline;

  /** `capacity` is the most instances in one frame. The shader pulls its vertices through wgsl/meshes/mesh.wgsl. */
  constructor(gpu: Gpu, meshes: Record<Name, PackedMesh>, capacity: number, style: OpaqueStyle) {
    this.pipeline = new OpaquePipeline(gpu, style);
    const all = Object.values<PackedMesh>(meshes).flatMap((fine) =>
      fine.coarse ? [fine, fine.coarse] : [fine],
    );
    const bytesOf = (part: 'vertices' | 'indices'): number =>
      all.reduce((sum, mesh) => sum + mesh[part].byteLength, 0);
    this.vertices = gpu.buffer(vertexLayout.name, bytesOf('vertices'));
    this.indices = gpu.buffer('Meshes.indices', bytesOf('indices'), GPUBufferUsage.INDEX);
    let firstIndex = 0;
    let baseVertex = 0;
    const append = ({ vertices, indices, radius, bounds }: PackedMesh): Range => {
      const range = { firstIndex, baseVertex, indexCount: indices.length, radius, bounds };
      gpu.device.queue.writeBuffer(this.vertices, baseVertex * vertexLayout.size, vertices);
      gpu.device.queue.writeBuffer(this.indices, firstIndex * indices.BYTES_PER_ELEMENT, indices);
      baseVertex += vertices.byteLength / vertexLayout.size;
      firstIndex += indices.length;
      return range;
    };
    for (const [name, mesh] of Object.entries<PackedMesh>(meshes)) {
      const fine = append(mesh);
      this.ranges.set(name as Name, { fine, coarse: mesh.coarse ? append(mesh.coarse) : fine });
    }
    this.instances = new StructBuffer(gpu, instanceLayout, capacity);
  }

  casts(placements: Record<Name, Placement[]>): Cast[] {
    const { vertices, indices } = this;
    return Array.from(this.ranges, ([name, { fine, coarse }]) => ({
      shape: { ...fine, vertices, indices },
      coarse: { ...coarse, vertices, indices },
      placements: placements[name] ?? [],
    }));
  }

  /** One of the meshes, for the snow that lies on it. */
  snowyPartOf(name: Name): Pick<SnowyProp, 'shapes' | 'bounds'> {
    const { vertices, indices } = this;
    const { bounds, ...range } = (this.ranges.get(name) as Record<'fine', Range>).fine;
    return { shapes: [{ ...range, vertices, indices }], bounds };
  }

  /** Call at most once a frame. */
  draw(opaque: OpaquePass, placements: Record<Name, Placement[]>, eye: Vec3, lighting: Bindings): void {
    const { instances, vertices } = this;
    const pass = this.pipeline.use(opaque, {
      ...lighting,
      vertices,
      instances: instances.buffer,
    });
    pass.setIndexBuffer(this.indices, 'uint32');
    let count = 0;
    for (const [name, { fine, coarse }] of this.ranges) {
      const { firstIndex, indexCount, baseVertex } = opaque.shading === 'plain' ? coarse : fine;
      const first = count;
      for (const placement of placements[name] ?? []) {
        if (count < instances.capacity) writeInstance(instances.floats, count++, placement, eye);
      }
      if (count > first) pass.drawIndexed(indexCount, count - first, firstIndex, baseVertex, first);
    }
    instances.upload(0, count);
  }
}
