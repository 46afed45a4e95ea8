// Reads the page's colours, to choose one for the flakes.
import type { Vec3 } from '../core/math.ts';
import { type AnchoredCanvas, restyle } from './anchored-canvas.ts';
import { parentOf } from './tree.ts';

/** sRGB-encoded red, green and blue, and alpha, each from 0 to 1. */
export type Rgba = readonly [...Vec3, number];

export type Colors = Record<'color' | 'pileColor', Rgba>;

const WHITE: Rgba = [1, 1, 1, 1];
const ON_DARK: Colors = { color: [0.93, 0.96, 1, 1], pileColor: WHITE };
/** Ice blue shows on white, and on any dark parts of a light page. */
const ON_LIGHT: Colors = { color: [0.56, 0.73, 0.93, 1], pileColor: [0.935, 0.965, 1, 1] };

let scratchContext: CanvasRenderingContext2D | null | undefined;

/** Painting it is the one way to read any colour that CSS can name. */
export function rgbaOf(css: string): Rgba {
  scratchContext ??= document.createElement('canvas').getContext('2d', { willReadFrequently: true });
  if (!scratchContext) return WHITE;
  scratchContext.clearRect(0, 0, 1, 1);
  scratchContext.fillStyle = css;
  scratchContext.fillRect(0, 0, 1, 1);
  const [red = 0, green = 0, blue = 0, alpha = 0] = scratchContext.getImageData(0, 0, 1, 1).data;
  return [red / 255, green / 255, blue / 255, alpha / 255];
}

/** By luma, with the weights of Rec. 709. */
const isLight = ([red, green, blue]: Rgba): boolean => 0.21 * red + 0.72 * green + 0.07 * blue > 0.72;

/** Goes by the nearest background colour. With a background image, or no background, dark text means a light page. */
function isLightBehind(host: Element): boolean {
  for (let element: Element | undefined = host; element; element = parentOf(element)) {
    const { backgroundColor, backgroundImage } = getComputedStyle(element);
    if (backgroundImage !== 'none') break;
    const color = rgbaOf(backgroundColor);
    if (color[3] > 0.5) return isLight(color);
  }
  const [red, green, blue] = rgbaOf(getComputedStyle(host).color);
  return red + green + blue < 1.5;
}

/** Resolves a CSS colour as the host would, variables included. It is computed on our canvas, to leave the host alone. */
function resolved(color: string, host: Element, { host: holder, canvas }: AnchoredCanvas): string {
  const style = getComputedStyle(host);
  for (const name of ['color', 'color-scheme', ...(color.match(/--[^\s,)]+/g) ?? [])])
    restyle(holder, { [name]: style.getPropertyValue(name) || 'initial' });
  restyle(canvas, { color });
  return getComputedStyle(canvas).color;
}

export function colorsOn(host: Element, chosen: string, anchored: AnchoredCanvas): Colors {
  if (chosen === 'auto') return isLightBehind(host) ? ON_LIGHT : ON_DARK;
  const color = rgbaOf(resolved(chosen, host, anchored));
  return { color, pileColor: color };
}

export const cssOf = ([red, green, blue, alpha]: Rgba, opacity = 1): string =>
  `rgb(${255 * red} ${255 * green} ${255 * blue} / ${alpha * opacity})`;
