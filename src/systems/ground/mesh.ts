import drawShader from 'wgsl:ground/draw';
import patchLayout from 'wgsl-struct:ground/mesh/Patch';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { blamePicture, type Holding, hold } from '../../core/gpu/holdings.ts';
import { type OpaquePass, OpaquePipeline } from '../../core/gpu/opaque.ts';
import type { Bindings } from '../../core/gpu/pipeline.ts';
import { INDICES_PER_QUAD } from '../../core/gpu/quads.ts';
import { StructBuffer } from '../../core/gpu/structs.ts';
import { withNewVerticesFirst } from '../../core/gpu/triangle-order.ts';
import { placeOf } from '../../core/place.ts';
import { KnownHeights, type Land, reachOf, selectPatches, type Viewpoint } from './patches.ts';

/** More than all the levels of the quadtree hold, with none culled. */
const PATCH_CAPACITY = 4096;

/** The step in a vertex's index from one patch to the next. */
const PATCH = 2 ** 12;
/** Patches in one draw. As instances, small ones would leave most of a wave idle. */
const BATCH = 16;
/** Cells across a band. A vertex is used again by the next row of its band, while the GPU still has it. */
const BAND = 4;

/** Neighbours differ in their low six bits, which is all that a small vertex cache looks at. See wgsl/ground/mesh.wgsl. */
const indexOf = (column: number, row: number): number => (column & 7) | (row << 3) | ((column >> 3) << 9);

/** Two triangles a cell, wound anticlockwise from above. */
function gridIndices(cells: number): Uint32Array<ArrayBuffer> {
  const inBands = Array.from({ length: cells ** 2 }, (_, cell) => ({
    x: cell % cells,
    z: Math.floor(cell / cells),
  }))
    .sort((a, b) => Math.floor(a.x / BAND) - Math.floor(b.x / BAND))
    .flatMap(({ x, z }) => {
      const [near, far] = [indexOf(x, z), indexOf(x + 1, z + 1)];
      return [near, indexOf(x, z + 1), far, near, far, indexOf(x + 1, z)];
    });
  const one = withNewVerticesFirst(inBands);
  return Uint32Array.from(
    Array.from({ length: BATCH }, (_, patch) => one.map((at) => at + patch * PATCH)).flat(),
  );
}

/** Draws the terrain from the clipmap. */
export class TerrainMesh {
  private readonly patches: StructBuffer;
  private readonly grid: Holding<{ cells: number; indices: GPUBuffer }>;
  private readonly heights = new KnownHeights();
  private readonly near: OpaquePipeline;
  private readonly far: OpaquePipeline;

  constructor(gpu: Gpu) {
    const pipeline = (FAR: boolean): OpaquePipeline =>
      new OpaquePipeline(gpu, { shader: drawShader, primitive: { cullMode: 'back' }, switches: { FAR } });
    this.near = pipeline(false);
    this.far = pipeline(true);
    this.patches = new StructBuffer(gpu, patchLayout, PATCH_CAPACITY);
    this.grid = hold(gpu, {
      shape: ({ detail }) => [detail.patchCells],
      allocate: ([cells]) => ({
        cells,
        indices: gpu.bufferOf('TerrainMesh.indices', gridIndices(cells), GPUBufferUsage.INDEX),
      }),
      blame: blamePicture,
    });
  }

  /** Patches beyond `rippleRange` metres get the cheaper shader. */
  draw(opaque: OpaquePass, land: Land, viewpoint: Viewpoint, rippleRange: number, bindings: Bindings): void {
    const { cells, indices } = this.grid.parts;
    const patches = selectPatches(land, this.heights, viewpoint, cells);
    if (patches.length === 0) return;
    for (const [index, { x, z, side, morph }] of patches.entries()) {
      const corner = [placeOf(x), placeOf(z)];
      this.patches.set(index, {
        corner,
        cellSize: placeOf(side / cells),
        morph,
        reach: reachOf(cells),
      });
    }
    this.patches.upload(0, patches.length);
    const all = { ...bindings, patches: this.patches.buffer };
    const near = patches.filter(({ range }) => range < rippleRange).length;
    opaque.pass.setIndexBuffer(indices, 'uint32');
    this.drawRun(this.near.use(opaque, all), 0, near);
    this.drawRun(this.far.use(opaque, all), near, patches.length);
  }

  private drawRun(pass: GPURenderPassEncoder, from: number, to: number): void {
    for (let first = from; first < to; first += BATCH)
      pass.drawIndexed(
        INDICES_PER_QUAD * this.grid.parts.cells ** 2 * Math.min(BATCH, to - first),
        1,
        0,
        first * PATCH,
      );
  }
}
