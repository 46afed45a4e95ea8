// What each quality means, and the ladder that `auto` climbs.
import type { Files } from '../core/files/forms.ts';
import type { Vec2 } from '../core/math.ts';
import type { Options } from '../core/options/schema.ts';
import { fullnessOf } from '../core/science/snowfall.ts';
import { type Detail, MOST_PIXELS, type Settings, saltOf } from '../core/settings.ts';
import { SCENES } from '../scenes/common/catalog.ts';

interface Rung extends Omit<Detail, 'clipmapSide' | 'steadied'> {
  /** The most pixels drawn; the browser scales the picture up. */
  pixels: number;
  /** What an `auto` count comes to. */
  flakes: number;
}

const LONGEST_SIDE = 8192;
/** On a software adapter, `auto` never makes the picture narrower than this share of its full width, however slow. */
const LEAST_SOFTWARE_WIDTH = 3 / 8;
/** Rungs up to this size bake the land at the least detail. A software adapter moves among them without baking anew. */
const COARSE_LAND_PIXELS = 400 * 225;

/** The lowest rungs are close together, since there every pixel shows. `cost` is a rough time for a frame, in any unit. */
export const LADDER: readonly (Rung & { cost: number })[] = [
  { pixels: 320 * 180, flakes: 20_000, shading: 'plain', patchCells: 4, cost: 0.96 },
  { pixels: 400 * 225, flakes: 32_000, shading: 'plain', patchCells: 4, cost: 1.18 },
  { pixels: 480 * 270, flakes: 50_000, shading: 'plain', patchCells: 6, cost: 1.6 },
  { pixels: 640 * 360, flakes: 80_000, shading: 'plain', patchCells: 8, cost: 2.8 },
  { pixels: 960 * 540, flakes: 125_000, shading: 'fine', patchCells: 8, cost: 7 },
  { pixels: 1280 * 720, flakes: 250_000, shading: 'fine', patchCells: 16, cost: 13 },
  { pixels: 1920 * 1080, flakes: 500_000, shading: 'fine', patchCells: 16, cost: 26 },
  { pixels: 2560 * 1440, flakes: 500_000, shading: 'smooth', patchCells: 32, cost: 52 },
  { pixels: MOST_PIXELS, flakes: 1_000_000, shading: 'smooth', patchCells: 32, cost: 104 },
];

export type Machine = 'software' | 'phone' | 'computer';

const rungOf = (pixels: number): number => LADDER.findIndex((rung) => rung.pixels >= pixels);

/** Where `auto` starts, and the lowest that it goes for the sake of speed. */
export const RUNGS: Record<Machine, { first: number; lowest: number }> = {
  software: { first: rungOf(COARSE_LAND_PIXELS), lowest: 0 },
  phone: { first: rungOf(1280 * 720), lowest: rungOf(640 * 360) },
  computer: { first: rungOf(2560 * 1440), lowest: rungOf(640 * 360) },
};

/** The lowest that does not look soft. */
export const SHARP_RUNG = rungOf(1280 * 720);

const FIXED: Record<Exclude<Options['quality'], 'auto'>, Rung> = {
  low: { pixels: 960 * 540, flakes: 125_000, shading: 'fine', patchCells: 8 },
  medium: { pixels: 1920 * 1080, flakes: 250_000, shading: 'fine', patchCells: 16 },
  high: { pixels: MOST_PIXELS, flakes: 500_000, shading: 'smooth', patchCells: 32 },
};

function rungFor({ quality }: Options, automatic: number): Rung {
  return quality === 'auto' ? (LADDER[automatic] ?? FIXED.high) : FIXED[quality];
}

function countFor({ scene, flakes, weather, quality }: Options, rung: Rung, playing: boolean): number {
  const { ignores, flakes: usual } = SCENES[scene];
  const rate = ignores.includes('weather') ? Infinity : weather.rate;
  if (rate === 0) return 0;
  if (flakes.count !== 'auto') return flakes.count;
  if (usual) return playing && quality === 'auto' ? Math.min(usual, rung.flakes) : usual;
  return Math.ceil(rung.flakes * fullnessOf(rate));
}

function shrunk([width, height]: Vec2, pixels: number): Vec2 {
  const factor = Math.min(1, Math.sqrt(pixels / (width * height)), LONGEST_SIDE / Math.max(width, height));
  return [Math.max(1, Math.floor(width * factor)), Math.max(1, Math.floor(height * factor))];
}

/** A change bakes all the land again. So it depends on the picture's full size, and only the lowest rungs reduce it. */
function clipmapSideFor(
  { quality }: Options,
  rung: Rung,
  [, height]: Vec2,
  machine: Machine,
): Detail['clipmapSide'] {
  if (quality === 'low' || rung.pixels <= COARSE_LAND_PIXELS || height <= 240) return 128;
  const wantsFinest = quality === 'high' || (quality === 'auto' && machine === 'computer');
  return wantsFinest && height > 480 ? 512 : 256;
}

export interface Circumstances {
  /** The index in the ladder. A fixed quality ignores it. */
  rung: number;
  naturalSize: Vec2;
  machine: Machine;
  /** True once frames are being played, so that `auto` may lower the count. */
  playing: boolean;
  /** True to draw every pixel, whatever the rung allows. */
  fullSize: boolean;
  /** True once the GPU has refused memory, and on a phone. */
  isShortOfMemory?: boolean;
  /** Given once the GPU has refused a shader of another shading. */
  keptShading?: Detail['shading'];
  files: Files;
}

function pixelsFor(
  { quality }: Options,
  rung: Rung,
  [width, height]: Vec2,
  { machine, isShortOfMemory }: Circumstances,
): number {
  if (quality !== 'auto' || machine !== 'software' || isShortOfMemory) return rung.pixels;
  // The half keeps rounding from taking a pixel off.
  const least = (Math.ceil(LEAST_SOFTWARE_WIDTH * width) + 0.5) / width;
  return Math.max(rung.pixels, least ** 2 * width * height);
}

export function settingsFor(options: Options, circumstances: Circumstances): Settings {
  const { naturalSize, machine, playing, fullSize, files } = circumstances;
  const rung = rungFor(options, circumstances.rung);
  const whole = options.size === 'auto' ? naturalSize : options.size;
  const pixels = fullSize ? Infinity : pixelsFor(options, rung, whole, circumstances);
  const size = shrunk(whole, Math.min(pixels, MOST_PIXELS));
  // A picture of full size will be looked at closely, so it never gets plain shading.
  const drawn = fullSize && rung.shading === 'plain' ? FIXED.low : rung;
  const clipmapSide = clipmapSideFor(options, drawn, whole, machine);
  // A finer mesh would have more vertices than the clipmap has heights.
  const patchCells = Math.min(drawn.patchCells, clipmapSide / 16) as Detail['patchCells'];
  // Multisampling more pixels than the rung allows would take several times its memory.
  const wanted = drawn.shading === 'smooth' && size[0] * size[1] > rung.pixels ? 'fine' : drawn.shading;
  const shading = circumstances.keptShading ?? wanted;
  // Steadying takes two more targets, for which a phone has no memory to spare.
  const steadied = rung.shading === 'fine' && machine !== 'phone' && !circumstances.isShortOfMemory;
  const count = countFor(options, rung, playing);
  return {
    options,
    files,
    salt: saltOf(options.seed),
    size,
    count,
    detail: { shading, steadied, patchCells, clipmapSide },
  };
}
