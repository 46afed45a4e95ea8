import { cross, dot, normalize, scale, subtract, type Vec3 } from '../../core/math.ts';
import type { Burst, Emitter } from '../../core/options/emitter.ts';
import { Schedule } from './schedule.ts';

/** A rotation, as a unit quaternion. */
type Quaternion = readonly [x: number, y: number, z: number, w: number];

/** How an emitter's local space has moved since the last step. */
export interface Carriage {
  from: Vec3;
  to: Vec3;
  rotation: Quaternion;
}

const UP: Vec3 = [0, 1, 0];
const AT_REST: Vec3 = [0, 0, 0];

/** The shortest rotation that takes one unit vector to another. */
function rotationBetween(from: Vec3, to: Vec3): Quaternion {
  const cosine = Math.max(dot(from, to), -1);
  const anyAcross = normalize(cross(from, UP), [1, 0, 0]);
  const axis = normalize(cross(from, to), anyAcross);
  return [...scale(axis, Math.sqrt(Math.max(1 - cosine, 0) / 2)), Math.sqrt((1 + cosine) / 2)];
}

/** All that one emitter keeps from step to step, and from list to list. */
export class Source {
  readonly schedule = new Schedule();
  /** What `emit` has asked for since the last step. */
  asked: Burst[] = [];
  /** The sum of their counts. */
  askedCount = 0;
  /** Particles that `emit` has ever fired. */
  emitted = 0;
  /** Where it was at the end of the last step that took any time, and whether it was off then. */
  private path: { center: Vec3; wasOff: boolean } | undefined;
  /** Where it was and which way it pointed at the last step. */
  private pose: { center: Vec3; direction: Vec3 } | undefined;

  /** A particle's random numbers come from its emitter's `stream`, which outlives a change of its place in the list. */
  constructor(readonly stream: number) {}

  /** Forgets where it was, so that the next step leaves no particles along the way from there. */
  jump(): void {
    this.path = undefined;
  }

  /** Its velocity over a step that ends at `center`. An emitter that was off and now emits is taken to have jumped. */
  travelTo(center: Vec3, dt: number, emitter: Emitter, emits: boolean): Vec3 {
    const { rate, burst, burstEvery, jumps, space } = emitter;
    const { path } = this;
    if (dt > 0 || !path) this.path = { center, wasOff: rate === 0 && burst * burstEvery === 0 };
    const stays = !path || dt === 0 || jumps || space === 'local' || (path.wasOff && emits);
    return stays ? AT_REST : scale(subtract(center, path.center), 1 / dt);
  }

  /** How it has moved since the last call. Undefined if its particles are in world space. */
  carriageTo(center: Vec3, emitter: Emitter): Carriage | undefined {
    const direction = normalize(emitter.direction, UP);
    const before = this.pose ?? { center, direction };
    this.pose = { center, direction };
    if (emitter.space === 'world') return undefined;
    return { from: before.center, to: center, rotation: rotationBetween(before.direction, direction) };
  }
}
