import IMAGE from 'wgsl-const:tracks/brush/IMAGE';
import STAMP from 'wgsl-const:tracks/brush/STAMP';
import TREAD from 'wgsl-const:tracks/brush/TREAD';
import { GREY_SIDE, type GreyImage } from '../../core/files/forms.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import type { Bindings } from '../../core/gpu/pipeline.ts';
import type { StructValues } from '../../core/gpu/structs.ts';
import { wrap } from '../../core/math.ts';
import type { Stroke } from '../../core/terrain.ts';

/** The kind of brush that wgsl/tracks/brush.wgsl gives no pattern. */
const SMOOTH = 0;
/** Every brush repeats after this many widths. */
const PERIOD = 2;

/** The pattern that strokes press: a tread for tyres and none for the rest, until a user's image replaces both. */
export class Brush {
  readonly bindings: Bindings;
  private readonly texture: GPUTexture;
  private hasImage = false;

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
    this.hasImage = true;
  }

  /** The brush's fields of a shader's `Stroke`. A dot heads along +z, so its image lies as a heightmap does. */
  fieldsOf(stroke: Stroke): StructValues {
    const { from, to, radius, rolled = 0 } = stroke;
    const alongX = to[0] - from[0];
    const alongZ = to[1] - from[1];
    const length = Math.hypot(alongX, alongZ);
    return {
      heading: length > 0 ? [alongX / length, alongZ / length] : [0, 1],
      drawn: wrap(rolled / (2 * radius), PERIOD),
      brush: this.kindOf(stroke),
    };
  }

  private kindOf({ rolled, isStamp }: Stroke): number {
    if (isStamp) return STAMP;
    if (this.hasImage) return IMAGE;
    return rolled === undefined ? SMOOTH : TREAD;
  }
}
