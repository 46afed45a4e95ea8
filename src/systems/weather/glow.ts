import shader from 'wgsl:weather/glow';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { ADDITIVE, RenderPipeline } from '../../core/gpu/pipeline.ts';

/** Compiles what adds the glow of the world's lights in the air to the picture. It shows only after dark. */
export function compileGlow(gpu: Gpu, format: GPUTextureFormat): Promise<RenderPipeline> {
  return RenderPipeline.compile(gpu, shader, { targets: [{ format, blend: ADDITIVE }] });
}
