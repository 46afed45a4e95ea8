import bakeShader from 'wgsl:ground/bake_floor';
import BLOCK_SIDE from 'wgsl-const:ground/bake_floor/BLOCK_SIDE';
import SIDE from 'wgsl-const:world/floor/FLOOR_SIDE';
import blockLayout from 'wgsl-struct:ground/bake_floor/FloorBlock';
import windowLayout from 'wgsl-struct:world/floor/FloorWindow';
import type { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { type Bindings, Kernel } from '../../core/gpu/pipeline.ts';
import { StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import { add, type Vec2, type Vec3 } from '../../core/math.ts';
import { placeOf, UNITS_PER_METRE } from '../../core/place.ts';

const BLOCKS_ACROSS = SIDE / BLOCK_SIDE;
const SAMPLE_BYTES = Float32Array.BYTES_PER_ELEMENT;

/** The box of air over the floor. Its centre is `lead` from its `origin`. */
export interface FlakeVolume {
  readonly origin: Vec3;
  readonly lead: Vec3;
  readonly size: Vec3;
}

/** The whole map is baked again when either of these changes. */
interface SurfaceVersion {
  /** Of the bare ground. */
  land: number;
  /** Of the snow's depth. */
  snow: number;
}

/** What the map holds. */
interface Baked extends SurfaceVersion {
  /** Its first block. */
  column: number;
  row: number;
  /** Place units between samples. */
  spacing: number;
}

/**
 * The map of the snow's height that flakes land on. It moves a block at a time, so it is a block wider than the
 * flakes' volume on each side.
 */
export class Floor {
  readonly bindings: Bindings;
  private readonly window: StructBuffer;
  private readonly heights: GPUBuffer;
  private readonly spare: GPUBuffer;
  private readonly blocks: StructBuffer;
  private baked: Baked | undefined;

  private constructor(
    gpu: Gpu,
    private readonly kernel: Kernel,
  ) {
    this.window = uniforms(gpu, windowLayout);
    this.heights = gpu.buffer('Floor.heights', SIDE ** 2 * SAMPLE_BYTES);
    this.spare = gpu.buffer('Floor.spare', this.heights.size);
    this.blocks = new StructBuffer(gpu, blockLayout, BLOCKS_ACROSS ** 2);
    this.bindings = { floorWindow: this.window.buffer, floorHeights: this.heights };
  }

  static async create(gpu: Gpu): Promise<Floor> {
    return new Floor(gpu, await Kernel.compile(gpu, bakeShader));
  }

  /** Centres the map under the volume, and bakes the blocks that are new or stale. */
  follow(
    frame: Frame,
    { origin, lead, size }: FlakeVolume,
    sources: Bindings,
    { land, snow }: SurfaceVersion,
  ): void {
    const spacing = Math.ceil((Math.max(size[0], size[2]) * UNITS_PER_METRE) / (SIDE - 2 * BLOCK_SIDE));
    const firstBlock = (center: number): number =>
      Math.round(placeOf(center) / spacing / BLOCK_SIDE) - BLOCKS_ACROSS / 2;
    const center = add(origin, lead);
    const [column, row] = [firstBlock(center[0]), firstBlock(center[2])];
    const [x, z] = [column * BLOCK_SIDE * spacing, row * BLOCK_SIDE * spacing];
    this.window.write({
      corner: [x, z],
      cornerFromOrigin: [x / UNITS_PER_METRE - origin[0], z / UNITS_PER_METRE - origin[2]],
      spacing,
      samplesPerMetre: UNITS_PER_METRE / spacing,
      originHeight: origin[1],
    });

    const { baked } = this;
    this.baked = { column, row, spacing, land, snow };
    const isReusable = baked && baked.spacing === spacing && baked.land === land && baked.snow === snow;
    // A move by the map's whole width leaves no block to keep.
    const moved: Vec2 = isReusable ? [column - baked.column, row - baked.row] : [BLOCKS_ACROSS, 0];
    if (moved[0] === 0 && moved[1] === 0) return;
    const count = this.listUncovered(moved);
    if (count < BLOCKS_ACROSS ** 2) this.slide(frame, moved);
    const bindings = { ...sources, ...this.bindings, floorBlocks: this.blocks.buffer };
    frame.compute('floor', (pass) => this.kernel.run(pass, bindings, BLOCK_SIDE ** 2, count));
  }

  /** Lists the blocks that a move has brought into the map, and returns their number. */
  private listUncovered([columns, rows]: Vec2): number {
    const wasInside = (block: number): boolean => block >= 0 && block < BLOCKS_ACROSS;
    let count = 0;
    for (let row = 0; row < BLOCKS_ACROSS; row++) {
      for (let column = 0; column < BLOCKS_ACROSS; column++) {
        if (wasInside(column + columns) && wasInside(row + rows)) continue;
        this.blocks.set(count++, { firstSample: [BLOCK_SIDE * column, BLOCK_SIDE * row] });
      }
    }
    this.blocks.upload(0, count);
    return count;
  }

  /**
   * Shifts the samples that stay in the map, by way of a spare buffer, since a copy cannot overlap itself. Those that
   * wrap past the end of a row land in blocks that are about to be baked.
   */
  private slide({ encoder }: Frame, [columns, rows]: Vec2): void {
    const offset = BLOCK_SIDE * (rows * SIDE + columns) * SAMPLE_BYTES;
    const kept = this.heights.size - Math.abs(offset);
    encoder.copyBufferToBuffer(this.heights, Math.max(offset, 0), this.spare, 0, kept);
    encoder.copyBufferToBuffer(this.spare, 0, this.heights, Math.max(-offset, 0), kept);
  }
}
