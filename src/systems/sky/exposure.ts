// The exposure for an HDR sky. Such files have no agreed units, so a night sky is recognised by dimness and by stars.
import type { LightImage } from '../../core/files/forms.ts';
import { clamp } from '../../core/math.ts';

/** The radiance that level snow is to have after exposure, by day and by night. */
const SHOWN = { day: 0.42, night: 0.04 };
/** A sky that gives level snow less radiance than this, in the file's units, is shown dimmer than day. */
const DUSK = 0.35;
/** The exponent of that dimming. */
const DIMMING = 1.7;
/** Stars are looked for in the first mip level that is at most this wide. */
const STAR_WIDTH = 1500;
/** A star is this many times brighter than the pixels around it. */
const STAR_CONTRAST = 1.5;
/** Those pixels are within this ratio of each other. */
const BACKGROUND_CONTRAST = 1.3;
/** A night sky has more stars than this in the image's top quarter: as a count, and as a share of those pixels. */
const FEWEST_STARS = 20;
const STARRY = 0.0015;

/** A star is a bright point on an even background, which a gap between leaves is not. */
function isStarry(levels: LightImage[]): boolean {
  const { width, height, values } = levels.find((level) => level.width <= STAR_WIDTH) as LightImage;
  const green = (x: number, y: number): number => values[3 * (y * width + x) + 1] ?? 0;
  let stars = 0;
  for (let y = 2; y < height / 4; y++) {
    for (let x = 2; x < width - 2; x++) {
      if (green(x, y) <= STAR_CONTRAST * green(x - 2, y)) continue;
      const around = [green(x - 2, y), green(x + 2, y), green(x, y - 2), green(x, y + 2)];
      const least = Math.min(...around);
      const most = Math.max(...around);
      if (green(x, y) > STAR_CONTRAST * most && most <= BACKGROUND_CONTRAST * least) stars++;
    }
  }
  return stars > FEWEST_STARS && stars > (STARRY * width * height) / 4;
}

/** The factor on a sky's values, given the radiance that they give level snow without it. */
export function exposureFor(levels: LightImage[], snowRadiance: number): number {
  const shown = isStarry(levels)
    ? SHOWN.night
    : clamp(SHOWN.day * (snowRadiance / DUSK) ** DIMMING, SHOWN.night, SHOWN.day);
  return shown / (snowRadiance || 1);
}
