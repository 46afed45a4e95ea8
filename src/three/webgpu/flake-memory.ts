import type { Vec2 } from '../../core/math.ts';
import type { HostedSnowfall } from '../../layer/snowfall.ts';

/** The memory shrinks once this many pictures in a row were smaller than it. */
const PICTURES_BEFORE_SHRINKING = 30;

const pixelsIn = ([width, height]: Vec2): number => width * height;

/** Sizes the memory that flakes are drawn with. Pictures of several sizes may share it, so it fits the largest recent one. */
export class FlakeMemory {
  private size: Vec2 = [0, 0];
  private smaller: Vec2[] = [];

  constructor(private readonly falling: HostedSnowfall) {}

  /** If a picture does not fit in memory, the first call throws and later ones return false. */
  fit(picture: Vec2): boolean {
    const wanted = this.sizeFor(picture);
    this.size = [0, 0];
    const fits = this.falling.fit(wanted);
    if (fits) this.size = wanted;
    return fits;
  }

  private sizeFor(picture: Vec2): Vec2 {
    const spare = pixelsIn(this.size) - pixelsIn(picture);
    this.smaller = spare > 0 ? [...this.smaller, picture] : [];
    if (spare < 0) return picture;
    if (this.smaller.length < PICTURES_BEFORE_SHRINKING) return this.size;
    return this.smaller.splice(0).reduce((a, b) => (pixelsIn(a) > pixelsIn(b) ? a : b));
  }
}
