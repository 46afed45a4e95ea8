import { FIRST_RUNG, LADDER } from './quality.ts';

/** The longest that a frame should take, in ms: near 60 fps on a GPU, and 11 fps without one, which leaves room above 10. */
const BUDGET = { hardware: 21, software: 91 };
/** A higher rung is tried if it should take no more than this share of that. */
const CAUTION = 0.9;
/** Costs are those of the full scenes. A light one grows less, so the next rung is taken to cost at most this many times more. */
const STEEPEST_GROWTH = 1.75;
/** A display at 60 Hz hides any time to spare under this interval. */
const VSYNC_MS = 17.5;
/** A verdict takes this long, or this many budgets, and this many frames. The first frames after a change are slow, and left out. */
const WINDOW_MS = 600;
const WINDOW_BUDGETS = 20;
const WINDOW_FRAMES = 3;
const SETTLING_FRAMES = 3;
/** It comes sooner if this many frames in a row average so many budgets. */
const ALARM_FRAMES = 9;
const ALARM = 1.15;
/** A rung that proved too slow is left alone for this long, and twice as long each further time. */
const FIRST_BAN_MS = 10_000;
/** One that had held for this long met a passing load, and its earlier failures are forgotten. */
const PROVEN_MS = 15_000;

/** Leaves out the worst frame, since one hitch is no verdict. A median would be fooled by frames that come in bursts. */
function meanOver(intervals: number[], leastMs: number, leastFrames: number): number | undefined {
  const total = intervals.reduce((sum, interval) => sum + interval) - Math.max(...intervals);
  return total < leastMs || intervals.length < leastFrames ? undefined : total / (intervals.length - 1);
}

/** Picks the rung of the quality ladder from how long frames take. */
export class Governor {
  rung: number;
  private readonly budget: number;
  private intervals: number[] = [];
  private settling = SETTLING_FRAMES;
  private clock = 0;
  private changedAt = 0;
  private readonly bans = LADDER.map(() => ({ until: 0, length: FIRST_BAN_MS }));

  constructor(software: boolean) {
    const kind = software ? 'software' : 'hardware';
    this.rung = FIRST_RUNG[kind];
    this.budget = BUDGET[kind];
  }

  /** Forgets recent frames, after a change that makes them no guide. */
  reset(): void {
    this.intervals = [];
    this.settling = SETTLING_FRAMES;
  }

  /** Takes in one frame. True if the rung changed. */
  observe(intervalMs: number, gpuMs: number | undefined): boolean {
    this.clock += intervalMs;
    if (this.settling-- > 0) return false;
    this.intervals.push(intervalMs);
    const typical = this.typicalInterval();
    if (typical === undefined) return false;
    const rung = this.verdict(typical, gpuMs);
    this.intervals = [];
    if (rung === this.rung) return false;
    if (rung < this.rung) this.ban(this.rung);
    this.rung = rung;
    this.changedAt = this.clock;
    this.reset();
    return true;
  }

  /** Leaves a rung whose flakes did not fit in memory, for good. */
  retreat(): void {
    const ban = this.bans[this.rung];
    if (ban) ban.until = Infinity;
    this.rung = Math.max(this.rung - 1, 0);
  }

  /** How long frames take, once enough have been seen to tell. */
  private typicalInterval(): number | undefined {
    const { budget, intervals } = this;
    const recent = meanOver(intervals.slice(-ALARM_FRAMES), WINDOW_MS, ALARM_FRAMES);
    if (recent !== undefined && recent > ALARM * budget) return recent;
    return meanOver(intervals, Math.max(WINDOW_MS, WINDOW_BUDGETS * budget), WINDOW_FRAMES);
  }

  /** The rung to go to. */
  private verdict(intervalMs: number, gpuMs: number | undefined): number {
    const { budget, rung } = this;
    const gpuIsIdle = gpuMs !== undefined && gpuMs < 0.35 * budget;
    const cost = LADDER[rung]?.cost ?? 1;
    const highestWithin = (ms: number): number =>
      LADDER.findLastIndex((other) => (other.cost / cost) * intervalMs <= ms);
    // A slow display or a power saver is no reason to draw less.
    if (intervalMs > budget) return gpuIsIdle ? rung : Math.max(highestWithin(budget), 0);
    const keepsUp = intervalMs < VSYNC_MS && (gpuIsIdle || gpuMs === undefined);
    const worthTrying = keepsUp || STEEPEST_GROWTH * intervalMs < CAUTION * budget;
    const wanted = Math.max(highestWithin(CAUTION * budget), worthTrying ? rung + 1 : rung);
    const barred = this.bans.findIndex(({ until }, other) => other > rung && this.clock < until);
    return Math.min(wanted, (barred < 0 ? LADDER.length : barred) - 1);
  }

  private ban(rung: number): void {
    const ban = this.bans[rung];
    if (!ban) return;
    if (this.clock - this.changedAt > PROVEN_MS) ban.length = FIRST_BAN_MS;
    ban.until = this.clock + ban.length;
    ban.length *= 2;
  }
}
