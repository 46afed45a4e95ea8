import { clamp, wrap } from '../../core/math.ts';
import type { Obstacle, Terrain } from '../../core/terrain.ts';
import type { Motion, Pedals } from './driving.ts';

/** Metres ahead that it looks. */
export const FORESIGHT = 26;
/** The ways that it weighs, in radians from straight on. */
const TURNS = Array.from({ length: 21 }, (_, index) => (index - 10) * 0.13);
/** Metres that it likes between the middle of the car and any obstacle. */
const BERTH = 2.6;
const CRUISE = 0.55;
/** In seconds. */
const THINKING_INTERVAL = 0.1;
const PATIENCE = 1.5;
const BACKING_OUT = 1.8;

/** Drives in sweeping bends, around trees and away from steep ground. */
export class Autopilot {
  private pedals: Pedals = { throttle: 0, steer: 0 };
  private clock = 0;
  private nextThought = 0;
  private lastMoved = 0;

  constructor(
    private readonly terrain: Terrain,
    /** The way that it tends, in radians. */
    private readonly course: number,
  ) {}

  pedalsFor(motion: Motion, obstacles: readonly Obstacle[], dt: number): Pedals {
    this.clock += dt;
    if (this.clock < this.nextThought) return this.pedals;
    this.nextThought += THINKING_INTERVAL;
    if (Math.abs(motion.speed) > 0.3) this.lastMoved = this.clock;
    if (this.clock - this.lastMoved > PATIENCE) {
      this.nextThought += BACKING_OUT;
      this.lastMoved = this.nextThought;
      this.pedals = { throttle: -1, steer: 1 };
      return this.pedals;
    }
    const costs = TURNS.map((turn) => this.costOf(motion, turn, obstacles));
    const turn = TURNS[costs.indexOf(Math.min(...costs))] ?? 0;
    this.pedals = { throttle: CRUISE * (1 - 0.4 * Math.abs(turn)), steer: clamp(1.6 * turn, -1, 1) };
    return this.pedals;
  }

  private costOf({ x, z, heading }: Motion, turn: number, obstacles: readonly Obstacle[]): number {
    const [aheadX, aheadZ] = [Math.cos(heading + turn), Math.sin(heading + turn)];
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
    return astray + 0.4 * Math.abs(turn) + 8 * (rise / FORESIGHT) ** 2 + 12 * danger;
  }
}
