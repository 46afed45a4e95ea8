import type { Gpu } from '../../core/gpu/gpu.ts';
import type { Bindings } from '../../core/gpu/pipeline.ts';
import { widthOf } from '../../snow/lying/box.ts';
import { heightsAround } from '../../snow/lying/height-maps.ts';
import type { HeightView, Selection } from '../../snow/lying/host.ts';
import type { World } from '../../snow/world.ts';

const SIDE = 256;

/** The heights of the scenery's topmost faces, as wgsl/world/host.wgsl reads them. */
export class Tops {
  private readonly texture: GPUTexture;
  private view: HeightView | undefined;

  constructor(private readonly gpu: Gpu) {
    const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
    this.texture = gpu.texture('Tops.map', { size: [SIDE, SIDE], format: 'r32float', usage });
  }

  draw(scenery: Selection | undefined): void {
    if (!scenery) return;
    const { bounds } = scenery;
    const texel = Math.max(widthOf(bounds), 1) / SIDE;
    const corner = [bounds.minX, bounds.minZ] as const;
    this.view = { faces: 'cover', corner, texel, texels: [SIDE, SIDE], ...heightsAround(bounds) };
    const texture = scenery.draw(this.view);
    this.gpu.submit((encoder) =>
      encoder.copyTextureToTexture({ texture }, { texture: this.texture }, [SIDE, SIDE]),
    );
  }

  /** Writes where the map is, relative to the eye, into the world's uniforms. */
  place({ uniforms, view: { eye } }: World): Bindings {
    const { corner = [0, 0], texel = 1, base = 0 } = this.view ?? {};
    const scale = 1 / (SIDE * texel);
    uniforms.write({
      heightWindow: [corner[0] - eye[0], corner[1] - eye[2], scale, scale],
      heightScale: 1,
      heightOffset: base - eye[1],
    });
    return { hostHeights: this.texture };
  }
}
