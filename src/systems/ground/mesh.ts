import drawShader from 'wgsl:ground/draw';
import INDEX_HIGH_COLUMN_SHIFT from 'wgsl-const:ground/mesh/INDEX_HIGH_COLUMN_SHIFT';
import INDEX_PATCH_SHIFT from 'wgsl-const:ground/mesh/INDEX_PATCH_SHIFT';
import INDEX_ROW_SHIFT from 'wgsl-const:ground/mesh/INDEX_ROW_SHIFT';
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
const PATCH_STRIDE = 2 ** INDEX_PATCH_SHIFT;
/** Patches in one draw call. Drawn as instances, small patches would leave most of a GPU wave idle. */
const PATCHES_A_DRAW = 16;
/** Cells are drawn in bands this wide, so that a row's vertices are still in the vertex cache for the next row. */
const BAND_CELLS = 4;

/**
 * Packs a grid point into a vertex index, which `gridPointOf` in wgsl/ground/mesh.wgsl unpacks. The column is split
 * around the row so that neighbours differ in their low six bits, which is all that a small vertex cache looks at.
 */
function indexOf(column: number, row: number): number {
  const lowColumn = column & 7;
  const highColumn = column >> 3;
  return lowColumn | (row << INDEX_ROW_SHIFT) | (highColumn << INDEX_HIGH_COLUMN_SHIFT);
}

/** The indices for one draw call's patches: two triangles a cell, wound anticlockwise from above. */
function gridIndices(cells: number): Uint32Array<ArrayBuffer> {
  const inBands = Array.from({ length: cells ** 2 }, (_, cell) => ({
    x: cell % cells,
    z: Math.floor(cell / cells),
  }))
    .sort((a, b) => Math.floor(a.x / BAND_CELLS) - Math.floor(b.x / BAND_CELLS))
    .flatMap(({ x, z }) => {
      const corner = indexOf(x, z);
      const opposite = indexOf(x + 1, z + 1);
      return [corner, indexOf(x, z + 1), opposite, corner, opposite, indexOf(x + 1, z)];
    });
  const firstPatch = withNewVerticesFirst(inBands);
  const patches = Array.from({ length: PATCHES_A_DRAW }, (_, patch) =>
    firstPatch.map((index) => index + patch * PATCH_STRIDE),
  );
  return Uint32Array.from(patches.flat());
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
    // The patches are sorted nearest first.
    const nearCount = patches.filter(({ range }) => range < rippleRange).length;
    opaque.pass.setIndexBuffer(indices, 'uint32');
    this.drawRun(this.near.use(opaque, all), 0, nearCount);
    this.drawRun(this.far.use(opaque, all), nearCount, patches.length);
  }

  private drawRun(pass: GPURenderPassEncoder, from: number, to: number): void {
    const indicesAPatch = INDICES_PER_QUAD * this.grid.parts.cells ** 2;
    for (let first = from; first < to; first += PATCHES_A_DRAW) {
      const count = Math.min(PATCHES_A_DRAW, to - first);
      const baseVertex = first * PATCH_STRIDE;
      pass.drawIndexed(indicesAPatch * count, 1, 0, baseVertex);
    }
  }
}
