import shader from 'wgsl:meshes/far_firs';
import BLOCK_CELLS from 'wgsl-const:meshes/far_firs/BLOCK_CELLS';
import layout from 'wgsl-struct:world/woods/Woods';
import { boxInside, type View } from '../../core/camera/view.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { type OpaquePass, OpaquePipeline } from '../../core/gpu/opaque.ts';
import type { Bindings } from '../../core/gpu/pipeline.ts';
import { type StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import { clamp } from '../../core/math.ts';
import { placeOf } from '../../core/place.ts';
import { PLANT_CELL, type Woods } from './woods.ts';

/** Metres along a block of cells. */
const BLOCK = BLOCK_CELLS * PLANT_CELL;
/** Meshes end at the distance where a metre spans a pixel, clamped to this range of metres. */
const MESH_RANGES = [200, 600] as const;
/** Triangles go on to this many times that distance. */
const TRIANGLE_REACH = 4;
const PLAIN_TRIANGLE_REACH = 2.5;
const MOST_BLOCKS = (2 * Math.ceil((TRIANGLE_REACH * MESH_RANGES[1]) / BLOCK) + 1) ** 2;

/** The firs beyond the meshes: triangles that the GPU plants, and past those the colour of the land. */
export class FarWoods {
  readonly bindings: Bindings;
  private readonly uniforms: StructBuffer;
  private readonly firstCells: GPUBuffer;
  private readonly pipeline: OpaquePipeline;

  constructor(
    private readonly gpu: Gpu,
    private readonly view: View,
    private readonly woods: Woods,
  ) {
    this.pipeline = new OpaquePipeline(gpu, { shader });
    this.uniforms = uniforms(gpu, layout);
    this.bindings = { woods: this.uniforms.buffer };
    this.firstCells = gpu.buffer('FarWoods.firstCells', MOST_BLOCKS * 2 * Int32Array.BYTES_PER_ELEMENT);
  }

  /** The metres from the eye at which they take over. */
  get start(): number {
    return clamp(this.view.focalLength, ...MESH_RANGES);
  }

  draw(opaque: OpaquePass, lighting: Bindings): void {
    const { view, woods, start, firstCells } = this;
    const end = start * (opaque.shading === 'plain' ? PLAIN_TRIANGLE_REACH : TRIANGLE_REACH);
    this.uniforms.write({
      home: woods.home.map(placeOf),
      salt: woods.salt,
      treeLine: woods.treeLine - view.eye[1],
      ranges: [start, end],
    });
    const cells = woods.barren ? [] : this.blocksWithin(end);
    if (cells.length === 0) return;
    this.gpu.device.queue.writeBuffer(firstCells, 0, Int32Array.from(cells));
    // An instance for each block, with a triangle for each of its cells.
    const blocks = cells.length / 2;
    this.pipeline.use(opaque, { ...lighting, firstCells }).draw(3 * BLOCK_CELLS ** 2, blocks);
  }

  /** The column and the row of the first cell of each block that may be in view, at any height. */
  private blocksWithin(range: number): number[] {
    const [x, , z] = this.view.eye;
    const planes = this.view.sidePlanes();
    const blockOf = (metres: number): number => Math.floor(metres / BLOCK);
    const cells: number[] = [];
    for (let row = blockOf(z - range); row <= blockOf(z + range); row++) {
      for (let column = blockOf(x - range); column <= blockOf(x + range); column++) {
        const [east, south] = [(column + 0.5) * BLOCK - x, (row + 0.5) * BLOCK - z];
        const near = Math.hypot(east, south) < range + BLOCK / 2;
        if (near && boxInside(planes, [east, 0, south], [BLOCK / 2, range, BLOCK / 2]))
          cells.push(column * BLOCK_CELLS, row * BLOCK_CELLS);
      }
    }
    return cells;
  }
}
