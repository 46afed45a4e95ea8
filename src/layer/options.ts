// The layer's options: those of `createSnow` that concern falling snow, and its light.
import { color, type Loose, number, type Resolved } from '../core/options/fields.ts';
import { schema } from '../core/options/schema.ts';
import { fullnessOf } from '../core/science/snowfall.ts';

const { draw: _draw, ...flakes } = schema.flakes;
const { convection: _convection, ...wind } = schema.wind;

export const layerSchema = {
  seed: schema.seed,
  color: color('Colour of the flakes', '#ffffff'),
  brightness: number('Scales their light; above 1 is for a target of high dynamic range', 1, {
    range: [0, 100_000],
  }),
  weather: { rate: schema.weather.rate },
  flakes,
  wind: { ...wind, speed: { ...wind.speed, description: 'Mean speed' } },
  physics: schema.physics,
};

export type LayerSettings = Resolved<typeof layerSchema>;

/** Any of the layer's options. */
export type LayerOptions = Loose<LayerSettings>;

/** How many flakes there are, where an `auto` count comes to `usualCount` in a full snowfall. */
export function countOf(
  { flakes, weather }: Pick<LayerSettings, 'flakes' | 'weather'>,
  usualCount: number,
): number {
  if (flakes.count === 'auto' || weather.rate === 0) return Math.ceil(usualCount * fullnessOf(weather.rate));
  return flakes.count;
}
