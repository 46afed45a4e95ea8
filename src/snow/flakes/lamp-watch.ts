import { dot, length, normalize, radians, subtract } from '../../core/math.ts';
import type { Light } from '../../core/world.ts';
import { PERIOD } from './schedule.ts';

// The largest changes of a light that go unnoticed in the time between a flake's turns.
/** In metres. */
const GREATEST_TRAVEL = 1.5;
/** As a fraction of its cone's angle. */
const GREATEST_TURN = 0.25;
/** As a fraction of its colour's magnitude. */
const GREATEST_FLICKER = 0.5;

/** `share` is the time from `before` to `now`, as a fraction of the time between a flake's turns. */
function changesSlowly(before: Light, now: Light, share: number): boolean {
  const travel = length(subtract(now.position, before.position));
  const flicker = length(subtract(now.color, before.color));
  if (travel > share * GREATEST_TRAVEL || flicker > share * GREATEST_FLICKER * length(now.color))
    return false;
  if (!now.cone || !before.cone) return now.cone === before.cone;
  const cosine = dot(normalize(now.cone.axis), normalize(before.cone.axis));
  const turn = Math.acos(Math.min(cosine, 1)) + radians(Math.abs(now.cone.outer - before.cone.outer));
  return turn <= share * GREATEST_TURN * radians(now.cone.outer);
}

/** Tells when lights change too quickly for flakes to be lit by turns: a lamp that is switched, or a sweeping beam. */
export class LampWatch {
  private lights: readonly Light[] = [];

  /** `dt` is the seconds since the last call. A host may give its lights in another order. */
  changeQuickly(lights: readonly Light[], dt: number): boolean {
    const before = this.lights;
    this.lights = lights;
    const share = Math.min(dt / PERIOD, 1);
    const isSteady = (light: Light, index: number): boolean =>
      changesSlowly(before[index] as Light, light, share) ||
      before.some((other) => changesSlowly(other, light, share));
    return lights.length !== before.length || !lights.every(isSteady);
  }
}
