import { merge } from '../core/options/resolve.ts';
import type { OptionsPatch } from '../index.ts';

/** Every preset sets all of these, so that any one undoes any other. */
const USUAL: OptionsPatch = {
  weather: { rate: 0.1, temperature: -5, clouds: [] },
  flakes: { habit: 'aggregate', diameter: 'auto' },
  wind: { speed: 1.2, turbulence: 0.5, convection: 0 },
  ground: { depth: 0.4, timeLapse: 1 },
  sun: { elevation: 10, color: '#ffffff', ambient: '#ffffff' },
};

const DIFFERENCES: Record<string, OptionsPatch> = {
  'golden hour': {},
  'first flakes': {
    weather: { rate: 0.04, temperature: -2 },
    flakes: { habit: 'dendrite' },
    wind: { speed: 0.4, turbulence: 0.3 },
    ground: { depth: 0, timeLapse: 1500 },
    sun: { elevation: 3 },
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
    ground: { depth: 0.15, timeLapse: 60 },
    sun: { elevation: 7, ambient: '#b4aed0' },
  },
  blizzard: {
    weather: { rate: 5, temperature: -14 },
    flakes: { habit: 'plates' },
    wind: { speed: 16, turbulence: 0.55 },
    ground: { timeLapse: 60 },
    sun: { elevation: 9, ambient: '#d4e2f0' },
  },
  thaw: {
    weather: { rate: 0, temperature: 8 },
    ground: { depth: 0.07, timeLapse: 120 },
    sun: { elevation: 24 },
  },
  'clear night': { weather: { rate: 0, temperature: -22 }, wind: { speed: 0.3 }, sun: { elevation: -12 } },
  'two clouds': {
    scene: 'snowfall',
    weather: {
      rate: 2,
      clouds: [
        { place: [-7.5, -11], radius: 3.2, height: 5.6 },
        { place: [3.2, -7], radius: 2.6, height: 5, share: 0.7 },
      ],
    },
    wind: { speed: 0.5, turbulence: 0.2 },
    ground: { depth: 0, timeLapse: 600 },
    sun: { elevation: 22 },
  },
  'blue hour': { wind: { speed: 0.6 }, sun: { elevation: -2.5, color: '#ffd0e0' } },
  moonlight: { sun: { elevation: -12 } },
};

export const PRESETS: Record<string, OptionsPatch> = Object.fromEntries(
  Object.entries(DIFFERENCES).map(([name, patch]) => [name, merge(USUAL, patch)]),
);
