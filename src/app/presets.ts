import { merge, resolve } from '../core/options/resolve.ts';
import type { Options, OptionsPatch } from '../index.ts';
import { EMITTER_PRESETS } from './emitter-presets.ts';

/** Every preset sets all of these, so that any one undoes any other. */
const BASE: OptionsPatch = {
  weather: { rate: 0.1, temperature: -5, clouds: [] },
  flakes: { habit: 'aggregate', diameter: 'auto', volume: 'auto' },
  wind: { speed: 1.2, turbulence: 0.5, convection: 0 },
  ground: { depth: 0.4, timeLapse: 1 },
  sun: { elevation: 10, color: '#ffffff', ambient: '#ffffff' },
};

/** How each preset differs from `BASE`. */
const DIFFERENCES: Record<string, OptionsPatch> = {
  'golden hour': {},
  'first flakes': {
    weather: { rate: 0.04, temperature: -2 },
    flakes: { habit: 'dendrite' },
    wind: { speed: 0.4, turbulence: 0.3 },
    ground: { depth: 0.003, timeLapse: 1500 },
    sun: { elevation: 13 },
  },
  'steady snow': {
    weather: { rate: 1.5 },
    wind: { speed: 0.8, convection: 0.25 },
    ground: { timeLapse: 300 },
    sun: { elevation: 16 },
  },
  'graupel shower': {
    weather: { rate: 0.55, temperature: -1 },
    flakes: { habit: 'graupel' },
    wind: { speed: 4.5, convection: 0.5 },
    ground: { depth: 0.3, timeLapse: 60 },
    sun: { elevation: 7, ambient: '#b4bccc' },
  },
  blizzard: {
    weather: { rate: 5, temperature: -14 },
    flakes: { habit: 'plates' },
    wind: { speed: 16, turbulence: 0.55 },
    ground: { timeLapse: 60 },
    sun: { elevation: 14, color: '#c8d4e8' },
  },
  'after the storm': {
    weather: { rate: 0, temperature: -3 },
    wind: { speed: 11, turbulence: 0.4 },
    ground: { timeLapse: 1800 },
    sun: { elevation: 8 },
  },
  thaw: {
    weather: { rate: 0, temperature: 8 },
    ground: { depth: 0.06, timeLapse: 120 },
    sun: { elevation: 19 },
  },
  'clear night': { weather: { rate: 0, temperature: -22 }, wind: { speed: 0.3 }, sun: { elevation: -12 } },
  'two clouds': {
    scene: 'snowfall',
    weather: {
      rate: 4,
      clouds: [
        { place: [-5.2, -6], radius: 2.7, height: 4.3 },
        { place: [3.4, -4], radius: 2.1, height: 4.1, share: 0.7 },
      ],
    },
    flakes: { volume: { center: [0, 3, -5], size: [48, 10, 24] } },
    wind: { speed: 0.3, turbulence: 0.2 },
    ground: { depth: 0, timeLapse: 300 },
    sun: { elevation: 22 },
  },
  'blue hour': { wind: { speed: 0.6 }, sun: { elevation: -2.5, color: '#ffd0e0' } },
  moonlight: { sun: { elevation: -12 } },
  ...EMITTER_PRESETS,
};

export const PRESETS: Record<string, OptionsPatch> = Object.fromEntries(
  Object.entries(DIFFERENCES).map(([name, patch]) => [name, merge(BASE, patch)]),
);

/** A show is a preset that names a scene, such as the fireworks. Its options do not carry over to other scenes. */
export const isShow = (name: string): boolean => PRESETS[name]?.scene !== undefined;

/** Whether the options have a show's emitters and clouds, wherever those have been moved to. */
export function hasShowIntact(name: string, options: Options): boolean {
  // The emitters and clouds as text that can be compared, with their positions blanked.
  const piecesOf = ({ emitters, weather }: Options): string =>
    JSON.stringify([emitters, weather.clouds], (key, value) =>
      ['position', 'place'].includes(key) ? 0 : value,
    );
  const show = resolve(PRESETS[name] ?? {});
  // If the show has no emitters, the user's own make no difference.
  const current = { ...options, emitters: show.emitters.length > 0 ? options.emitters : [] };
  return isShow(name) && show.scene === options.scene && piecesOf(show) === piecesOf(current);
}

/** Whether every option that a preset sets still has the value that it gives. */
export function isPreset(name: string, options: Options): boolean {
  const patch = PRESETS[name];
  return patch !== undefined && JSON.stringify(resolve(options, patch)) === JSON.stringify(resolve(options));
}
