import { cross, dot, normalize, scale, subtract, type Vec3 } from '../../core/math.ts';
import type { Burst, Emitter } from '../../core/options/emitter.ts';
import { Schedule } from './schedule.ts';

/** A rotation, as a unit quaternion. */
type Turn = readonly [x: number, y: number, z: number, w: number];

/** How an emitter's own space has moved since the last step. */
export interface Carriage {
  from: Vec3;
  to: Vec3;
  turn: Turn;
}

const UP: Vec3 = [0, 1, 0];
const AT_REST: Vec3 = [0, 0, 0];

/** The shortest that takes one unit vector to another. */
function turnBetween(from: Vec3, to: Vec3): Turn {
  const cosine = Math.max(dot(from, to), -1);
  const anyAcross = normalize(cross(from, UP), [1, 0, 0]);
  const axis = normalize(cross(from, to), anyAcross);
  return [...scale(axis, Math.sqrt(Math.max(1 - cosine, 0) / 2)), Math.sqrt((1 + cosine) / 2)];
}

/** All that one emitter keeps from step to step, and from list to list. */
export class Source {
  readonly schedule = new Schedule();
  /** What `emit` has asked for since the last step, and the particles in that. */
  asked: Burst[] = [];
  askedCount = 0;
  /** Particles that `emit` has ever fired. */
  emitted = 0;
  /** Where it was at the end of the last step that took any time, and whether it was off then. */
  private path: { middle: Vec3; wasOff: boolean } | undefined;
  private pose: { middle: Vec3; direction: Vec3 } | undefined;

  /** A particle's random numbers come from its emitter's `stream`, which outlives a change of its place in the list. */
  constructor(readonly stream: number) {}

  /** Its next step begins where it then is. */
  jump(): void {
    this.path = undefined;
  }

  /** Its velocity over a step at whose end it is in a place. One that was off and now emits has jumped there. */
  travelTo(middle: Vec3, dt: number, emitter: Emitter, emits: boolean): Vec3 {
    const { rate, burst, burstEvery, jumps, space } = emitter;
    const { path } = this;
    if (dt > 0 || !path) this.path = { middle, wasOff: rate === 0 && burst * burstEvery === 0 };
    const stays = !path || dt === 0 || jumps || space === 'local' || (path.wasOff && emits);
    return stays ? AT_REST : scale(subtract(middle, path.middle), 1 / dt);
  }

  /** Nothing if its particles live in the world. */
  carriageTo(middle: Vec3, emitter: Emitter): Carriage | undefined {
    const direction = normalize(emitter.direction, UP);
    const before = this.pose ?? { middle, direction };
    this.pose = { middle, direction };
    if (emitter.space === 'world') return undefined;
    return { from: before.middle, to: middle, turn: turnBetween(before.direction, direction) };
  }
}
