// The fields of an emitter.
import type { Vec2, Vec3 } from '../math.ts';
import {
  choice,
  color,
  colors,
  type Field,
  interval,
  list,
  number,
  orAuto,
  type Resolved,
  share,
  text,
  toggle,
  vector,
} from './fields.ts';

const MOST_PARTICLES_EACH = 4_000_000;

const triple = (description: string, initial: Vec3, unit: string, least = -1_000_000): Field<Vec3> =>
  vector(description, initial, 'x, y, z', { range: [least, 1_000_000], unit });

const decay = (description: string): Field<number> =>
  number(description, 0, { range: [0, 1000], slider: [0, 5], unit: '1/s' });

const metres = (description: string, initial: number): Field<number> =>
  number(description, initial, { range: [0.001, 10_000], slider: [0.1, 10], unit: 'm' });

const seconds = (description: string, most: number, slider: number): Field<number> =>
  number(description, 0, { range: [0, most], slider: [0, slider], unit: 's' });

const curve = <T>(
  description: string,
  value: Field<T>,
): Field<readonly { readonly at: number; readonly value: T }[]> =>
  list(
    `${description}; straight between the keys`,
    'key',
    { at: share('The share of the life', 0), value },
    8,
  ) as never;

const center = triple("Its middle, from the emitter's", [0, 0, 0], 'm');

const attractorFields = {
  position: center,
  strength: number('The pull from 1 m, which falls off as the inverse square; negative to repel', 5, {
    range: [-1e6, 1e6],
    slider: [-50, 50],
    unit: 'm/s²',
  }),
  radius: metres('Within it the pull levels off', 0.2),
};

const vortexFields = {
  position: center,
  axis: triple('It turns anticlockwise, seen from the end of this', [0, 1, 0], ''),
  speed: number('At which it carries particles round, where that is fastest', 3, {
    range: [-1000, 1000],
    slider: [-20, 20],
    unit: 'm/s',
  }),
  radius: metres('How far from the axis that is', 1),
};

const subEmitterFields = {
  emitter: orAuto(
    number('Its place in the list; auto is the next', 0, { range: [0, 1000], slider: [0, 15], whole: true }),
  ),
  on: choice('When it fires', ['death', 'hit']),
  count: number('Particles each time', 10, { range: [0, 100_000], slider: [0, 500], whole: true }),
};

export const emitterFields = {
  id: text(
    'Its particles and its one-shot burst stay with this name, wherever it is in the list. With none, they stay with its place',
    200,
  ),
  shape: choice('Where particles start: at a point, or evenly over a shape. A cone starts them on a disc', [
    'point',
    'disc',
    'box',
    'sphere',
    'cone',
    'ring',
    'line',
  ]),
  position: triple('The middle of the shape', [0, 0, 0], 'm'),
  onGround: toggle('Whether y is measured from the snow, where there is any', true),
  jumps: toggle(
    'Whether it jumps to a new position, rather than travelling there and strewing its path',
    false,
  ),
  space: choice('Where particles live: local ones move and turn with the emitter', ['world', 'local']),
  extent: triple('Half the size of the shape along each axis', [0.5, 0.5, 0.5], 'm', 0),
  direction: triple('The axis of a disc, a cone or a ring, and the way that a line runs', [0, 1, 0], ''),
  coneAngle: number("From a cone's axis to its side", 25, {
    range: [0, 180],
    slider: [0, 90],
    unit: 'degrees',
  }),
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
  prewarm: seconds('For which it has been running when it starts', 86_400, 20),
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
  speed: interval('A further speed, outward from the shape', [0, 0], {
    range: [-10_000, 10_000],
    slider: [0, 30],
    unit: 'm/s',
  }),
  inheritVelocity: share(
    "The share that they take of the emitter's velocity, or of the particle's that fired it",
    0,
  ),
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
  localWind: toggle('Whether that is the wind where each is, with its wakes, rather than 10 m up', false),
  attractors: list('Points that pull them', 'attractor', attractorFields, 4),
  vortices: list('Whirls that carry them round', 'whirl', vortexFields, 4),
  turbulence: number('How hard eddies push them', 0, { range: [0, 10_000], slider: [0, 30], unit: 'm/s²' }),
  turbulenceScale: metres('The size of those eddies', 2),
  collide: choice('What they do at the ground, and on what is overhead', [
    'pass',
    'vanish',
    'bounce',
    'settle',
  ]),
  restitution: share('The share of the speed into a surface that a bounce gives back', 0.5),
  surfaceFriction: share('The share of the speed along it that a bounce takes', 0.2),
  deposit: number('The snow that each becomes when it settles on the ground', 0, {
    range: [0, 1],
    slider: [0, 0.002],
    unit: 'm³',
  }),
  subEmitters: list('Other emitters that each particle fires', 'sub-emitter', subEmitterFields, 4),
  sizeOverLife: curve('Scales the size', number('The factor', 1, { range: [0, 1000], slider: [0, 4] })),
  colorOverLife: curve('Tints the palette', color('The tint', '#ffffff')),
  opacityOverLife: curve('Scales the opacity', share('The factor', 1)),
  fadeIn: share('The share of its life over which each appears', 0.1),
  fadeOut: share('The share over which it vanishes', 0.3),
  minSize: number('Any smaller is removed', 0, { range: [0, 1000], slider: [0, 0.5], unit: 'm' }),
  bounds: triple(
    'Any farther from the middle, along an axis, is removed, unless `emit` gave it a position',
    [1000, 1000, 1000],
    'm',
    0,
  ),
  sprite: choice('Its picture, whose value is opacity; loaded is the file in the sprite slot', [
    'soft',
    'flame',
    'smoke',
    'disc',
    'loaded',
  ]),
  sheet: vector('The frames in a loaded sprite, which are read as text is', [1, 1] as Vec2, 'columns, rows', {
    range: [1, 64],
    slider: [1, 8],
    whole: true,
  }),
  sheetCycles: number('Times that they play in a life; with 0, each particle keeps one at random', 1, {
    range: [0, 1000],
    slider: [0, 10],
  }),
  ownColors: toggle('Whether a loaded sprite keeps its colours, which the palette then tints', false),
  stretch: seconds('Draws each along its velocity, longer by its travel in this time', 10, 0.3),
  trail: seconds('The length of a ribbon behind each', 60, 3),
  trailWidth: number("Its width over the particle's", 0.5, { range: [0, 100], slider: [0, 2] }),
  palette: colors("Colours for the sprite's values, from 0 to 1", ['#ffffff']),
  opacity: share('Scales the whole', 1),
  blend: choice('alpha covers what is behind, and additive adds light', ['alpha', 'additive']),
  lit: toggle("Whether the scene's light falls on them, as on flakes", false),
  light: number('What each adds to one light in their midst, as the intensity of `lights`', 0, {
    range: [0, 100_000],
    slider: [0, 5],
  }),
};

export type Emitter = Resolved<typeof emitterFields>;

/** What an emitter is known by, from one list to the next. */
export const identityOf = ({ id }: Pick<Emitter, 'id'>, place: number): string =>
  id ? `id ${id}` : `place ${place}`;

/** What `emit` fires. Each defaults to the emitter's own `burst` and `position`. */
export interface Burst {
  count?: number;
  position?: Vec3;
}

export const burstFields = { count: emitterFields.burst, position: emitterFields.position };
