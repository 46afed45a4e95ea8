// The contract of the opaque pass, between the system that owns its targets and those that draw in it.
import type { Detail } from '../settings.ts';
import { backlogOf, type Deferred } from './deferred.ts';
import type { Gpu } from './gpu.ts';
import { type Bindings, RenderPipeline, type RenderState } from './pipeline.ts';
import type { Shader } from './reflection.ts';

/** The format of the scene's linear light: 4 bytes a pixel where the device allows, which wgsl/lib/opaque.wgsl dithers for, and else 8. */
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

/** How surfaces are drawn. The shader writes wgsl/lib/opaque.wgsl's outputs. */
export interface OpaqueStyle extends Pick<RenderState, 'primitive' | 'switches'> {
  shader: Shader;
  /** Takes its place in a multisampled pass. */
  multisampled?: Shader;
}

function compile(gpu: Gpu, style: OpaqueStyle, shading: Detail['shading']): Promise<RenderPipeline> {
  const { shader, multisampled = shader, primitive, switches } = style;
  const count = SAMPLES[shading];
  const radiance = { format: radianceFormatOf(gpu) };
  return RenderPipeline.compile(gpu, count > 1 ? multisampled : shader, {
    targets: count > 1 ? [radiance] : [radiance, { format: SCENE_DEPTH_FORMAT }],
    depthStencil: { format: Z_FORMAT, depthCompare: 'greater-equal', depthWriteEnabled: true },
    multisample: { count },
    primitive,
    switches: { ...switches, PLAIN: shading === 'plain' },
  });
}

/** A pipeline for each shading, which is compiled when some settings have that shading. */
export class OpaquePipeline {
  private readonly pipelines: Record<Detail['shading'], Deferred<RenderPipeline>>;

  constructor(gpu: Gpu, style: OpaqueStyle) {
    const variant = (shading: Detail['shading']): Deferred<RenderPipeline> =>
      backlogOf(gpu).variant(
        ({ detail }) => detail.shading === shading,
        () => compile(gpu, style, shading),
      );
    this.pipelines = { plain: variant('plain'), fine: variant('fine'), smooth: variant('smooth') };
  }

  use({ pass, shading, bindings }: OpaquePass, own: Bindings): GPURenderPassEncoder {
    this.pipelines[shading].required.use(pass, { ...bindings, ...own });
    return pass;
  }
}
