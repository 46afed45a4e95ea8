// Puts the user's pictures into the snow's tiled maps.
import downsample from 'wgsl:gpu/downsample';
import { onto } from '../../core/gpu/frame.ts';
import { Mipmapper } from '../../core/gpu/generate.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { RenderPipeline } from '../../core/gpu/pipeline.ts';

/** Replaces some channels of a texture, given as `GPUColorWrite` flags, with an image's. */
export async function overwrite(
  gpu: Gpu,
  texture: GPUTexture,
  image: ImageData,
  writeMask: GPUColorWriteFlags,
): Promise<void> {
  const { format } = texture;
  const mipmapper = await Mipmapper.create(gpu, format);
  const copy = await RenderPipeline.compile(gpu, downsample, { targets: [{ format, writeMask }] });
  const larger = mipmapper.upload('Mipmapper.image', image);
  gpu.submit((encoder) => {
    const pass = encoder.beginRenderPass(onto(texture.createView({ mipLevelCount: 1 }), 'load'));
    copy.cover(pass, { larger, linear: gpu.linearSampler() });
    pass.end();
  });
  mipmapper.fill(texture);
  gpu.release(larger);
}
