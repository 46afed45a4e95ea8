import bakeShader from 'wgsl:ground/bake_floor';
import blockLayout from 'wgsl-struct:ground/bake_floor/FloorBlock';
import windowLayout from 'wgsl-struct:world/floor/FloorWindow';
import type { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { type Bindings, Kernel } from '../../core/gpu/pipeline.ts';
import { StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import { add, type Vec2, type Vec3 } from '../../core/math.ts';
import { placeOf, UNITS_PER_METRE } from '../../core/place.ts';

/** As in wgsl/world/floor.wgsl. */
const SIDE = 128;
/** The map moves in jumps of this many samples, and is that much wider than the volume on each side. */
const JUMP = 8;
const BLOCKS_ACROSS = SIDE / JUMP;
const SAMPLE_BYTES = Float32Array.BYTES_PER_ELEMENT;

/** The box of air over the floor. Its centre is `lead` from its `origin`. */
export interface FlakeVolume {
  readonly origin: Vec3;
  readonly lead: Vec3;
  readonly size: Vec3;
}

/** The map of the snow's height that flakes land on. */
export class Floor {
  readonly bindings: Bindings;
  private readonly window: StructBuffer;
  private readonly heights: GPUBuffer;
  private readonly spare: GPUBuffer;
  private readonly blocks: StructBuffer;
  /** The first block of the map, and all else that its heights depend on. */
  private baked = { column: 0, row: 0, version: '' };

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

  /** `edition` changes whenever the snow's height in `sources` has. */
  follow(frame: Frame, { origin, lead, size }: FlakeVolume, sources: Bindings, edition: string): void {
    const spacing = Math.ceil((Math.max(size[0], size[2]) * UNITS_PER_METRE) / (SIDE - 2 * JUMP));
    const firstBlock = (center: number): number =>
      Math.round(placeOf(center) / spacing / JUMP) - BLOCKS_ACROSS / 2;
    const center = add(origin, lead);
    const [column, row] = [firstBlock(center[0]), firstBlock(center[2])];
    const [x, z] = [column * JUMP * spacing, row * JUMP * spacing];
    this.window.write({
      corner: [x, z],
      cornerFromOrigin: [x / UNITS_PER_METRE - origin[0], z / UNITS_PER_METRE - origin[2]],
      spacing,
      samplesPerMetre: UNITS_PER_METRE / spacing,
      originHeight: origin[1],
    });

    const { baked } = this;
    const version = String([spacing, edition]);
    this.baked = { column, row, version };
    const moved: Vec2 =
      version === baked.version ? [column - baked.column, row - baked.row] : [BLOCKS_ACROSS, 0];
    if (moved[0] === 0 && moved[1] === 0) return;
    const count = this.listUncovered(moved);
    if (count < BLOCKS_ACROSS ** 2) this.slide(frame, moved);
    const bindings = { ...sources, ...this.bindings, floorBlocks: this.blocks.buffer };
    frame.compute('floor', (pass) => this.kernel.run(pass, bindings, JUMP ** 2, count));
  }

  /** Lists the blocks that a move has brought into the map, and returns their number. */
  private listUncovered([columns, rows]: Vec2): number {
    const wasInside = (block: number): boolean => block >= 0 && block < BLOCKS_ACROSS;
    let count = 0;
    for (let row = 0; row < BLOCKS_ACROSS; row++) {
      for (let column = 0; column < BLOCKS_ACROSS; column++) {
        if (wasInside(column + columns) && wasInside(row + rows)) continue;
        this.blocks.set(count++, { firstSample: [JUMP * column, JUMP * row] });
      }
    }
    this.blocks.upload(0, count);
    return count;
  }

  /** Keeps the other blocks. Samples that run over the end of a row land in uncovered ones. */
  private slide({ encoder }: Frame, [columns, rows]: Vec2): void {
    const offset = JUMP * (rows * SIDE + columns) * SAMPLE_BYTES;
    const kept = this.heights.size - Math.abs(offset);
    encoder.copyBufferToBuffer(this.heights, Math.max(offset, 0), this.spare, 0, kept);
    encoder.copyBufferToBuffer(this.spare, 0, this.heights, Math.max(-offset, 0), kept);
  }
}
