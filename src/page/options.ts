// The overlay's options. Their checks, their types, the element's attributes and the manual derive from this table.
import * as v from 'valibot';
import {
  custom,
  type Field,
  interval,
  number,
  orAuto,
  type Range,
  type Resolved,
  share,
  toggle,
} from '../core/options/fields.ts';

/** A picture, an emoji, or where to fetch one. */
export type FlakeImage =
  string | URL | Blob | HTMLImageElement | HTMLCanvasElement | ImageBitmap | OffscreenCanvas;

const MOST_IMAGES = 16;

export function isSelector(value: unknown): boolean {
  try {
    return (
      typeof value === 'string' && (value === '' || !document.createDocumentFragment().querySelector(value))
    );
  } catch {
    return false;
  }
}

/** Checks members, since `instanceof` fails for objects from another document. */
const isImage = (value: unknown): boolean =>
  typeof value === 'string' ||
  (typeof value === 'object' &&
    value !== null &&
    ('width' in value || 'arrayBuffer' in value || 'href' in value));

function oneOrRange(description: string, initial: Range, range: Range, unit?: string): Field<number | Range> {
  const one = number(description, 0, { range, unit });
  const pair = interval(description, initial, { range, unit });
  return { ...pair, schema: v.union([one.schema, pair.schema]), expects: `${one.expects}, or [min, max]` };
}

export const pageSchema = {
  count: orAuto(
    number('Flakes in the air; auto is one for every 36 × 36 pixels', 1000, {
      range: [0, 1_000_000],
      whole: true,
    }),
  ),
  color: orAuto(
    custom(
      'Colour of the flakes; auto is white on a dark page and ice blue on a light one',
      'white',
      'a CSS colour',
      (value) => typeof value === 'string' && CSS.supports('color', value),
    ),
  ),
  size: oneOrRange('Width of the farthest flakes and of the nearest', [2, 30], [0.1, 256], 'CSS pixels'),
  opacity: oneOrRange('Opacity of the farthest flakes and of the nearest', [0.4, 0.95], [0, 1]),
  speed: number('How fast they fall; at 1, from 24 pixels a second far away to 105 near by', 1, {
    range: [-20, 20],
  }),
  wind: number('How fast they drift to the right, on the same scale', 0.25, { range: [-20, 20] }),
  turbulence: share('Strength of gusts, eddies and flutter', 0.5),
  spin: number('How fast they turn and tumble; 0 keeps images upright', 1, { range: [0, 20] }),
  images: custom<readonly FlakeImage[]>(
    'Pictures or emoji that fall in place of crystals',
    [],
    `a list of up to ${MOST_IMAGES} emoji, URLs, blobs, images or canvases`,
    (value) => Array.isArray(value) && value.length <= MOST_IMAGES && value.every(isImage),
  ),
  pile: custom('The elements that snow piles up on', '', 'a CSS selector', isSelector),
  pileDepth: number('The deepest that a pile gets', 22, { range: [1, 200], unit: 'CSS pixels' }),
  interactive: toggle('Whether the pointer stirs the flakes and brushes the piles', true),
  zIndex: number('Where the flakes lie among the layers of the page', 9999, {
    range: [-(2 ** 31), 2 ** 31 - 1],
    whole: true,
  }),
  maxFps: orAuto(number("A cap on frames a second; auto is the display's rate", 60, { range: [5, 1000] })),
  seed: orAuto(
    number('Picks the flakes; auto differs each time', 1, { range: [0, 2 ** 32 - 1], whole: true }),
  ),
  autoplay: toggle('Whether the snow starts to fall by itself', true),
};

export type PageSettings = Resolved<typeof pageSchema>;

/** Any of the overlay's options. */
export type PageOptions = Partial<PageSettings>;
