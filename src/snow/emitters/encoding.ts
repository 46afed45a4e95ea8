// An emitter's options as the shaders' structs.
import KEYS from 'wgsl-const:emitters/appearance/KEYS';
import TRAIL_POINTS from 'wgsl-const:emitters/trail/TRAIL_POINTS';
import { axesOf, matrixOf } from '../../core/geometry.ts';
import type { StructValues } from '../../core/gpu/structs.ts';
import { linearColor, normalize, radians, scale, type Vec3 } from '../../core/math.ts';
import type { Emitter } from '../../core/options/emitter.ts';
import { NOON } from '../../core/world.ts';
import { layoutOf, type Sheet } from './sheets.ts';

/** As in wgsl/emitters/emitter.wgsl. */
const SHAPES: Record<Emitter['shape'], number> = {
  point: 0,
  disc: 1,
  box: 2,
  sphere: 3,
  cone: 4,
  ring: 5,
  line: 6,
};
/** The cells of wgsl/emitters/sprites.wgsl, and then `LOADED` of draw.wgsl. */
const SPRITES: Record<Emitter['sprite'], number> = { soft: 0, flame: 1, smoke: 2, disc: 3, loaded: 4 };
/** As in wgsl/emitters/collision.wgsl. */
const COLLISIONS: Record<Emitter['collide'], number> = { pass: 0, vanish: 1, bounce: 2, settle: 3 };
/** The side of a built-in sprite, in texels. */
const BUILT_IN_SIDE = 256;

const inTurns = (degrees: readonly number[]): number[] => degrees.map((angle) => angle / 360);

/** An orthonormal basis whose y axis is `direction`. It is the identity if that points up. */
function axesAround(direction: Vec3): number[] {
  const up = normalize(direction, [0, 1, 0]);
  const [, across, third] = axesOf(up, Math.abs(up[0]) > 0.999 ? [0, -1, 0] : [1, 0, 0]);
  return matrixOf({ axes: [across, up, scale(third, -1)] });
}

/** A curve's keyframes, sorted and padded with the last. With none, the curve is 1 throughout. */
function keysOf<T>(keys: readonly { at: number; value: T }[], partsOf: (value: T) => Vec3): number[] {
  const sorted = keys.toSorted((a, b) => a.at - b.at).map(({ at, value }) => [...partsOf(value), at]);
  return Array.from({ length: KEYS }, (_, index) => sorted[index] ?? sorted.at(-1) ?? [1, 1, 1, 1]).flat();
}

export const forcesOf = ({ attractors, vortices }: Emitter): StructValues[] => [
  ...attractors,
  ...vortices.map(({ speed, axis, ...rest }) => ({
    ...rest,
    strength: speed,
    axis: normalize(axis, [0, 1, 0]),
  })),
];

/** The fields of `Emitter` in wgsl/emitters/emitter.wgsl that come straight from the options. */
export function motionOf(emitter: Emitter): StructValues {
  const { position, extent, velocityMin, velocityMax, spread, acceleration, bounds } = emitter;
  const { friction, shrink, wind, minSize, lifetime, size, capacity } = emitter;
  const { burst, burstEvery, speed, inheritVelocity, restitution, surfaceFriction } = emitter;
  return {
    ...{ position, extent, velocityMin, velocityMax, spread, acceleration, bounds },
    ...{ friction, shrink, wind, minSize, lifetime, size, capacity },
    shape: SHAPES[emitter.shape],
    angle: inTurns(emitter.angle),
    spin: inTurns(emitter.spin),
    ...{ burst, burstEvery, speed, inheritVelocity, restitution, surfaceFriction },
    axes: axesAround(emitter.direction),
    coneCosine: Math.cos(radians(emitter.coneAngle)),
    localWind: Number(emitter.localWind),
    turbulence: emitter.turbulence,
    inverseEddySize: 1 / emitter.turbulenceScale,
    collide: COLLISIONS[emitter.collide],
    light: NOON * emitter.light,
    trailInterval: emitter.trail > 0 ? Math.max(emitter.trail / (TRAIL_POINTS - 1), 1e-3) : 0,
  };
}

/** With no sprite loaded there are no `sheets`, and `loaded` is drawn soft. */
export function appearanceOf(emitter: Emitter, sheets: Sheet[] | undefined): StructValues {
  const { palette, sprite, opacity, blend, fadeIn, fadeOut, lit, stretch, trailWidth } = emitter;
  const loaded = sprite === 'loaded' && sheets;
  const evenly = (value: number): Vec3 => [value, value, value];
  return {
    ...{ opacity, stretch, trailWidth },
    palette: palette.flatMap((color) => [...linearColor(color), 0]),
    colors: palette.length,
    sprite: SPRITES[sprite === 'loaded' && !loaded ? 'soft' : sprite],
    covers: Number(blend === 'alpha'),
    fades: [fadeIn, fadeOut],
    lit: Number(lit),
    sheet: loaded ? emitter.sheet : [1, 1],
    sheetCycles: emitter.sheetCycles,
    ...(loaded ? layoutOf(emitter.sheet, loaded) : { cellTexels: BUILT_IN_SIDE, pageTop: 0 }),
    ownColors: Number(emitter.ownColors),
    keys: [
      ...keysOf(emitter.sizeOverLife, evenly),
      ...keysOf(emitter.colorOverLife, linearColor),
      ...keysOf(emitter.opacityOverLife, evenly),
    ],
  };
}
