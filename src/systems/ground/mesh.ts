import drawShader from 'wgsl:ground/draw';
import patchLayout from 'wgsl-struct:ground/mesh/Patch';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { OpaquePainter, type OpaquePass } from '../../core/gpu/opaque.ts';
import type { Bindings } from '../../core/gpu/pipeline.ts';
import { StructBuffer } from '../../core/gpu/structs.ts';
import { placeOf } from '../../core/place.ts';
import type { Company } from '../../core/settings.ts';
import { type Land, type Lookout, reachOf, selectPatches } from './patches.ts';

/** More than all the levels of the quadtree hold, with none culled. */
const PATCH_CAPACITY = 4096;

/** Two triangles a cell, wound anticlockwise from above. */
function gridIndices(cells: number): Uint16Array<ArrayBuffer> {
  const row = cells + 1;
  const corners = Array.from({ length: cells * cells }, (_, cell) => cell + Math.floor(cell / cells));
  return Uint16Array.from(corners.flatMap((at) => [at, at + row, at + row + 1, at, at + row + 1, at + 1]));
}

/** Draws the terrain from the clipmap. */
export class TerrainMesh {
  private readonly patches: StructBuffer;
  private indices: GPUBuffer | undefined;
  private cells = 0;

  private constructor(
    private readonly gpu: Gpu,
    private readonly painter: OpaquePainter,
  ) {
    this.patches = new StructBuffer(gpu, patchLayout, PATCH_CAPACITY);
  }

  static async create(gpu: Gpu, switches: Company): Promise<TerrainMesh> {
    return new TerrainMesh(
      gpu,
      await OpaquePainter.compile(gpu, drawShader, { primitive: { cullMode: 'back' }, switches }),
    );
  }

  configure(cells: number): void {
    if (cells === this.cells) return;
    this.cells = cells;
    this.gpu.release(this.indices);
    this.indices = this.gpu.bufferOf('TerrainMesh.indices', gridIndices(cells), GPUBufferUsage.INDEX);
  }

  draw(opaque: OpaquePass, land: Land, lookout: Lookout, bindings: Bindings): void {
    const { cells, indices } = this;
    const patches = selectPatches(land, lookout, cells);
    if (!indices || patches.length === 0) return;
    for (const [index, { x, z, side, morph }] of patches.entries()) {
      const corner = [placeOf(x), placeOf(z)];
      this.patches.set(index, {
        corner,
        cellSize: placeOf(side / cells),
        cells,
        morph,
        reach: reachOf(cells),
      });
    }
    this.patches.upload(0, patches.length);
    const pass = this.painter.use(opaque, { ...bindings, patches: this.patches.buffer });
    pass.setIndexBuffer(indices, 'uint16');
    pass.drawIndexed(6 * cells * cells, patches.length);
  }
}
