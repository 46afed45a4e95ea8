// What each quality means in a host's scene, and how `auto` follows the frame rate.
import type { ThreeSnowSettings } from './options.ts';

export interface QualityLevel {
  /** The number of flakes if `flakes.count` is `auto`. */
  flakes: number;
  /** If true, the blanket reaches half as far, with a quarter of the triangles. */
  isCoarse: boolean;
}

const LOW: QualityLevel = { flakes: 125_000, isCoarse: true };
const MEDIUM: QualityLevel = { flakes: 250_000, isCoarse: false };
const FIXED = { low: LOW, medium: MEDIUM, high: { flakes: 500_000, isCoarse: false } };
const PHONE: QualityLevel = { flakes: 60_000, isCoarse: true };
const LADDER: readonly QualityLevel[] = [
  { flakes: 15_000, isCoarse: true },
  { flakes: 30_000, isCoarse: true },
  PHONE,
  LOW,
  MEDIUM,
];

/** In ms. A median frame time over this steps the level down. */
const SLOW_MS = 1000 / 45;
/** In ms. A median frame time under this leaves time to spare. */
const BRISK_MS = 1000 / 56;
/** The median is taken over at least this long, and at least this many frames. */
const SAMPLE_MS = 1500;
const SAMPLE_FRAMES = 10;
/** A longer gap between frames is a pause, and is ignored. */
const LONGEST_FRAME_MS = 2000;
/** Frames must be brisk for this long before the level steps up. */
const FIRST_PATIENCE_MS = 10_000;
/** That time is multiplied by this whenever a step up has to be undone. */
const PATIENCE_GROWTH = 4;

/** Picks the level for `quality: 'auto'` from the times between frames alone, since the host owns the loop and the GPU's timers. */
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

  levelFor(quality: ThreeSnowSettings['quality']): QualityLevel {
    return quality === 'auto' ? (LADDER[this.rung] as QualityLevel) : FIXED[quality];
  }

  /** Takes a frame's timestamp in ms. Returns true if the level has changed. */
  noteFrame(now: number): boolean {
    const interval = now - this.lastFrame;
    this.lastFrame = now;
    if (interval > LONGEST_FRAME_MS) return false;
    this.intervals.push(interval);
    const total = this.intervals.reduce((sum, one) => sum + one);
    if (total < SAMPLE_MS || this.intervals.length < SAMPLE_FRAMES) return false;
    const sorted = this.intervals.splice(0).sort((a, b) => a - b);
    const before = this.rung;
    const median = sorted[sorted.length >> 1] as number;
    this.adjust(median, total);
    return this.rung !== before;
  }

  private adjust(medianMs: number, totalMs: number): void {
    this.briskMs = medianMs < BRISK_MS ? this.briskMs + totalMs : 0;
    if (medianMs > SLOW_MS) {
      if (this.hasClimbed) this.patienceMs *= PATIENCE_GROWTH;
      this.hasClimbed = false;
      const steps = medianMs > 2 * SLOW_MS ? 2 : 1;
      this.rung = Math.max(this.rung - steps, 0);
    } else if (this.briskMs > this.patienceMs && this.rung < this.highest) {
      this.hasClimbed = true;
      this.briskMs = 0;
      this.rung++;
    }
  }
}
