// What each quality means in a host's scene, and how `auto` follows the frame rate.
import type { ThreeSnowSettings } from './options.ts';

export interface Level {
  /** What an `auto` count comes to. */
  flakes: number;
  /** Thick snow then reaches half as far, with a quarter of the triangles. */
  isCoarse: boolean;
}

const LOW: Level = { flakes: 125_000, isCoarse: true };
const MEDIUM: Level = { flakes: 250_000, isCoarse: false };
const FIXED = { low: LOW, medium: MEDIUM, high: { flakes: 500_000, isCoarse: false } };
const PHONE: Level = { flakes: 60_000, isCoarse: true };
const LADDER: readonly Level[] = [
  { flakes: 15_000, isCoarse: true },
  { flakes: 30_000, isCoarse: true },
  PHONE,
  LOW,
  MEDIUM,
];

/** In ms: the usual time between frames over which they are slow, and under which there is time to spare. */
const SLOW = 1000 / 45;
const BRISK = 1000 / 56;
/** A verdict takes this long and this many frames. */
const VERDICT_MS = 1500;
const VERDICT_FRAMES = 10;
/** A longer gap is a pause, and no frame. */
const LONGEST_FRAME_MS = 2000;
/** Frames must be brisk for so long before it steps up again, and so many times longer after each step that failed. */
const FIRST_PATIENCE_MS = 10_000;
const PATIENCE_GROWTH = 4;

/** Picks the level of `auto`. It sees only when frames come, since the loop and the GPU's timers are the host's. */
export class Pacer {
  private rung: number;
  private readonly highest: number;
  private intervals: number[] = [];
  private lastFrame = -Infinity;
  private briskMs = 0;
  private patienceMs = FIRST_PATIENCE_MS;
  private hasClimbed = false;

  constructor(isPhone: boolean) {
    this.highest = LADDER.indexOf(isPhone ? PHONE : MEDIUM);
    this.rung = this.highest;
  }

  levelFor(quality: ThreeSnowSettings['quality']): Level {
    return quality === 'auto' ? (LADDER[this.rung] as Level) : FIXED[quality];
  }

  /** Takes the time of a frame in ms, and tells whether the level has changed. */
  noteFrame(now: number): boolean {
    const interval = now - this.lastFrame;
    this.lastFrame = now;
    if (interval > LONGEST_FRAME_MS) return false;
    this.intervals.push(interval);
    const total = this.intervals.reduce((sum, one) => sum + one);
    if (total < VERDICT_MS || this.intervals.length < VERDICT_FRAMES) return false;
    const sorted = this.intervals.splice(0).sort((a, b) => a - b);
    const before = this.rung;
    this.judge(sorted[sorted.length >> 1] as number, total);
    return this.rung !== before;
  }

  private judge(usualMs: number, totalMs: number): void {
    this.briskMs = usualMs < BRISK ? this.briskMs + totalMs : 0;
    if (usualMs > SLOW) {
      if (this.hasClimbed) this.patienceMs *= PATIENCE_GROWTH;
      this.hasClimbed = false;
      this.rung = Math.max(this.rung - (usualMs > 2 * SLOW ? 2 : 1), 0);
    } else if (this.briskMs > this.patienceMs && this.rung < this.highest) {
      this.hasClimbed = true;
      this.briskMs = 0;
      this.rung++;
    }
  }
}
