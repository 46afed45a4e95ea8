import { type Placement, place, turn } from '../../core/geometry.ts';
import { add, mix, multiply, scale, type Vec3 } from '../../core/math.ts';
import type { Light } from '../../core/world.ts';
import { LAMPS } from './model.ts';

/** At night, close by. By day the eye is less sensitive, and they seem this share as bright. */
const COLOR: Vec3 = [5, 4, 2.6];
const BY_DAY = 0.07;
/** A reflector throws its light as if from far behind it, so it falls off as that of so wide a source would, in metres. */
const BEAM_RADIUS = 7;
const HALF_GAP = 0.62;
const DIPPED: Vec3 = [1, -0.06, 0];
const BEAM = { inner: 0, outer: 33 };
/** The tail lamps, and the pool of light ahead, which lights the car and all around it. Both show only after dusk. */
const TAIL = { place: [-2.15, 1, 0], color: [0.03, 0.0015, 0.0015], radius: 1.1 } as const;
const POOL = { place: [5, 0.3, 0], share: 0.008 } as const;

/** The lights of a car whose body is so placed. */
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
