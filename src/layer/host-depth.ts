import type { Gpu } from '../core/gpu/gpu.ts';
import { type Bindings, viewOf } from '../core/gpu/pipeline.ts';

/** A compatibility device may load from a depth texture only if it is bound as a float texture. */
export const needsDepthAsFloats = ({ limits, features }: GPUDevice): boolean =>
  limits.maxStorageBuffersInVertexStage !== undefined && !features.has('core-features-and-limits');

/** Binds the host's depth buffer for wgsl/world/host_depth.wgsl. Any frame's may or may not be multisampled. */
export class HostDepth {
  private readonly views = new WeakMap<GPUTexture, GPUTextureView>();
  /** One-texel placeholders, for the bindings that do not match the sample count of the host's buffer. */
  readonly spareSingle: GPUTextureView;
  private readonly spareMultisampled: GPUTextureView;

  constructor(gpu: Gpu) {
    const spare = (sampleCount: number): GPUTextureView =>
      viewOf(gpu.texture('HostDepth.spare', { size: [1, 1], format: 'depth16unorm', sampleCount }));
    this.spareSingle = spare(1);
    this.spareMultisampled = spare(4);
  }

  bindingsFor(depth: GPUTexture, glass: GPUTexture | undefined): Bindings {
    const view = this.views.get(depth) ?? depth.createView({ aspect: 'depth-only' });
    this.views.set(depth, view);
    const single = depth.sampleCount > 1 ? this.spareSingle : view;
    const multisampled = depth.sampleCount > 1 ? view : this.spareMultisampled;
    return {
      hostDepth: single,
      hostFloats: single,
      hostDepthSamples: multisampled,
      hostFloatSamples: multisampled,
      hostPanes: glass ?? this.spareSingle,
    };
  }
}
