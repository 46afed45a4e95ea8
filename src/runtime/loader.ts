import type { HeightmapHints } from '../core/files/heightmap.ts';
import { decodeGreyImage } from '../core/files/image.ts';
import { readSource, type Source } from '../core/files/source.ts';
import type { Director } from './director.ts';

export type Slot = 'heightmap' | 'brush' | 'sprite' | 'backdrop';

/** Puts a file that has been read into the scene. */
type Use = (director: Director) => void;

const DECODERS: Record<
  Slot,
  (bytes: Uint8Array<ArrayBuffer>, name: string, hints: HeightmapHints) => Promise<Use>
> = {
  async heightmap(bytes, name, hints) {
    const { decodeHeightmap } = await import('../core/files/heightmap.ts');
    return (director) =>
      director.useHeightmap(decodeHeightmap(bytes, name, hints, director.options.ground.relief));
  },
  async brush(bytes, name) {
    const image = await decodeGreyImage(bytes, name);
    return (director) => director.useBrush(image);
  },
  async sprite(bytes, name) {
    const sprite = await (await import('../core/files/pictures.ts')).decodeSprite(bytes, name);
    return (director) => director.usePictures({ sprite });
  },
  async backdrop(bytes, name) {
    const backdrop = await (await import('../core/files/pictures.ts')).decodeBackdrop(bytes, name);
    return (director) => director.usePictures({ backdrop });
  },
};

/** Reads files for slots. Of two loads into one slot, the later call wins, whichever arrives first. */
export class Loader {
  private begun = 0;
  private readonly newest = new Map<Slot, number>();

  async prepare(slot: Slot, source: Source, hints: HeightmapHints): Promise<Use> {
    const ticket = ++this.begun;
    const { bytes, name } = await readSource(source);
    const use = await DECODERS[slot](bytes, name, hints);
    return (director) => {
      if (ticket < (this.newest.get(slot) ?? 0)) return;
      use(director);
      this.newest.set(slot, ticket);
    };
  }
}
