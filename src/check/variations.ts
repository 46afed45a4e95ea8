// Changes to a scene that need other shaders, and what each must show. Each is applied on top of those before it.
import type { Options, OptionsPatch, Snow } from '../index.ts';
import { blocksOf, pixelsChanged } from './images.ts';
import { demand } from './trial.ts';

export interface Comparison {
  snow: Snow;
  before: ImageData;
  after: ImageData;
}

export interface Variation {
  apply(snow: Snow): Promise<void>;
  /** Throws what is missing. */
  verify(comparison: Comparison): void | Promise<void>;
}

/** No scene has these colours of its own, so whatever is added in one of them can be counted. */
const MAGENTA = '#ff00ff';
const GREEN = '#00ff00';
type Marker = typeof MAGENTA | typeof GREEN;

/** A pixel counts as marked if the marker's channels exceed the others by more than this, out of 255. */
const LEAST_TINT = 20;
const FEWEST_MARKED = 30;
const FEWEST_FLAKE_PIXELS = 50;
/** Two pictures show the same view if all their blocks differ by less than this, out of 255. */
const SAME_VIEW = 40;

function countOf(marker: Marker, { data }: ImageData): number {
  let count = 0;
  for (let at = 0; at < data.length; at += 4) {
    const [red = 0, green = 0, blue = 0] = data.subarray(at, at + 3);
    const tint = marker === GREEN ? green - Math.max(red, blue) : Math.min(red, blue) - green;
    if (tint > LEAST_TINT) count++;
  }
  return count;
}

const adds =
  (marker: Marker, what: string) =>
  ({ before, after }: Comparison): void =>
    demand(countOf(marker, after) >= countOf(marker, before) + FEWEST_MARKED, `${what} does not show`);

function largestChange({ before, after }: Comparison): number {
  const first = blocksOf(before).flat();
  const second = blocksOf(after).flat();
  return Math.max(...first.map((value, at) => Math.abs(value - (second[at] ?? 0))));
}

const keepsView = (comparison: Comparison): void =>
  demand(largestChange(comparison) < SAME_VIEW, 'the picture is no longer that of the scene');

export async function showsFlakes({ snow, after }: Omit<Comparison, 'before'>): Promise<void> {
  const { count } = snow.options.flakes;
  await snow.set({ flakes: { count: 0 } });
  demand(pixelsChanged(after, await snow.capture()) > FEWEST_FLAKE_PIXELS, 'no flakes show');
  await snow.set({ flakes: { count } });
}

function setting(patch: OptionsPatch, verify: Variation['verify']): Variation {
  return { apply: (snow) => snow.set(patch), verify };
}

function withPyramid(slot: 'vehicle' | 'figurine' | 'base' | 'scenery', marker: Marker): Variation {
  // Scenery stands beside the fire, and is too steep for snow to hide its colour.
  const isScenery = slot === 'scenery';
  const height = isScenery ? 4 : 1;
  const hints = isScenery ? { position: [-1, -2] as const } : {};
  const color = marker === GREEN ? '0 1 0' : '1 0 1';
  const corners = ['0 0 0', '1 0 0', '0 0 1', `0 ${height} 0`].map((corner) => `v ${corner} ${color}\n`);
  const file = new File([...corners, 'f 1 2 3\nf 1 4 2\nf 1 3 4\nf 2 4 3\n'], 'model.obj');
  return { apply: (snow) => snow.load(slot, file, hints), verify: adds(marker, 'the pyramid') };
}

function withPicture(slot: 'sky' | 'backdrop'): Variation {
  const canvas = new OffscreenCanvas(64, 32);
  const pen = canvas.getContext('2d');
  if (pen) pen.fillStyle = '#50b050';
  pen?.fillRect(0, 0, canvas.width, canvas.height);
  return {
    apply: async (snow) => snow.load(slot, await canvas.convertToBlob()),
    verify: adds(GREEN, 'the loaded picture'),
  };
}

type Emitter = NonNullable<OptionsPatch['emitters']>[number];

function withEmitters(marker: Marker, ...emitters: Emitter[]): Variation {
  const marked = emitters.map((emitter) => ({ ...emitter, palette: [marker] }));
  return setting({ emitters: marked }, adds(marker, 'the emitter'));
}

const PATHS = {
  'as quads': setting({ flakes: { draw: 'quads' } }, showsFlakes),
  'as points': setting({ flakes: { draw: 'points' } }, showsFlakes),
};

const EFFECT: Emitter[] = [
  { shape: 'cone', turbulence: 1, localWind: true, collide: 'settle', deposit: 0.001, subEmitters: [{}] },
  { stretch: 0.1, trail: 0.5, light: 0.01 },
];

const SPECKS: Emitter = { capacity: 20_000, rate: 20_000, size: [0.005, 0.01] };

/** Where the camera of the scene `flakes` looks. */
const AHEAD: Emitter = { position: [0, 0, -3], onGround: false };

export const variationsOf = (scene: Options['scene']): Record<string, Variation> =>
  ({
    snowfall: {
      'in a storm': setting(
        { wind: { speed: 14 }, weather: { rate: 2, clouds: [{ radius: 500 }] } },
        showsFlakes,
      ),
      'with an effect that has every feature': withEmitters(MAGENTA, ...EFFECT),
      'with lit specks': withEmitters(GREEN, { ...SPECKS, lit: true }),
      ...PATHS,
      'under a loaded sky': withPicture('sky'),
    },
    field: {
      'at low quality': setting({ quality: 'low' }, keepsView),
      'with a pyramid for a car': withPyramid('vehicle', GREEN),
    },
    globe: {
      'with a pyramid in it': withPyramid('figurine', MAGENTA),
      'on a pyramid': withPyramid('base', GREEN),
      'with an emitter': withEmitters(MAGENTA, {}),
      'from inside': setting({ globe: { view: 'inside' } }, (comparison) =>
        demand(largestChange(comparison) > SAME_VIEW, 'the view is still from outside'),
      ),
    },
    campfire: {
      'at low quality': setting({ quality: 'low' }, keepsView),
      'with a pyramid for scenery': withPyramid('scenery', GREEN),
      'with drifts around the pyramid': setting({ wind: { speed: 14 } }, ({ after }) =>
        demand(countOf(GREEN, after) >= FEWEST_MARKED, 'the pyramid is gone'),
      ),
      'with a lamp': setting(
        { lights: [{ position: [2, 2, 0], color: MAGENTA }] },
        adds(MAGENTA, 'its light'),
      ),
    },
    postcard: { 'on a loaded backdrop': withPicture('backdrop') },
    flakes: {
      'with an emitter': withEmitters(MAGENTA, { ...AHEAD, space: 'local' }),
      'with additive specks': withEmitters(GREEN, { ...AHEAD, ...SPECKS, blend: 'additive', shrink: 1 }),
      'with a few flakes': setting({ flakes: { count: 300, diameter: [0.01, 0.03] } }, showsFlakes),
      ...PATHS,
    },
  })[scene];
