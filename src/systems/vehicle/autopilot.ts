import { clamp, wrap } from '../../core/math.ts';
import type { Obstacle, Terrain } from '../../core/terrain.ts';
import type { CarState, Pedals } from './driving.ts';

/** Metres ahead that it looks. */
export const FORESIGHT = 26;
/** The directions that it chooses from, in radians from straight ahead. */
const TURNS = Array.from({ length: 21 }, (_, index) => (index - 10) * 0.13);
/** Metres that it likes between the middle of the car and any obstacle. */
const BERTH = 2.6;
/** The throttle on a straight. */
const CRUISE = 0.55;
/** The share of that throttle that it gives up for each radian of turn. */
const EASING_IN_BENDS = 0.4;
/** Steering for each radian of turn. */
const STEERING_GAIN = 1.6;
/** Seconds between decisions. */
const THINKING_INTERVAL = 0.1;
/** Below this speed, in m/s, the car counts as stuck. */
const STUCK_SPEED = 0.3;
/** Seconds for which it is stuck before it reverses. */
const PATIENCE = 1.5;
/** Seconds for which it then reverses. */
const BACKING_OUT = 1.8;
/** Weights in the cost of a direction, against 1 for each radian off the wanted heading. */
const COSTS = { turn: 0.4, squaredSlope: 8, danger: 12 };

/** Drives in sweeping bends, around trees and away from steep ground. */
export class Autopilot {
  private pedals: Pedals = { throttle: 0, steer: 0 };
  private clock = 0;
  private nextThought = 0;
  private lastMoved = 0;

  constructor(
    private readonly terrain: Terrain,
    /** The heading that it keeps to on average, in radians. */
    private readonly course: number,
  ) {}

  pedalsFor(car: CarState, obstacles: readonly Obstacle[], dt: number): Pedals {
    this.clock += dt;
    if (this.clock < this.nextThought) return this.pedals;
    this.nextThought += THINKING_INTERVAL;
    if (Math.abs(car.speed) > STUCK_SPEED) this.lastMoved = this.clock;
    if (this.clock - this.lastMoved > PATIENCE) {
      this.nextThought += BACKING_OUT;
      this.lastMoved = this.nextThought;
      this.pedals = { throttle: -1, steer: 1 };
      return this.pedals;
    }
    const costs = TURNS.map((turn) => this.costOf(car, turn, obstacles));
    const turn = TURNS[costs.indexOf(Math.min(...costs))] ?? 0;
    this.pedals = {
      throttle: CRUISE * (1 - EASING_IN_BENDS * Math.abs(turn)),
      steer: clamp(STEERING_GAIN * turn, -1, 1),
    };
    return this.pedals;
  }

  private costOf({ x, z, heading }: CarState, turn: number, obstacles: readonly Obstacle[]): number {
    const [aheadX, aheadZ] = [Math.cos(heading + turn), Math.sin(heading + turn)];
    // The wanted heading weaves about the course, with periods of about 13 and 90 seconds.
    const wish = this.course + 0.75 * Math.sin(0.5 * this.clock) + 0.9 * Math.sin(0.07 * this.clock);
    const astray = Math.abs(wrap(heading + turn - wish + Math.PI, 2 * Math.PI) - Math.PI);
    const rise =
      this.terrain.surfaceAt(x + aheadX * FORESIGHT, z + aheadZ * FORESIGHT) - this.terrain.surfaceAt(x, z);
    let danger = 0;
    for (const obstacle of obstacles) {
      const along = (obstacle.x - x) * aheadX + (obstacle.z - z) * aheadZ;
      const beside = Math.abs((obstacle.x - x) * aheadZ - (obstacle.z - z) * aheadX) - obstacle.radius;
      if (along > 0) danger += Math.max(1 - beside / BERTH, 0) * Math.max(1 - along / FORESIGHT, 0);
    }
    return (
      astray +
      COSTS.turn * Math.abs(turn) +
      COSTS.squaredSlope * (rise / FORESIGHT) ** 2 +
      COSTS.danger * danger
    );
  }
}
