import shader from 'wgsl:lying/raise';
import BLOCK_SIDE from 'wgsl-const:lying/block/BLOCK_SIDE';
import STOREYS from 'wgsl-const:lying/piece/STOREYS';
import MOST_SHEETS from 'wgsl-const:lying/raise/MOST_SHEETS';
import WORKGROUP_SIZE from 'wgsl-const:lying/raise/WORKGROUP_SIZE';
import cascadesLayout from 'wgsl-struct:lying/exposure/Cascades';
import blockLayout from 'wgsl-struct:lying/raise/Block';
import sheetLayout from 'wgsl-struct:lying/sheet/Sheet';
import type { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { type Bindings, Kernel } from '../../core/gpu/pipeline.ts';
import { StructBuffer, type StructValues } from '../../core/gpu/structs.ts';
import type { Vec2 } from '../../core/math.ts';

/** Cells along a block, which one workgroup meshes. */
export { BLOCK_SIDE };

/** The size of a packed footing, and of a vertex's position or normal. */
const BYTES_OF_VEC4 = 16;
/** A whole block has 81 vertices and 384 indices, and one at an edge has more of each. */
const INDICES_PER_VERTEX = 5;
/** A cell is two triangles. */
const INDICES_PER_CELL = 6;
/** A mesh is made anew each time that the depth has changed by this share. */
const VISIBLE_GROWTH = 0.005;

/** A grid of footings, and the blocks of it that are to be meshed. */
export interface Sheet {
  /** `Sheet` in wgsl/lying/sheet.wgsl. */
  values: StructValues;
  /** The first cell of each block. */
  blocks: Vec2[];
}

/** The footings that a store of so many cells a side holds. */
export const footingsIn = (side: number): number => STOREYS * side ** 2;

export const compileMesher = (gpu: Gpu): Promise<Kernel> => Kernel.compile(gpu, shader);

/** The triangles of the blanket. Positions are in metres from the focus: see wgsl/lying/raise.wgsl. */
export interface BlanketMesh {
  positions: GPUBuffer;
  normals: GPUBuffer;
  indices: GPUBuffer;
  /** Starts with the arguments of an indexed, indirect draw. */
  drawCounts: GPUBuffer;
}

export interface Capacity {
  footings: number;
  vertices: number;
  /** How many instances the draw has. */
  copies: number;
}

/** Whether a mesh that was built for the depth `raised` must be rebuilt for `depth`, which may also be less. */
export const isVisiblyDeeper = (depth: number, raised: number): boolean =>
  Math.abs(depth - raised) > VISIBLE_GROWTH * depth;

/** What `raise` binds for snow that has no shelter, no tracks and no drifts. */
export function blankSources(gpu: Gpu): Bindings {
  const textureOf = (format: GPUTextureFormat, layers: number): GPUTexture =>
    gpu.texture('Mesher.blank', { size: [1, 1, layers], format, usage: GPUTextureUsage.TEXTURE_BINDING });
  const zeros = gpu.buffer('Mesher.zeros', cascadesLayout.size, GPUBufferUsage.UNIFORM);
  return {
    cascades: zeros,
    trackWindows: zeros,
    driftWindow: zeros,
    driftMap: textureOf('rgba8snorm', 1),
    driftSampler: gpu.linearSampler(),
    exposureMap: textureOf('rgba8snorm', 1),
    trackMaps: textureOf('rgba8snorm', 2),
    tiling: gpu.linearSampler('repeat'),
  };
}

/** Turns sheets of footings into one mesh. */
export class Mesher {
  readonly mesh: BlanketMesh;
  readonly footings: GPUBuffer;
  /** The indices that the latest blocks come to if each holds one whole surface. Only the GPU knows the true count. */
  estimatedIndices = 0;
  private readonly emptyCounts: Uint32Array<ArrayBuffer>;
  private readonly sheets: StructBuffer;
  private readonly blocks: StructBuffer;

  constructor(
    private readonly gpu: Gpu,
    private readonly kernel: Kernel,
    capacity: Capacity,
  ) {
    // `DrawCounts` in wgsl/lying/raise.wgsl, whose second word is the instance count.
    this.emptyCounts = Uint32Array.of(0, capacity.copies, 0, 0, 0, 0, 0);
    const { STORAGE, VERTEX, INDEX, INDIRECT, UNIFORM } = GPUBufferUsage;
    const indexBytes = capacity.vertices * INDICES_PER_VERTEX * Uint32Array.BYTES_PER_ELEMENT;
    this.mesh = {
      positions: gpu.buffer('Blanket.positions', capacity.vertices * BYTES_OF_VEC4, STORAGE | VERTEX),
      normals: gpu.buffer('Blanket.normals', capacity.vertices * BYTES_OF_VEC4, STORAGE | VERTEX),
      indices: gpu.buffer('Blanket.indices', indexBytes, STORAGE | INDEX),
      drawCounts: gpu.bufferOf('Blanket.drawCounts', this.emptyCounts, STORAGE | INDIRECT),
    };
    this.footings = gpu.buffer('Blanket.footings', capacity.footings * BYTES_OF_VEC4);
    this.sheets = new StructBuffer(gpu, sheetLayout, MOST_SHEETS, UNIFORM);
    this.blocks = new StructBuffer(gpu, blockLayout, capacity.footings / footingsIn(BLOCK_SIDE));
  }

  /** Builds the mesh. `sources` bind the exposure, the tracks and the drifts. */
  raise(frame: Frame, sheets: Sheet[], sources: Bindings): void {
    const blocks = sheets.flatMap((one, sheet) => one.blocks.map((firstCell) => ({ firstCell, sheet })));
    this.sheets.writeAll(sheets.map(({ values }) => values));
    this.blocks.writeAll(blocks);
    this.gpu.device.queue.writeBuffer(this.mesh.drawCounts, 0, this.emptyCounts);
    this.estimatedIndices = INDICES_PER_CELL * BLOCK_SIDE ** 2 * blocks.length;
    const own = { footings: this.footings, sheets: this.sheets.buffer, blocks: this.blocks.buffer };
    frame.compute('blanket', (pass) =>
      this.kernel.run(pass, { ...sources, ...this.mesh, ...own }, blocks.length * WORKGROUP_SIZE),
    );
  }
}
