// Paints a pile, pixel by pixel. Its numbers are the drawing itself, in CSS pixels, and are chosen by eye.
import { clamp, hashCell, mix, smoothstep, type Vec2 } from '../../core/math.ts';
import type { Rgba } from '../colors.ts';
import { type Pile, valueNoise } from './pile.ts';

/** What is left of snow's colour where only the sky lights it. */
const SKY_LIT = [0.72, 0.81, 0.93] as const;
/** The colour of its shadow on the page. */
const SHADOW = [0.1, 0.26, 0.5] as const;
const CHANNELS = [0, 1, 2] as const;
/** The farthest that the shadow reaches. */
export const SHADOW_ROOM = 5;

export const longestLipOf = ({ outline, deepest }: Pile): number =>
  Math.min(outline.longestLip, 0.45 * deepest);

/** The snow over one point of an outline. Heights are up from the surface. */
interface Section {
  /** How far down the outline is, from the element's top. */
  surface: number;
  top: number;
  /** How far the snow hangs down below the surface. */
  lip: number;
  slope: number;
  /** From 0 to 1: thin snow fades in. */
  opacity: number;
}

function sectionAt(pile: Pile, along: number): Section | undefined {
  const { outline, depths, inward, deepest, salt } = pile;
  const at = (along - outline.left) / outline.spacing - 0.5;
  const nearest = Math.round(at);
  if (!inward[nearest]) return undefined;
  const [first, next] = pile.joins(Math.floor(at))
    ? [Math.floor(at), Math.floor(at) + 1]
    : [nearest, nearest];
  const between = (values: Float32Array): number =>
    mix(values[first] ?? 0, values[next] ?? 0, at - Math.floor(at));
  // Taken over a few columns, or each kink would show as a band.
  const reach = Math.min(Math.floor((inward[nearest] ?? 0) / outline.spacing), 4);
  const rise = (values: Float32Array): number =>
    ((values[nearest + reach] ?? 0) - (values[nearest - reach] ?? 0)) / (2 * reach * outline.spacing || 1);
  const depth = between(depths);
  const opacity = smoothstep(0.1, Math.min(1.2, deepest / 4), depth);
  const fine = Math.min(deepest / 20, 1);
  const scallops = 0.2 + 0.55 * valueNoise(along / 23, salt) + 0.25 * valueNoise(along / 8, ~salt);
  return {
    surface: between(outline.tops),
    top: depth + opacity * fine * (valueNoise(along / 2.5, salt) - 0.5) * 0.7,
    lip: (longestLipOf(pile) * scallops * depth) / deepest + opacity * (0.15 + 0.65 * fine),
    slope: rise(depths) - rise(outline.tops),
    opacity,
  };
}

/** `corner` is where the image starts, from the element's top left corner. */
export function paintPile(image: ImageData, pile: Pile, corner: Vec2, pixelRatio: number, color: Rgba): void {
  const { data, width, height: rows } = image;
  // A letter's shadow is tighter than a card's, or it would smudge the text.
  const tightness = Math.max(12 / pile.deepest, 1) ** 0.5;
  for (let x = 0; x < width; x++) {
    const along = corner[0] + (x + 0.5) / pixelRatio;
    const section = sectionAt(pile, along);
    if (!section?.opacity) continue;
    const { surface, top, lip, slope, opacity } = section;
    const squareness = 1 / Math.hypot(1, slope);
    const hollows = [
      valueNoise(along / 17, pile.salt + 7),
      valueNoise(along / 17 + 0.9, pile.salt + 7),
    ] as const;
    const rowOf = (height: number): number =>
      clamp(Math.round((surface - height - corner[1]) * pixelRatio), 0, rows);
    for (let y = rowOf(top + SHADOW_ROOM), end = rowOf(-lip - SHADOW_ROOM); y < end; y++) {
      const height = surface - corner[1] - (y + 0.5) / pixelRatio;
      const outside = Math.max((height - top) * squareness, -height - lip);
      const cover = opacity * clamp(0.5 - outside * pixelRatio, 0, 1);
      // On a white page, only its shadow and its blue underside tell snow from paper.
      const shadow =
        opacity *
        (1 - cover) *
        0.25 *
        Math.exp((height < 0 ? -0.55 : -0.7) * tightness * Math.max(outside, 0));
      const up = clamp((height + lip) / Math.max(top + lip, Math.min(5, pile.deepest / 2)), 0, 1);
      const grain = hashCell(Math.floor(along), Math.floor(height), pile.salt) / 2 ** 32 - 0.5;
      const relief = 0.4 * clamp(slope, -1.5, 1.5) * up + 0.09 * grain;
      const sunlit = clamp(
        smoothstep(-0.25, 0.7, up + 0.25 * (mix(hollows[0], hollows[1], up) - 0.5)) + relief,
        0,
        1,
      );
      const at = 4 * (y * width + x);
      const share = cover / (cover + shadow);
      for (const channel of CHANNELS)
        data[at + channel] =
          255 * mix(SHADOW[channel], color[channel] * mix(SKY_LIT[channel], 1, sunlit), share);
      data[at + 3] = 255 * (cover + shadow) * color[3];
    }
  }
}
