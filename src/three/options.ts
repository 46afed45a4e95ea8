// The layer's options, those of `createSnow` that concern lying snow and emitters, and those that describe the scene.
import { choice, type Loose, number, type Resolved } from '../core/options/fields.ts';
import { schema } from '../core/options/schema.ts';
import { layerSchema } from '../layer/options.ts';

const { depth, timeLapse, refill } = schema.ground;

export const threeSchema = {
  ...layerSchema,
  unit: number('Metres in one unit of the scene', 1, { range: [0.000_001, 10_000], unit: 'm' }),
  up: choice("The scene's upward axis; auto takes the camera's up", ['auto', 'y', 'z']),
  quality: {
    ...schema.quality,
    description:
      "An auto count, and the lying snow's detail; auto suits the device, and steps down when frames are slow",
  },
  weather: { ...layerSchema.weather, temperature: schema.weather.temperature },
  // Our own scenes' default depth would bury the doors in most hosts' scenes.
  ground: { depth: { ...depth, default: 0.12 }, timeLapse, refill },
  emitters: schema.emitters,
};

export type ThreeSnowSettings = Resolved<typeof threeSchema>;

/** The weather and the emitters, in metres with y up. */
export type SceneSettings = Omit<ThreeSnowSettings, 'unit' | 'up' | 'quality'>;

/** Any of the options of `createThreeSnow`. */
export type ThreeSnowOptions = Loose<ThreeSnowSettings>;
