import { Mipmapper } from './generate.ts';
import type { Gpu } from './gpu.ts';

const FORMAT = 'rgba8unorm-srgb';

/** A user's picture on the GPU, with mip levels. Until there is one, it is a single clear pixel. */
export class PictureTexture {
  texture: GPUTexture;
  private shown: ImageData | undefined;

  private constructor(
    private readonly gpu: Gpu,
    private readonly mipmapper: Mipmapper,
  ) {
    this.texture = mipmapper.allocate('Picture', [1, 1]);
  }

  static async create(gpu: Gpu): Promise<PictureTexture> {
    return new PictureTexture(gpu, await Mipmapper.create(gpu, FORMAT));
  }

  show(image: ImageData | undefined): void {
    if (!image || image === this.shown) return;
    this.shown = image;
    this.gpu.release(this.texture);
    this.texture = this.mipmapper.upload('Picture', image);
  }
}
