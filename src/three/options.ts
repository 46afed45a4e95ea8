// The layer's options, and those of `createSnow` that concern lying snow and emitters.
import type { Loose, Resolved } from '../core/options/fields.ts';
import { schema } from '../core/options/schema.ts';
import { layerSchema } from '../layer/options.ts';

const { depth, timeLapse, refill } = schema.ground;

export const threeSchema = {
  ...layerSchema,
  weather: { ...layerSchema.weather, temperature: schema.weather.temperature },
  // The scenes' own depth would bury most people's doors.
  ground: { depth: { ...depth, default: 0.12 }, timeLapse, refill },
  emitters: schema.emitters,
};

export type ThreeSnowSettings = Resolved<typeof threeSchema>;

/** Any of the options of `createThreeSnow`. */
export type ThreeSnowOptions = Loose<ThreeSnowSettings>;
