import { type ComputePass, recordCompute } from './compute-pass.ts';
import type { PassTimer } from './timer.ts';

/** One step of simulated time, and the one command buffer that records it. Every pass is labelled and timed here. */
export class Frame {
  constructor(
    readonly encoder: GPUCommandEncoder,
    /** Seconds that this frame advances; 0 redraws the present. */
    readonly dt: number,
    /** Simulated seconds at the end of this frame. */
    readonly time: number,
    /** Where to draw; absent if the frame only simulates. */
    readonly picture?: GPUTextureView,
    private readonly timer?: PassTimer,
    /** The same picture, for a shader that encodes to sRGB by itself. */
    readonly encodedPicture?: GPUTextureView,
  ) {}

  compute(label: string, record: (pass: ComputePass) => void): void {
    recordCompute(
      () => this.encoder.beginComputePass({ label, timestampWrites: this.timer?.measure(label) }),
      record,
    );
  }

  /** `record` must draw something: Metal gives an empty pass a timestamp of zero, which would void the frame's times. */
  render(
    label: string,
    attachments: GPURenderPassDescriptor,
    record: (pass: GPURenderPassEncoder) => void,
  ): void {
    const timestampWrites = this.timer?.measure(label);
    const pass = this.encoder.beginRenderPass({ label, timestampWrites, ...attachments });
    record(pass);
    pass.end();
  }
}

export const withoutSrgb = (format: GPUTextureFormat): GPUTextureFormat =>
  format.replace('-srgb', '') as GPUTextureFormat;

/** Attachments that draw into one target, cleared to black of some alpha, or kept. */
export function onto(view: GPUTextureView, loadOp: GPULoadOp = 'clear', alpha = 1): GPURenderPassDescriptor {
  return { colorAttachments: [{ view, loadOp, storeOp: 'store', clearValue: [0, 0, 0, alpha] }] };
}
