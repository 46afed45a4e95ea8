import { add, scale, type Vec2, type Vec3 } from '../../core/math.ts';
import type { Options } from '../../core/options/schema.ts';
import { normalAt, type Obstacle, type Stroke, type Terrain } from '../../core/terrain.ts';
import type { Body } from '../../core/world.ts';
import type { Ball } from './glass.ts';

/** Metres from the middle of its figure of eight to either end. */
const LOOP = 3;
/** The figure's width, as a share of its length. */
const LOOP_WIDTH = 0.45;
/** The turns that the whole figure makes in each lap. */
const PRECESSION = 0.11;
/** How deep the ball sinks, in radii. */
const SINKING = 0.2;
/** It has rolled this many metres before the scene opens, so the first frame has a trace to show. */
const HEAD_START = 13;
/** Being glass, it hides no more than this share of the sky. */
const OPACITY = 0.35;
/** The longest straight stroke, in metres. */
const STRIDE = 0.15;
/** The most metres of trace that one step lays. */
const LONGEST_TRAIL = 60;

/** Rolls a ball over the snow in a figure of eight that slowly turns, so that it keeps finding fresh snow. */
export class Roller {
  /** The middle of its path. */
  home: Vec2 = [0, 0];
  /** Roughly the metres rolled. */
  private rolled = 0;
  /** The value of `rolled` up to which its trace has been laid. */
  private tracedTo = -HEAD_START;
  private options: Options['sphere'] | undefined;

  constructor(private readonly terrain: Terrain) {}

  get ball(): Ball | undefined {
    if (!this.options?.enabled) return undefined;
    const { radius } = this.options;
    const [x, z] = this.pathAt(this.rolled);
    const point: Vec3 = [x, this.terrain.surfaceAt(x, z), z];
    const normal = normalAt(this.terrain, x, z, 2 * radius);
    return {
      center: add(point, scale(normal, radius - this.sinking(radius))),
      radius,
      ground: { point, normal },
    };
  }

  /** All the ground that it rolls over. */
  get range(): Obstacle | undefined {
    const [x, z] = this.home;
    return this.options?.enabled ? { x, z, radius: LOOP + this.options.radius } : undefined;
  }

  get bodies(): Body[] {
    const { ball } = this;
    if (!ball) return [];
    const [x, z] = this.pathAt(this.rolled);
    // Where it will be in a second, which gives its velocity.
    const [nextX, nextZ] = this.pathAt(this.rolled + (this.options?.speed ?? 0));
    return [
      { start: ball.center, radius: ball.radius, opacity: OPACITY, velocity: [nextX - x, 0, nextZ - z] },
    ];
  }

  configure(options: Options['sphere']): void {
    this.options = options;
  }

  restartAt(home: Vec2): void {
    this.home = home;
    this.rolled = 0;
    this.tracedTo = -HEAD_START;
  }

  resume({ home, rolled, tracedTo }: Roller): void {
    Object.assign(this, { home, rolled, tracedTo });
  }

  /** Rolls on, and returns the strokes that it leaves in the snow. */
  roll(dt: number): Stroke[] {
    if (!this.options?.enabled || (dt === 0 && this.tracedTo === this.rolled)) return [];
    const { radius, speed } = this.options;
    this.rolled += speed * dt;
    const depth = this.sinking(radius);
    // The spherical cap that is under the snow's surface.
    const bowl = { radius: Math.sqrt(depth * (2 * radius - depth)), depth, roundness: 1 };
    const strokes: Stroke[] = [];
    let along = Math.max(this.tracedTo, this.rolled - LONGEST_TRAIL);
    do {
      const next = Math.min(along + STRIDE, this.rolled);
      strokes.push({ from: this.pathAt(along), to: this.pathAt(next), ...bowl });
      along = next;
    } while (along < this.rolled);
    this.tracedTo = this.rolled;
    return strokes;
  }

  private sinking(radius: number): number {
    return Math.min(SINKING * radius, this.terrain.depthAt(...this.pathAt(this.rolled)));
  }

  private pathAt(rolled: number): Vec2 {
    const angle = rolled / LOOP;
    const x = LOOP * Math.sin(angle);
    const z = LOOP_WIDTH * LOOP * Math.sin(2 * angle);
    const turn = PRECESSION * angle;
    return [
      this.home[0] + x * Math.cos(turn) - z * Math.sin(turn),
      this.home[1] + x * Math.sin(turn) + z * Math.cos(turn),
    ];
  }
}
