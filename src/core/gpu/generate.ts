import downsample from 'wgsl:gpu/downsample';
import { onto } from './frame.ts';
import type { Gpu } from './gpu.ts';
import { Painter } from './pipeline.ts';
import type { Shader } from './reflection.ts';

/** Paints a square, mipmapped texture with a full-screen shader. `side` is a power of two. */
export async function generateTexture(
  gpu: Gpu,
  shader: Shader,
  side: number,
  format: GPUTextureFormat,
): Promise<GPUTexture> {
  const state = { targets: [{ format }] };
  const [paint, halve] = await Promise.all([
    Painter.compile(gpu, shader, state),
    Painter.compile(gpu, downsample, state),
  ]);
  const texture = gpu.texture(shader.label, {
    size: [side, side],
    format,
    mipLevelCount: Math.log2(side) + 1,
    usage: GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.RENDER_ATTACHMENT,
  });
  const linear = gpu.linearSampler();
  gpu.submit((encoder) => {
    let larger: GPUTextureView | undefined;
    for (let baseMipLevel = 0; baseMipLevel < texture.mipLevelCount; baseMipLevel++) {
      const level = texture.createView({ baseMipLevel, mipLevelCount: 1 });
      const pass = encoder.beginRenderPass(onto(level));
      if (larger) halve.cover(pass, { larger, linear });
      else paint.cover(pass);
      pass.end();
      larger = level;
    }
  });
  return texture;
}
