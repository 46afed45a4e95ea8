// The emitters of the snow that a wheel throws up.
import type { Vec3 } from '../../core/math.ts';
import { length, scale } from '../../core/math.ts';
import type { Emitter } from '../../core/options/emitter.ts';
import { emitterWith } from '../../core/options/resolve.ts';
import type { OwnEmitter } from '../../snow/emitters/emitters.ts';

const THROWN = {
  shape: 'box',
  onGround: false,
  extent: [0.15, 0.15, 0.15],
  lit: true,
  fadeIn: 0,
  fadeOut: 1,
} as const;

const CLODS = emitterWith({
  ...THROWN,
  rate: 800,
  capacity: 1000,
  lifetime: [0.7, 1.2],
  size: [0.02, 0.075],
  acceleration: [0, -9.81, 0],
  friction: 2.4,
  wind: 0.2,
  sprite: 'smoke',
});

/** For a picture so small that a clod is less than a pixel: as much snow, in a third as many pieces. */
const FEW_CLODS: Emitter = { ...CLODS, rate: CLODS.rate / 3, size: [0.035, 0.13] };

/** A cloud shades itself, so it is duller than a lone flake. */
const POWDER = emitterWith({
  ...THROWN,
  rate: 30,
  capacity: 40,
  lifetime: [0.8, 1.2],
  size: [0.35, 0.55],
  spin: [-60, 60],
  acceleration: [0, -4, 0],
  friction: 3,
  shrink: -1.1,
  wind: 0.5,
  sprite: 'smoke',
  palette: ['#dcdce8'],
  opacity: 0.5,
});

/**
 * The emitters for one wheel. Snow leaves it at `position`, which moves at `travel`, with `velocity` of its own.
 * `strength` runs from 0 to 1. `isCoarse` asks for fewer, larger clods.
 */
export function sprayOf(
  position: Vec3,
  travel: Vec3,
  velocity: Vec3,
  strength: number,
  isCoarse: boolean,
): OwnEmitter[] {
  return [isCoarse ? FEW_CLODS : CLODS, POWDER].map((kind) => ({
    ...kind,
    position,
    travel,
    rate: kind.rate * strength,
    velocityMin: scale(velocity, 0.4),
    velocityMax: scale(velocity, 1.3),
    spread: 0.5 * length(velocity),
  }));
}
