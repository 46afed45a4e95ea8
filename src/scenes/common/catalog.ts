// What must be known of a scene before it loads. Whatever its entry leaves out comes from `USUAL`.
import type { Slot } from '../../core/files/hints.ts';
import { listFields, merge, patchAt, resolve, valueAt } from '../../core/options/resolve.ts';
import { type Options, type OptionsPatch, SCENE_NAMES } from '../../core/options/schema.ts';
import { CAMPFIRE_EMITTERS } from './campfire-emitters.ts';

interface Entry {
  /** Where the scene differs from the schema's defaults. */
  defaults: OptionsPatch;
  /** Groups of options that it has no use for. */
  ignores: (keyof Options)[];
  /** The files that it shows. */
  slots: Slot[];
  /** What an `auto` count comes to at any quality, unless the scene plays on a slow adapter. */
  flakes?: number;
  /** True if the wheel changes the field of view rather than the distance. */
  wheelZoomsLens?: true;
  /** True if, in a portrait picture, the field of view spans the width, which keeps the subject in view. */
  fitsWidth?: true;
  /** The speed of the free camera, as a share of the usual. */
  flightPace?: number;
}

export const GLOBE_VIEWS: Record<Options['globe']['view'], OptionsPatch['camera']> = {
  front: { position: [0.3, 1, 5.6], target: [0.3, -0.24, 0], fov: 29 },
  above: { position: [0.4, 4.2, 2.4], target: [0.4, -0.35, 0], fov: 33 },
  close: { position: [0.55, 0.3, 2.5], target: [0, -0.05, 0], fov: 36 },
  inside: { position: [-0.2, -0.16, 0.86], target: [0.16, -0.14, -0.1], fov: 72 },
};

const USUAL: Entry = { defaults: {}, ignores: [], slots: [] };

const ENTRIES: Partial<Record<Options['scene'], Partial<Entry>>> = {
  snowfall: {
    defaults: { camera: { position: [0.6, 2.5, 6.6], target: [0, 2.25, 0], fov: 50 } },
    ignores: ['vehicle', 'globe'],
    slots: ['heightmap', 'scenery', 'sky', 'surface', 'brush', 'sprite'],
  },
  field: {
    defaults: {
      camera: { position: [-8, 3, 3.6], target: [0, 2.1, 0], fov: 55 },
      ground: { refill: 0.0001 },
    },
    ignores: ['sphere', 'globe'],
    wheelZoomsLens: true,
    fitsWidth: true,
    slots: ['heightmap', 'vehicle', 'scenery', 'sky', 'surface', 'brush', 'sprite'],
  },
  globe: {
    defaults: { sun: { elevation: 33, azimuth: 187 }, camera: GLOBE_VIEWS.front },
    ignores: ['weather', 'wind', 'ground', 'surface', 'vehicle', 'sphere'],
    flakes: 200_000,
    fitsWidth: true,
    flightPace: 0.15,
    slots: ['figurine', 'base', 'sky', 'sprite'],
  },
  campfire: {
    defaults: {
      emitters: CAMPFIRE_EMITTERS,
      wind: { speed: 0.9 },
      ground: { refill: 0.0002 },
      sun: { elevation: -12, azimuth: 257 },
      camera: { position: [0.3, 1.85, 4.4], target: [0, 1.75, 0], fov: 48 },
    },
    ignores: ['vehicle', 'sphere', 'globe'],
    slots: ['scenery', 'sky', 'surface', 'brush', 'sprite'],
  },
  postcard: {
    defaults: { flakes: { count: 1200, habit: 'dendrite' }, wind: { speed: 0.3 } },
    ignores: [
      'weather',
      'ground',
      'surface',
      'vehicle',
      'sphere',
      'globe',
      'lights',
      'emitters',
      'sun',
      'camera',
    ],
    slots: ['backdrop', 'sprite'],
  },
  flakes: {
    ignores: ['ground', 'surface', 'vehicle', 'sphere', 'globe', 'lights', 'sun'],
    slots: ['sprite'],
  },
};

export const SCENES = Object.fromEntries(
  SCENE_NAMES.map((name) => [name, { ...USUAL, ...ENTRIES[name] }]),
) as Record<Options['scene'], Entry>;

export const hasGround = (scene: Options['scene']): boolean => !SCENES[scene].ignores.includes('ground');

/** Every option: the chosen ones, over the defaults of the chosen scene. */
export function withDefaults(chosen: OptionsPatch): Options {
  const { scene, globe } = resolve(chosen);
  const namedView = scene === 'globe' ? { camera: GLOBE_VIEWS[globe.view] } : {};
  return resolve(SCENES[scene].defaults, namedView, chosen);
}

/** The fewest choices that give these options. */
export function withoutDefaults(options: Options): OptionsPatch {
  const { scene, globe } = options;
  const defaults = {
    ...withDefaults({ scene }),
    camera: withDefaults({ scene, globe }).camera,
    // The scene is itself a choice, unless it is the schema's default.
    scene: resolve().scene,
  };
  let chosen: OptionsPatch = {};
  for (const [path] of listFields()) {
    const value = valueAt(options, path);
    const isDefault = JSON.stringify(value) === JSON.stringify(valueAt(defaults, path));
    if (!isDefault) chosen = merge(chosen, patchAt(path, value));
  }
  return chosen;
}
