import { resolve } from '../core/options/resolve.ts';
import type { Options, OptionsPatch } from '../core/options/schema.ts';
import type { Scene, SceneContext } from './scene.ts';

interface Entry {
  /** Where the scene differs from the schema's defaults. */
  defaults: OptionsPatch;
  /** Groups of options that it has no use for. */
  ignores: (keyof Options)[];
  /** True if the wheel changes the field of view rather than the distance. */
  wheelZoomsLens?: true;
  load(): Promise<{ createScene(context: SceneContext): Promise<Scene> }>;
}

export const SCENES: Record<Options['scene'], Entry> = {
  snowfall: {
    defaults: { camera: { position: [0.6, 2.5, 6.6], target: [0, 2.25, 0], fov: 50 } },
    ignores: ['vehicle'],
    load: () => import('./snowfall.ts'),
  },
  field: {
    defaults: {
      camera: { position: [-8, 3, 3.6], target: [0, 2.1, 0], fov: 55 },
      ground: { refill: 0.0001 },
    },
    ignores: ['sphere'],
    wheelZoomsLens: true,
    load: () => import('./field.ts'),
  },
  flakes: {
    defaults: {},
    ignores: ['ground', 'surface', 'vehicle', 'sphere', 'sun'],
    load: () => import('./flakes.ts'),
  },
};

/** Every option: the chosen ones, over the defaults of the chosen scene. */
export function withDefaults(chosen: OptionsPatch): Options {
  return resolve(SCENES[resolve(chosen).scene].defaults, chosen);
}
