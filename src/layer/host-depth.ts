import depthShader from 'wgsl:layer/depth';
import multisampledShader from 'wgsl:layer/depth_multisampled';
import hostDepthLayout from 'wgsl-struct:layer/distance/HostDepth';
import { type Frame, onto } from '../core/gpu/frame.ts';
import type { Gpu } from '../core/gpu/gpu.ts';
import { blamePicture, type Holding, hold } from '../core/gpu/holdings.ts';
import { SCENE_DEPTH_FORMAT } from '../core/gpu/opaque.ts';
import { RenderPipeline, viewOf } from '../core/gpu/pipeline.ts';
import type { Shader } from '../core/gpu/reflection.ts';
import { type StructBuffer, uniforms } from '../core/gpu/structs.ts';
import type { Camera } from './camera.ts';

/** A compatibility device may not load from a depth texture, but may from the same one bound as plain floats. */
function forDevice({ device: { limits, features } }: Gpu, shader: Shader): Shader {
  if (limits.maxStorageBuffersInVertexStage === undefined || features.has('core-features-and-limits'))
    return shader;
  return { ...shader, code: shader.code.replace(/texture_depth_(\w+)/, 'texture_$1<f32>') };
}

/** The host's depth buffer, as the distances that flakes are hidden by. */
export class HostDepth {
  private readonly uniforms: StructBuffer;
  private readonly depthViews = new WeakMap<GPUTexture, GPUTextureView>();
  private readonly distances: Holding<GPUTexture>;

  private constructor(
    gpu: Gpu,
    private readonly single: RenderPipeline,
    private readonly multiple: RenderPipeline,
  ) {
    this.uniforms = uniforms(gpu, hostDepthLayout);
    this.distances = hold(gpu, {
      shape: ({ size }) => size,
      allocate: (size) => gpu.texture('HostDepth.distances', { size: [...size], format: SCENE_DEPTH_FORMAT }),
      blame: blamePicture,
    });
  }

  static async create(gpu: Gpu): Promise<HostDepth> {
    const state = { targets: [{ format: SCENE_DEPTH_FORMAT } as const] };
    const pipelines = await Promise.all([
      RenderPipeline.compile(gpu, forDevice(gpu, depthShader), state),
      RenderPipeline.compile(gpu, forDevice(gpu, multisampledShader), state),
    ]);
    return new HostDepth(gpu, ...pipelines);
  }

  convert(frame: Frame, depth: GPUTexture, camera: Camera): { sceneDepth: GPUTexture } {
    this.uniforms.write(camera.depth);
    const hostTexture = this.depthViews.get(depth) ?? depth.createView({ aspect: 'depth-only' });
    this.depthViews.set(depth, hostTexture);
    const sceneDepth = this.distances.parts;
    frame.render('snow depth', onto(viewOf(sceneDepth)), (pass) =>
      (depth.sampleCount > 1 ? this.multiple : this.single).cover(pass, {
        hostTexture,
        hostDepth: this.uniforms.buffer,
      }),
    );
    return { sceneDepth };
  }
}
