import { type Placement, place, turn } from '../../core/geometry.ts';
import { add, mix, multiply, scale, type Vec3 } from '../../core/math.ts';
import type { Light } from '../../core/world.ts';
import { LAMPS } from './model.ts';

/** The headlights' light at night, close by. */
const COLOR: Vec3 = [5, 4, 2.6];
/** By day the eye is less sensitive, and they seem this share as bright. */
const BY_DAY = 0.07;
/**
 * A reflector's beam falls off slowly, as if it came from far behind. A source of this radius, in metres,
 * does the same.
 */
const BEAM_RADIUS = 7;
/** Metres from the car's centre line to each headlight. */
const HALF_GAP = 0.62;
/** The beams' axis, in the car's axes. */
const DIPPED: Vec3 = [1, -0.06, 0];
/** Degrees from that axis at which a beam starts to fade, and is gone. */
const BEAM = { inner: 0, outer: 33 };
/** One light for both tail lamps. Its colour multiplies the headlights'. */
const TAIL = { place: [-2.15, 1, 0], color: [0.03, 0.0015, 0.0015], radius: 1.1 } as const;
/** The pool of light on the snow ahead, which lights the car and all around it. `share` is of a beam's light. */
const POOL = { place: [5, 0.3, 0], share: 0.008 } as const;

/** The car's lights. `night` runs from 0 to 1; at 0 there are only the headlights. */
export function lampsOf(body: Placement, night: number): Light[] {
  const color = scale(COLOR, mix(BY_DAY, 1, night));
  const beam = { color: scale(color, BEAM_RADIUS ** 2), radius: BEAM_RADIUS };
  const headlights = [-HALF_GAP, HALF_GAP].map((side) => ({
    ...beam,
    position: place(body, add(LAMPS, [0, 0, side])),
    cone: { ...BEAM, axis: turn(body, DIPPED) },
    fill: 0.05,
  }));
  if (night === 0) return headlights;
  return [
    ...headlights,
    {
      position: place(body, TAIL.place),
      color: multiply(color, TAIL.color),
      radius: TAIL.radius,
      cone: { axis: turn(body, [-1, 0, 0]), inner: 30, outer: 100 },
      fill: 0.5,
    },
    { ...beam, position: place(body, POOL.place), color: scale(beam.color, POOL.share), fill: 1 },
  ];
}
