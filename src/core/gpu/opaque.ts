// The contract of the opaque pass, between the system that owns its targets and those that draw in it.
import type { Detail } from '../settings.ts';
import type { Gpu } from './gpu.ts';
import { type Bindings, Painter, type PainterState } from './pipeline.ts';
import type { Shader } from './reflection.ts';

export const RADIANCE_FORMAT = 'rgba16float';
export const SCENE_DEPTH_FORMAT = 'r16float';
export const Z_FORMAT = 'depth32float';

export interface OpaquePass {
  pass: GPURenderPassEncoder;
  samples: Detail['samples'];
  /** What every surface needs: the view. */
  bindings: Bindings;
}

/** A shader that writes wgsl/post/opaque.wgsl's outputs, compiled ahead for each sample count that quality may pick. */
export class OpaquePainter {
  private constructor(private readonly bySamples: Record<Detail['samples'], Painter>) {}

  static async compile(
    gpu: Gpu,
    shader: Shader,
    state: Pick<PainterState, 'primitive' | 'switches'> = {},
  ): Promise<OpaquePainter> {
    const withSamples = (count: number): Promise<Painter> =>
      Painter.compile(gpu, shader, {
        targets: [{ format: RADIANCE_FORMAT }, { format: SCENE_DEPTH_FORMAT }],
        depthStencil: { format: Z_FORMAT, depthCompare: 'greater-equal', depthWriteEnabled: true },
        multisample: { count },
        ...state,
      });
    const [single, multiple] = await Promise.all([withSamples(1), withSamples(4)]);
    return new OpaquePainter({ 1: single, 4: multiple });
  }

  use({ pass, samples, bindings }: OpaquePass, own: Bindings): GPURenderPassEncoder {
    this.bySamples[samples].use(pass, { ...bindings, ...own });
    return pass;
  }
}
