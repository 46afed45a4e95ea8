// Every option. Validation, types, the pane, share links and docs/options.md all derive from this table.
import type { Vec2, Vec3 } from '../math.ts';
import { type Emitter, emitterFields } from './emitter.ts';
import {
  box,
  choice,
  color,
  type Field,
  interval,
  type Loose,
  list,
  number,
  orAuto,
  type Resolved,
  share,
  toggle,
  vector,
} from './fields.ts';
import { checkEmitters } from './sub-emitters.ts';

/** How far from the origin anything may be placed, in metres. */
export const WORLD_REACH = 1_000_000;

const point = (description: string, initial: Vec3): Field<Vec3> =>
  vector(description, initial, 'x, y, z', { range: [-WORLD_REACH, WORLD_REACH], unit: 'm' });

const bearing = (description: string, initial: number): Field<number> =>
  number(`${description}: 0 is +x and 90 is +z`, initial, {
    range: [-3600, 3600],
    slider: [0, 360],
    unit: 'degrees',
  });

const shininess = (initial: number): Field<number> =>
  number('Tightness of its highlights', initial, { range: [1, 2000], slider: [1, 300] });

const rate = (description: string, initial: number): Field<number> =>
  number(description, initial, { range: [0, 100], slider: [0, 20], unit: 'm/s²' });

const delay = (description: string, initial: number): Field<number> =>
  number(description, initial, { range: [0, 60], slider: [0, 2], unit: 's' });

/** Each is a file in src/scenes/. */
export const SCENE_NAMES = ['snowfall', 'field', 'globe', 'campfire', 'postcard', 'flakes'] as const;

export const schema = {
  scene: choice('What to show', SCENE_NAMES),
  seed: number('Picks the flakes, the eddies and the landscape', 1, {
    range: [-Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER],
    whole: true,
  }),
  autoplay: toggle('Whether the snow starts to fall by itself', true),
  interactive: toggle('Whether the canvas takes pointer, wheel and key input', true),
  quality: choice('Resolution and detail; auto adapts them, and an auto count, to the frame rate', [
    'auto',
    'low',
    'medium',
    'high',
  ]),
  size: orAuto(
    vector<Vec2>(
      'Size of the picture; auto is the CSS size times the pixel ratio',
      [1280, 720],
      'width, height',
      {
        range: [1, 8192],
        unit: 'pixels',
        whole: true,
      },
    ),
  ),
  weather: {
    rate: number('How hard it snows, as water; 0 is clear air', 0.1, {
      range: [0, 100],
      slider: [0, 6],
      unit: 'mm/h',
    }),
    temperature: number('Of the air; above 0 the snow melts', -5, {
      range: [-80, 50],
      slider: [-30, 15],
      unit: '°C',
    }),
    clouds: list(
      'Where it snows from; with none, it snows everywhere',
      'cloud',
      {
        place: vector<Vec2>('Where it hangs', [0, 0], 'x, z', {
          range: [-WORLD_REACH, WORLD_REACH],
          unit: 'm',
        }),
        radius: number('Its radius', 5, { range: [0.5, 100_000], slider: [1, 40], unit: 'm' }),
        share: share('The share of the rate that falls from it', 1),
        height: number('Of its base above the ground', 8, { range: [1, 5000], slider: [2, 40], unit: 'm' }),
      },
      8,
    ),
  },
  flakes: {
    count: orAuto(
      number('Flakes in the air while it snows; auto suits the adapter and the rate', 500_000, {
        range: [0, 50_000_000],
        slider: [0, 10_000_000],
        whole: true,
      }),
    ),
    habit: choice('Kind of flake, which sets its fall speed and shape', [
      'aggregate',
      'plates',
      'dendrite',
      'graupel',
    ]),
    diameter: orAuto(
      interval('Sizes, spread evenly; auto is as in nature, for the rate and the habit', [0.002, 0.02], {
        range: [0.0001, 1],
        slider: [0.0001, 0.3],
        unit: 'm',
      }),
    ),
    volume: orAuto(
      box(
        'A fixed box for the flakes to fill, or to start from in the globe; auto follows the camera',
        point('Centre', [0, 10, 0]),
        vector<Vec3>('Size', [40, 20, 40], 'x, y, z', { range: [0.001, 10_000], unit: 'm' }),
      ),
    ),
    draw: choice('How flakes reach the screen; quads and points are for comparison', [
      'hybrid',
      'quads',
      'points',
    ]),
    flutter: share('How much each flake spirals as it falls', 0.5),
  },
  wind: {
    speed: number('Mean speed, 10 m above any ground', 1.2, {
      range: [0, 100],
      slider: [0, 20],
      unit: 'm/s',
    }),
    direction: bearing('Where it blows to', 20),
    gust: share('Strength of the gusts that travel downwind', 0.5),
    turbulence: share('Strength of the eddies', 0.5),
    convection: share('Strength of the thermals that lift flakes in spirals, over ground', 0),
  },
  physics: {
    gravity: number('Downward acceleration', 9.81, { range: [-100, 100], slider: [0, 30], unit: 'm/s²' }),
    damping: number('Extra decay of velocity toward rest', 0, {
      range: [0, 1000],
      slider: [0, 30],
      unit: '1/s',
    }),
    maxSpeed: number('Cap on the speed of a flake', 500, {
      range: [0, 10_000],
      slider: [0, 500],
      unit: 'm/s',
    }),
  },
  ground: {
    depth: number('Depth of the snow at the start; changing it lays the snow afresh', 0.4, {
      range: [0, 16],
      slider: [0, 1.5],
      unit: 'm',
    }),
    relief: number('Height from the lowest bare ground to the highest', 1600, {
      range: [0, 10_000],
      slider: [0, 3000],
      unit: 'm',
    }),
    timeLapse: number('Seconds of piling up, settling, drifting and melting in each simulated second', 1, {
      range: [0, 10_000],
      slider: [0, 3000],
    }),
    refill: number('Speed at which traces fill, besides what snow and wind put in them', 0.002, {
      range: [0, 10],
      slider: [0, 0.05],
      unit: 'm/s',
    }),
  },
  surface: {
    color: color('Colour of the snow', '#f7f9fc'),
    specular: color('Colour of its sheen and glints', '#ffffff'),
    shininess: shininess(14),
    tiling: number('Width of one tile of its detail maps', 10, {
      range: [0.1, 1000],
      slider: [1, 40],
      unit: 'm',
    }),
    normalStrength: number('Strength of its ripples and grain', 1, { range: [0, 10], slider: [0, 4] }),
  },
  vehicle: {
    enabled: toggle('Whether the car is there', true),
    autopilot: toggle('Whether it drives itself until someone touches a driving control', true),
    topSpeed: number('Its top speed', 16, { range: [0, 100], slider: [0, 40], unit: 'm/s' }),
    acceleration: rate('Gain of speed at full throttle', 6),
    braking: rate('Loss of speed under the brake', 12),
    friction: rate('Loss of speed while coasting', 3),
    steerTime: delay('Time to turn the wheels fully', 0.45),
    returnTime: delay('Time for them to come back straight', 0.3),
    headlights: toggle('Whether its lamps are lit', true),
    color: color('Colour of its paint', '#c22b1a'),
    specular: color('Colour of its reflections', '#ffffff'),
    shininess: shininess(120),
  },
  sphere: {
    enabled: toggle('Whether the glass sphere is there', true),
    radius: number('Its radius', 0.95, { range: [0.05, 5], slider: [0.2, 2], unit: 'm' }),
    speed: number('About how fast it rolls', 0.6, { range: [0, 20], slider: [0, 3], unit: 'm/s' }),
  },
  globe: {
    mode: choice(
      'What landed flakes do: drift falls on for ever, melt is gone until a shake, regenerate melts and returns at the top, spray makes a fountain, settle stays',
      ['drift', 'melt', 'regenerate', 'spray', 'settle'],
    ),
    view: choice('A named place for the camera; setting it drops any other', [
      'front',
      'above',
      'close',
      'inside',
    ]),
    tilt: number('How far it is turned over', 0, { range: [-360, 360], slider: [0, 180], unit: 'degrees' }),
    indices: vector<Vec3>('Refractive indices of its water', [1.33151, 1.3334, 1.33749], 'red, green, blue', {
      range: [1, 2],
    }),
    dispersion: number(
      'Scales how far the red and blue indices are from the green; 0 turns the fringes off',
      1,
      {
        range: [0, 50],
        slider: [0, 12],
      },
    ),
    reflectance: share('The share of light that its glass reflects head-on', 0.0422),
  },
  lights: list(
    'Lamps of your own, which light surfaces, flakes and lit particles',
    'light',
    {
      position: point('Where it is', [0, 2, 0]),
      color: color('Its colour', '#ffffff'),
      intensity: number('At 1, white that faces it from 1 m is as bright as under the noon sun', 1, {
        range: [0, 1_000_000],
        slider: [0, 40],
      }),
      direction: vector<Vec3>(
        'The way that it shines, as a spot light; with zeros it shines all round',
        [0, 0, 0],
        'x, y, z',
        { range: [-WORLD_REACH, WORLD_REACH] },
      ),
      angle: number("From a spot light's direction to the edge of its cone", 45, {
        range: [1, 180],
        slider: [1, 90],
        unit: 'degrees',
      }),
    },
    8,
  ),
  emitters: {
    ...list('Effects of your own', 'emitter', emitterFields, 16),
    verify: checkEmitters,
  } as Field<readonly Emitter[]>,
  sun: {
    elevation: number('Height above the horizon; below it, the moon rises instead', 10, {
      range: [-90, 90],
      slider: [-15, 90],
      unit: 'degrees',
    }),
    azimuth: bearing('Where it stands', 246),
    color: color('Tints the light of the sun and the moon', '#ffffff'),
    ambient: color('Tints the light of the sky', '#ffffff'),
  },
  camera: {
    mode: choice(
      'orbit circles the target or the car, follow goes with the sphere or in the car, free flies',
      ['orbit', 'follow', 'free'],
    ),
    position: point(
      "Where the camera is; it never goes under the snow. Orbiting a car, its offset from the target is taken along the car's axes, +x ahead",
      [0, 0, 0],
    ),
    target: point('What it looks at', [0, 0, -20]),
    fov: number('Vertical field of view; for the globe and the field in an upright picture, horizontal', 60, {
      range: [1, 170],
      slider: [15, 110],
      unit: 'degrees',
    }),
    exposure: number('Brightens a lit scene, or darkens it: each stop doubles the light', 0, {
      range: [-10, 10],
      slider: [-4, 4],
      unit: 'stops',
    }),
  },
};

/** Every option, with its value. */
export type Options = Resolved<typeof schema>;

/** Any of the options. */
export type OptionsPatch = Loose<Options>;
