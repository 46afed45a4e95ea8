import BLOCK_SIDE from 'wgsl-const:ground/clipmap/BLOCK_SIDE';
import blockLayout from 'wgsl-struct:ground/clipmap/Block';
import type { ComputePass } from '../../core/gpu/compute-pass.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import type { Bindings, Kernel } from '../../core/gpu/pipeline.ts';
import { StructBuffer } from '../../core/gpu/structs.ts';
import { TEXEL_METRES } from '../../core/place.ts';
import { BlockWindow } from '../../core/window.ts';

/** Tracks the stale blocks in a sliding window of texels, 4 cm × 2^level apart, and runs a kernel to bake them. */
export class BakeList {
  readonly window: BlockWindow;
  readonly blocks: StructBuffer;

  constructor(
    gpu: Gpu,
    private readonly level: number,
    blocksAcross: number,
  ) {
    this.window = new BlockWindow(blocksAcross, BLOCK_SIDE * TEXEL_METRES * 2 ** level);
    this.blocks = new StructBuffer(gpu, blockLayout, blocksAcross ** 2);
  }

  /** Runs the kernel with one workgroup for each stale block. */
  bake(pass: ComputePass, kernel: Kernel, bindings: Bindings): void {
    let count = 0;
    this.window.drain((x, z) =>
      this.blocks.set(count++, { firstTexel: [x * BLOCK_SIDE, z * BLOCK_SIDE], level: this.level }),
    );
    if (count === 0) return;
    this.blocks.upload(0, count);
    kernel.run(pass, { ...bindings, blocks: this.blocks.buffer }, BLOCK_SIDE ** 2, count);
  }
}
