// How bright to show a sky of high range. Its units are loose, so night is told by dimness and by stars.
import type { LightImage } from '../../core/files/forms.ts';
import { clamp } from '../../core/math.ts';

/** What level snow is to give back, by day and by night. */
const SHOWN = { day: 0.42, night: 0.04 };
/** A sky that gives level snow less than this, in its own units, is shown dimmer, by this power. */
const DUSK = 0.35;
const DIMMING = 1.7;
/** Stars are looked for in an image at most this wide. At night at least this share of the pixels overhead are stars. */
const STAR_WIDTH = 1500;
const STARRY = 0.0015;

/** A star is a bright point on an even ground, which a gap between leaves is not. */
function isStarry(levels: LightImage[]): boolean {
  const { width, height, values } = levels.find((level) => level.width <= STAR_WIDTH) as LightImage;
  const green = (x: number, y: number): number => values[3 * (y * width + x) + 1] ?? 0;
  let stars = 0;
  for (let y = 2; y < height / 4; y++) {
    for (let x = 2; x < width - 2; x++) {
      if (green(x, y) <= 1.5 * green(x - 2, y)) continue;
      const around = [green(x - 2, y), green(x + 2, y), green(x, y - 2), green(x, y + 2)];
      const [least, most] = [Math.min(...around), Math.max(...around)];
      if (green(x, y) > 1.5 * most && most <= 1.3 * least) stars++;
    }
  }
  return stars > 20 && stars > (STARRY * width * height) / 4;
}

/** What its values are to be multiplied by, given what they make level snow give back. */
export function exposureFor(levels: LightImage[], lit: number): number {
  const shown = isStarry(levels)
    ? SHOWN.night
    : clamp(SHOWN.day * (lit / DUSK) ** DIMMING, SHOWN.night, SHOWN.day);
  return shown / (lit || 1);
}
