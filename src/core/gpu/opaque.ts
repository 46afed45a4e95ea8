// The contract of the opaque pass, between the system that owns its targets and those that draw in it.
import type { Detail } from '../settings.ts';
import type { Gpu } from './gpu.ts';
import { type Bindings, RenderPipeline, type RenderState } from './pipeline.ts';
import type { Shader } from './reflection.ts';

/** Half the bytes of four half floats, where the device can draw into it. wgsl/lib/opaque.wgsl dithers for it. */
export const radianceFormatOf = ({ device }: Gpu): GPUTextureFormat =>
  device.features.has('rg11b10ufloat-renderable') ? 'rg11b10ufloat' : 'rgba16float';
export const SCENE_DEPTH_FORMAT = 'r16float';
export const Z_FORMAT = 'depth32float';

export const SAMPLES: Record<Detail['shading'], number> = { plain: 1, fine: 1, smooth: 4 };

export interface OpaquePass {
  pass: GPURenderPassEncoder;
  shading: Detail['shading'];
  /** What every surface needs: the view. */
  bindings: Bindings;
}

/** A shader that writes wgsl/lib/opaque.wgsl's outputs, compiled ahead for each shading that quality may pick. */
export class OpaquePipeline {
  private constructor(private readonly pipelines: Record<Detail['shading'], RenderPipeline>) {}

  static async compile(
    gpu: Gpu,
    shader: Shader,
    { primitive, switches }: Pick<RenderState, 'primitive' | 'switches'> = {},
  ): Promise<OpaquePipeline> {
    const pipeline = (shading: Detail['shading']): Promise<RenderPipeline> =>
      RenderPipeline.compile(gpu, shader, {
        targets: [
          { format: radianceFormatOf(gpu) },
          ...(SAMPLES[shading] > 1 ? [] : [{ format: SCENE_DEPTH_FORMAT } as const]),
        ],
        depthStencil: { format: Z_FORMAT, depthCompare: 'greater-equal', depthWriteEnabled: true },
        multisample: { count: SAMPLES[shading] },
        primitive,
        switches: { ...switches, PLAIN: shading === 'plain' },
      });
    const [plain, fine, smooth] = await Promise.all([
      pipeline('plain'),
      pipeline('fine'),
      pipeline('smooth'),
    ]);
    return new OpaquePipeline({ plain, fine, smooth });
  }

  use({ pass, shading, bindings }: OpaquePass, own: Bindings): GPURenderPassEncoder {
    this.pipelines[shading].use(pass, { ...bindings, ...own });
    return pass;
  }
}
