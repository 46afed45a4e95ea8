// The presets that are built from emitters. They use only the public options.
import type { OptionsPatch } from '../index.ts';

type Emitters = NonNullable<OptionsPatch['emitters']>;

/** Turns off the random velocity, which leaves only the one from `direction` and `speed`. */
const AIMED_ONLY = { velocityMin: [0, 0, 0], velocityMax: [0, 0, 0] } as const;
const BURNING = { ...AIMED_ONLY, blend: 'additive', fadeIn: 0, wind: 0.3 } as const;

/** Two emitters: one launches a rocket every `interval` seconds, and the other holds the stars that it bursts into. */
function fireworkLauncher(position: [number, number, number], interval: number, tint: string): Emitters {
  return [
    {
      ...BURNING,
      shape: 'cone',
      position,
      coneAngle: 11,
      speed: [23, 28],
      rate: 1 / interval,
      prewarm: 2.4 * interval,
      capacity: 8,
      lifetime: [1.3, 1.6],
      acceleration: [0, -9.81, 0],
      size: [0.35, 0.35],
      palette: ['#ff7a20', '#ffe0a0'],
      fadeOut: 0,
      trail: 0.5,
      subEmitters: [{ count: 260 }],
    },
    {
      ...BURNING,
      rate: 0,
      speed: [14, 17],
      inheritVelocity: 0.2,
      capacity: 1000,
      lifetime: [1.9, 2.7],
      acceleration: [0, -3.5, 0],
      friction: 1.5,
      size: [0.3, 0.42],
      colorOverLife: [
        { at: 0, value: '#ffffff' },
        { at: 0.12, value: tint },
        { at: 0.7, value: tint },
        { at: 1, value: '#ff9030' },
      ],
      fadeOut: 0.7,
      trail: 0.6,
      trailWidth: 0.45,
      light: 0.4,
    },
  ];
}

const CANNON = {
  ...AIMED_ONLY,
  shape: 'cone',
  position: [3.5, 0.5, -2],
  direction: [0.62, 1, 0],
  extent: [0.12, 0, 0.12],
  lit: true,
  fadeIn: 0,
} as const;

const PARKED = { autopilot: false, headlights: false };

export const EMITTER_PRESETS: Record<string, OptionsPatch> = {
  fireworks: {
    scene: 'field',
    weather: { rate: 0.06 },
    sun: { elevation: -12, azimuth: 70 },
    vehicle: PARKED,
    camera: { mode: 'free', position: [4, 2.4, 11], target: [-1, 7.5, -12] },
    emitters: [
      ...fireworkLauncher([-20, 0, -30], 1.7, '#ff4038'),
      ...fireworkLauncher([-5, 0, -36], 2.3, '#ffc050'),
      ...fireworkLauncher([9, 0, -32], 1.9, '#50a0ff'),
    ],
  },
  'snow cannon': {
    scene: 'field',
    weather: { rate: 0.02 },
    wind: { speed: 0.6 },
    sun: { elevation: 16, azimuth: 205 },
    vehicle: PARKED,
    camera: { mode: 'free', position: [6.5, 1.9, 9.5], target: [5.6, 2.7, -2] },
    emitters: [
      // The jet of snow, which settles on the ground.
      {
        ...CANNON,
        coneAngle: 4,
        speed: [11.5, 13],
        rate: 9000,
        prewarm: 2,
        capacity: 24_000,
        lifetime: [4, 4],
        acceleration: [0, -9.81, 0],
        friction: 0.45,
        turbulence: 2,
        size: [0.015, 0.045],
        stretch: 0.005,
        collide: 'settle',
        deposit: 0.00006,
        fadeOut: 0,
      },
      // The mist around the jet.
      {
        ...CANNON,
        coneAngle: 7,
        speed: [9, 14],
        rate: 70,
        prewarm: 3,
        capacity: 250,
        lifetime: [2, 3.2],
        acceleration: [0, -5, 0],
        friction: 0.9,
        wind: 0.6,
        size: [1, 1.5],
        sizeOverLife: [
          { at: 0, value: 0.2 },
          { at: 1, value: 2 },
        ],
        spin: [-40, 40],
        sprite: 'smoke',
        opacity: 0.22,
        fadeOut: 0.8,
      },
    ],
  },
};
