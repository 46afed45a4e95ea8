import { GREY_SIDE, type GreyImage } from '../../core/files/forms.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import type { Bindings } from '../../core/gpu/pipeline.ts';
import type { StructValues } from '../../core/gpu/structs.ts';
import { wrap } from '../../core/math.ts';
import type { Stroke } from '../../core/terrain.ts';

/** As in wgsl/tracks/brush.wgsl. */
const KINDS = { plain: 0, tread: 1, image: 2, stamp: 3 };
/** Every brush repeats after this many widths. */
const PERIOD = 2;

/** The pattern that strokes press: a tread for tyres and none for the rest, until a user's image replaces both. */
export class Brush {
  readonly bindings: Bindings;
  private readonly texture: GPUTexture;
  private replaced = false;

  constructor(private readonly gpu: Gpu) {
    const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
    this.texture = gpu.texture('Brush.image', { size: [GREY_SIDE, GREY_SIDE], format: 'r8unorm', usage });
    this.bindings = { brush: this.texture, tiling: gpu.linearSampler('repeat') };
  }

  use({ side, values }: GreyImage): void {
    this.gpu.device.queue.writeTexture({ texture: this.texture }, values, { bytesPerRow: side }, [
      side,
      side,
    ]);
    this.replaced = true;
  }

  /** The fields of a stroke that lay the brush along it. A dot lays it as a heightmap lies. */
  placing({ from, to, radius, rolled, isStamp }: Stroke): StructValues {
    const [x, z] = [to[0] - from[0], to[1] - from[1]];
    const length = Math.hypot(x, z);
    const usual = rolled === undefined ? 'plain' : 'tread';
    return {
      heading: length > 0 ? [x / length, z / length] : [0, 1],
      drawn: wrap((rolled ?? 0) / (2 * radius), PERIOD),
      brush: KINDS[isStamp ? 'stamp' : this.replaced ? 'image' : usual],
    };
  }
}
