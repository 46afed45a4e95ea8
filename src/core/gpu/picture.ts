import { Mipmapper } from './generate.ts';
import type { Gpu } from './gpu.ts';
import { type Holding, hold } from './holdings.ts';

/** Holds the user's picture for a slot, with mip levels. While there is none, it is a single clear pixel. */
export async function holdPicture(gpu: Gpu, slot: 'sprite' | 'backdrop'): Promise<Holding<GPUTexture>> {
  const mipmapper = await Mipmapper.create(gpu, 'rgba8unorm-srgb');
  return hold(gpu, {
    shape: ({ files }) => [slot === 'sprite' ? files.sprite?.square : files.backdrop],
    allocate: ([image]) =>
      image ? mipmapper.upload('Picture', image) : mipmapper.allocate('Picture', [1, 1]),
    blame: () => [`The ${slot}`, 'Load a smaller one.'],
  });
}
