import STOREYS from 'wgsl-const:lying/piece/STOREYS';
import type { Gpu } from '../../core/gpu/gpu.ts';
import type { Box } from './box.ts';
import type { HeightView, Selection } from './host.ts';

/** Texels along a side of the maps, except where only one small thing is surveyed. */
export const MAP_SIDE = 640;
/** Metres of room that a map leaves above and below its meshes. */
const ROOM = 0.05;

/** The heights between which a map shows all of a box. */
export const heightsAround = ({ minY, maxY }: Box): Pick<HeightView, 'base' | 'ceiling'> => ({
  base: minY - ROOM,
  ceiling: maxY + ROOM,
});

/** The latest height maps that a host has drawn, in a texture array with a layer for each storey. All surveys share it. */
export class HeightMaps {
  readonly texture: GPUTexture;

  constructor(
    private readonly gpu: Gpu,
    /** In texels. */
    readonly side: number,
  ) {
    const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
    this.texture = gpu.texture('HeightMaps.layers', {
      size: [side, side, STOREYS],
      format: 'r32float',
      usage,
    });
  }

  /** Has the host draw a view, and copies the result into each of some layers. */
  draw(selection: Selection, view: HeightView, ...layers: number[]): void {
    const drawn = selection.draw(view);
    this.gpu.submit((encoder) => {
      for (const layer of layers) {
        const destination = { texture: this.texture, origin: [0, 0, layer] };
        encoder.copyTextureToTexture({ texture: drawn }, destination, [...view.texels]);
      }
    });
  }
}
