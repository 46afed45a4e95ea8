// An emitter's options as the shaders' structs.
import type { StructValues } from '../../core/gpu/structs.ts';
import { linearColor } from '../../core/math.ts';
import type { Emitter } from '../../core/options/emitter.ts';

/** As in wgsl/emitters/emitter.wgsl and sprites.wgsl. */
const SHAPES: Record<Emitter['shape'], number> = { point: 0, disc: 1, box: 2, sphere: 3 };
const SPRITES: Record<Emitter['sprite'], number> = { soft: 0, flame: 1, smoke: 2, disc: 3, loaded: 4 };

const inTurns = (degrees: readonly number[]): number[] => degrees.map((angle) => angle / 360);

export function motionOf(emitter: Emitter): StructValues {
  const { position, extent, velocityMin, velocityMax, spread, acceleration, bounds } = emitter;
  const { friction, shrink, wind, minSize, lifetime, size, capacity } = emitter;
  return {
    ...{ position, extent, velocityMin, velocityMax, spread, acceleration, bounds },
    ...{ friction, shrink, wind, minSize, lifetime, size, capacity },
    shape: SHAPES[emitter.shape],
    angle: inTurns(emitter.angle),
    spin: inTurns(emitter.spin),
  };
}

/** With no sprite loaded, `loaded` is drawn soft. */
export function appearanceOf(
  { palette, sprite, opacity, blend, fadeIn, fadeOut, lit }: Emitter,
  hasLoaded: boolean,
): StructValues {
  return {
    palette: palette.flatMap((color) => [...linearColor(color), 0]),
    colors: palette.length,
    sprite: SPRITES[sprite === 'loaded' && !hasLoaded ? 'soft' : sprite],
    opacity,
    covers: Number(blend === 'alpha'),
    fades: [fadeIn, fadeOut],
    lit: Number(lit),
  };
}
