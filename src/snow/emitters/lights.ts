import shineLayout from 'wgsl-struct:emitters/shine/Shine';
import lightLayout from 'wgsl-struct:world/world/Light';
import worldLayout from 'wgsl-struct:world/world/World';
import type { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { wordOffset } from '../../core/gpu/structs.ts';
import type { Emitter } from '../../core/options/emitter.ts';
import type { Light, Prop } from '../../core/world.ts';

const WORD = Float32Array.BYTES_PER_ELEMENT;
/** The GPU fills in its place, its radius and its colour. */
const STAND_IN: Light = { position: [0, 0, 0], radius: 1, color: [0, 0, 0], fill: 0.08 };

/** The lights that emitters cast. Only the GPU knows where the particles are, so the lights never visit the CPU. */
export class EmitterLights {
  readonly buffer: GPUBuffer;
  /** The indices of the emitters that cast light. */
  private shining: number[] = [];

  constructor(gpu: Gpu, emitters: number) {
    this.buffer = gpu.buffer('EmitterLights', emitters * shineLayout.size);
  }

  /** Reserves the lights. It must be the first of the world's props, since `copyInto` writes the first lights. */
  get prop(): Prop {
    return { lights: this.shining.map(() => ({ ...STAND_IN })) };
  }

  configure(all: readonly Emitter[]): void {
    this.shining = all.flatMap(({ light, capacity }, index) => (light * capacity > 0 ? [index] : []));
  }

  /** Gives the world the lights as the last step left them. Call before any pass that reads it. */
  copyInto({ encoder }: Frame, world: GPUBuffer): void {
    // A `Shine` holds only the fields of a `Light` that come before this one.
    const bytes = WORD * wordOffset(lightLayout, 'inverseReach');
    for (const [light, emitter] of this.shining.entries()) {
      const offset = WORD * wordOffset(worldLayout, 'lights') + light * lightLayout.size;
      encoder.copyBufferToBuffer(this.buffer, emitter * shineLayout.size, world, offset, bytes);
    }
  }
}
