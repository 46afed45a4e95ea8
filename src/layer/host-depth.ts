import type { Gpu } from '../core/gpu/gpu.ts';
import { type Bindings, viewOf } from '../core/gpu/pipeline.ts';

/** A compatibility device may not load from a depth texture, but may from the same one bound as plain floats. */
export const needsDepthAsFloats = ({ limits, features }: GPUDevice): boolean =>
  limits.maxStorageBuffersInVertexStage !== undefined && !features.has('core-features-and-limits');

/** Binds the host's depth buffer for wgsl/world/host_depth.wgsl. Any frame's may or may not be multisampled. */
export class HostDepth {
  private readonly views = new WeakMap<GPUTexture, GPUTextureView>();
  /** For whichever of the two bindings the host's buffer does not suit. */
  readonly spareSingle: GPUTextureView;
  private readonly spareMultiple: GPUTextureView;

  constructor(gpu: Gpu) {
    const spare = (sampleCount: number): GPUTextureView =>
      viewOf(gpu.texture('HostDepth.spare', { size: [1, 1], format: 'depth16unorm', sampleCount }));
    this.spareSingle = spare(1);
    this.spareMultiple = spare(4);
  }

  bindingsFor(depth: GPUTexture, glass: GPUTexture | undefined): Bindings {
    const view = this.views.get(depth) ?? depth.createView({ aspect: 'depth-only' });
    this.views.set(depth, view);
    const single = depth.sampleCount > 1 ? this.spareSingle : view;
    const multiple = depth.sampleCount > 1 ? view : this.spareMultiple;
    return {
      hostDepth: single,
      hostFloats: single,
      hostDepthSamples: multiple,
      hostFloatSamples: multiple,
      hostPanes: glass ?? this.spareSingle,
    };
  }
}
