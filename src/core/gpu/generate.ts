import downsample from 'wgsl:gpu/downsample';
import type { Vec2 } from '../math.ts';
import { onto } from './frame.ts';
import type { Gpu } from './gpu.ts';
import { RenderPipeline } from './pipeline.ts';
import type { Shader } from './reflection.ts';

/** Makes textures of one format, and their mip levels. */
export class Mipmapper {
  private constructor(
    private readonly gpu: Gpu,
    private readonly format: GPUTextureFormat,
    private readonly halve: RenderPipeline,
  ) {}

  static async create(gpu: Gpu, format: GPUTextureFormat): Promise<Mipmapper> {
    return new Mipmapper(
      gpu,
      format,
      await RenderPipeline.compile(gpu, downsample, { targets: [{ format }] }),
    );
  }

  allocate(label: string, size: Vec2): GPUTexture {
    const { TEXTURE_BINDING, RENDER_ATTACHMENT, COPY_DST } = GPUTextureUsage;
    return this.gpu.texture(label, {
      size: [...size],
      format: this.format,
      mipLevelCount: Math.floor(Math.log2(Math.max(...size))) + 1,
      usage: TEXTURE_BINDING | RENDER_ATTACHMENT | COPY_DST,
    });
  }

  upload(label: string, { width, height, data }: ImageData): GPUTexture {
    const texture = this.allocate(label, [width, height]);
    this.gpu.device.queue.writeTexture({ texture }, data, { bytesPerRow: 4 * width }, [width, height]);
    this.fill(texture);
    return texture;
  }

  /** Makes each level from the one before. The first is painted by `paint`, or left as it is. */
  fill(texture: GPUTexture, paint?: RenderPipeline): void {
    const linear = this.gpu.linearSampler();
    const level = (baseMipLevel: number): GPUTextureView =>
      texture.createView({ baseMipLevel, mipLevelCount: 1 });
    this.gpu.submit((encoder) => {
      for (let index = paint ? 0 : 1; index < texture.mipLevelCount; index++) {
        const pass = encoder.beginRenderPass(onto(level(index)));
        if (index === 0) paint?.cover(pass);
        else this.halve.cover(pass, { larger: level(index - 1), linear });
        pass.end();
      }
    });
  }
}

/** Paints a mipmapped texture with a full-screen shader. One number is the side of a square. */
export async function generateTexture(
  gpu: Gpu,
  shader: Shader,
  size: number | Vec2,
  format: GPUTextureFormat,
): Promise<GPUTexture> {
  const [paint, mipmapper] = await Promise.all([
    RenderPipeline.compile(gpu, shader, { targets: [{ format }] }),
    Mipmapper.create(gpu, format),
  ]);
  return gpu.checked(() => {
    const texture = mipmapper.allocate(shader.label, typeof size === 'number' ? [size, size] : size);
    mipmapper.fill(texture, paint);
    return texture;
  }, [`The texture ${shader.label}`, 'Nothing was changed.']);
}
