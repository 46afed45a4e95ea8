import depthShader from 'wgsl:layer/depth';
import multisampledShader from 'wgsl:layer/depth_multisampled';
import hostDepthLayout from 'wgsl-struct:layer/distance/HostDepth';
import { type Frame, onto } from '../core/gpu/frame.ts';
import type { Gpu } from '../core/gpu/gpu.ts';
import { SCENE_DEPTH_FORMAT } from '../core/gpu/opaque.ts';
import { type Bindings, Painter, viewOf } from '../core/gpu/pipeline.ts';
import { type StructBuffer, uniforms } from '../core/gpu/structs.ts';
import type { LayerFrame } from './api.ts';

/** The host's depth buffer, as the distances that flakes are hidden by. */
export class HostDepth {
  private readonly uniforms: StructBuffer;
  private readonly depthViews = new WeakMap<GPUTexture, GPUTextureView>();
  private distances: GPUTexture | undefined;

  private constructor(
    private readonly gpu: Gpu,
    private readonly single: Painter,
    private readonly multiple: Painter,
  ) {
    this.uniforms = uniforms(gpu, hostDepthLayout);
  }

  static async create(gpu: Gpu): Promise<HostDepth> {
    const state = { targets: [{ format: SCENE_DEPTH_FORMAT } as const] };
    const painters = await Promise.all([
      Painter.compile(gpu, depthShader, state),
      Painter.compile(gpu, multisampledShader, state),
    ]);
    return new HostDepth(gpu, ...painters);
  }

  convert(frame: Frame, { depth, viewMatrix, projectionMatrix }: LayerFrame): Bindings {
    const [depthPerZ = 0, wPerZ = 1, , , depthAtEye = 0] = Array.from(projectionMatrix).slice(10);
    const unitsPerMetre =
      Math.abs(wPerZ) * Math.hypot(viewMatrix[2] ?? 0, viewMatrix[6] ?? 0, viewMatrix[10] ?? 1);
    this.uniforms.write({ atInfinity: depthPerZ / wPerZ, perInverseMetre: depthAtEye / unitsPerMetre });
    const hostTexture = this.depthViews.get(depth) ?? depth.createView({ aspect: 'depth-only' });
    this.depthViews.set(depth, hostTexture);
    const sceneDepth = this.distancesFor(depth);
    frame.render('snow depth', onto(viewOf(sceneDepth)), (pass) =>
      (depth.sampleCount > 1 ? this.multiple : this.single).cover(pass, {
        hostTexture,
        hostDepth: this.uniforms.buffer,
      }),
    );
    return { sceneDepth };
  }

  private distancesFor({ width, height }: GPUTexture): GPUTexture {
    if (this.distances?.width === width && this.distances.height === height) return this.distances;
    this.gpu.release(this.distances);
    const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.TEXTURE_BINDING;
    this.distances = this.gpu.texture('HostDepth.distances', {
      size: [width, height],
      format: SCENE_DEPTH_FORMAT,
      usage,
    });
    return this.distances;
  }
}
