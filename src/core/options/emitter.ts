// The fields of an emitter.
import type { Vec3 } from '../math.ts';
import {
  choice,
  colors,
  type Field,
  interval,
  number,
  type Resolved,
  share,
  toggle,
  vector,
} from './fields.ts';

const MOST_PARTICLES_EACH = 4_000_000;

const triple = (description: string, initial: Vec3, unit: string, least = -1_000_000): Field<Vec3> =>
  vector(description, initial, 'x, y, z', { range: [least, 1_000_000], unit });

const decay = (description: string): Field<number> =>
  number(description, 0, { range: [0, 1000], slider: [0, 5], unit: '1/s' });

export const emitterFields = {
  shape: choice('Where particles start: at a point, or evenly in a level disc, a box or a sphere', [
    'point',
    'disc',
    'box',
    'sphere',
  ]),
  position: triple('The middle of the shape', [0, 0, 0], 'm'),
  onGround: toggle('Whether y is measured from the snow, where there is any', true),
  extent: triple('Half the size of the shape along each axis', [0.5, 0.5, 0.5], 'm', 0),
  rate: number('Particles a second', 100, { range: [0, 100_000_000], slider: [0, 2000] }),
  burst: number('Particles at once, when the emitter starts', 0, {
    range: [0, MOST_PARTICLES_EACH],
    slider: [0, 2000],
    whole: true,
  }),
  burstEvery: number('Time between further bursts; 0 for none', 0, {
    range: [0, 86_400],
    slider: [0, 10],
    unit: 's',
  }),
  capacity: number('The most alive at once', 2000, {
    range: [0, MOST_PARTICLES_EACH],
    slider: [0, 20_000],
    whole: true,
  }),
  lifetime: interval('How long each lives', [1.5, 2.5], {
    range: [0.001, 86_400],
    slider: [0.1, 10],
    unit: 's',
  }),
  velocityMin: triple('The least velocity at birth', [-0.3, 1, -0.3], 'm/s'),
  velocityMax: triple('The greatest', [0.3, 2, 0.3], 'm/s'),
  spread: number('A further velocity of up to so much, in any direction', 0, {
    range: [0, 10_000],
    slider: [0, 10],
    unit: 'm/s',
  }),
  size: interval('Width at birth', [0.1, 0.2], { range: [0.0001, 1000], slider: [0.001, 2], unit: 'm' }),
  angle: interval('Turn at birth, anticlockwise', [0, 360], {
    range: [-3600, 3600],
    slider: [-360, 360],
    unit: 'degrees',
  }),
  spin: interval('Speed of turning', [0, 0], {
    range: [-36_000, 36_000],
    slider: [-720, 720],
    unit: 'degrees/s',
  }),
  acceleration: triple('Gravity, or buoyancy', [0, 0, 0], 'm/s²'),
  friction: decay('C, where velocity decays as e^(−C·t)'),
  shrink: number('D, where size goes as e^(−D·t); negative to grow', 0, {
    range: [-10, 1000],
    slider: [-1, 5],
    unit: '1/s',
  }),
  wind: share('The share of the wind that carries them', 0),
  fadeIn: share('The share of its life over which each appears', 0.1),
  fadeOut: share('The share over which it vanishes', 0.3),
  minSize: number('Any smaller is removed', 0, { range: [0, 1000], slider: [0, 0.5], unit: 'm' }),
  bounds: triple('Any farther from the middle, along an axis, is removed', [1000, 1000, 1000], 'm', 0),
  sprite: choice('Its picture, whose value is opacity; loaded is the file in the sprite slot', [
    'soft',
    'flame',
    'smoke',
    'disc',
    'loaded',
  ]),
  palette: colors("Colours for the sprite's values, from 0 to 1", ['#ffffff']),
  opacity: share('Scales the whole', 1),
  blend: choice('alpha covers what is behind, and additive adds light', ['alpha', 'additive']),
  lit: toggle("Whether the scene's light falls on them, as on flakes", false),
};

export type Emitter = Resolved<typeof emitterFields>;

/** What `emit` fires. Each defaults to the emitter's own `burst` and `position`. */
export interface Burst {
  count?: number;
  position?: Vec3;
}

export const burstFields = { count: emitterFields.burst, position: emitterFields.position };
