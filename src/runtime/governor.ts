import { LADDER, type Machine, RUNGS, SHARP_RUNG } from './quality.ts';

/** A display faster than 144 Hz is treated as one of 144 Hz. */
const FASTEST_PERIOD_MS = 1000 / 144;
const USUAL_PERIOD_MS = 1000 / 60;
/** A software adapter aims for 5 frames a second. */
const SOFTWARE_PERIOD_MS = 200;
/** Frames are late if they average this many times the budget, which is the longest that a frame should take. */
const LATE = 1.06;
/** A rung is within reach if it should take no more than this share of its budget. */
const CAUTION = 0.85;
/** The ladder's costs are those of the heaviest scenes, so the next rung is tried if this many times the work would fit. */
const GENTLEST_GROWTH = 1.4;
/** The GPU is not what holds frames up if it works for less than these shares of a frame, or of the budget. */
const IDLE = { ofFrame: 0.35, ofBudget: 0.6 };
/** A rung is judged on at least this much time and this many frames. */
const WINDOW = { ms: 2000, frames: 3 };
/** The first frames after a change are slow, and are left out. */
const SETTLING_FRAMES = 3;
/** A rung is judged sooner if at least this much time and this many frames average this many times the budget. */
const ALARM = { ms: 500, frames: 9, budgets: 1.25 };
/** Unless a rung is about to be given up, the display's period is measured at most this often. */
const TRUSTED_MS = 20_000;
/** A rung that was too slow is banned for a time, which grows with each ban. */
const BAN_MS = { first: 10_000, longest: 600_000 };
/** A rung that once held for this long is proven. If it fails later, the load may pass, so its bans grow more slowly. */
const PROVEN_MS = 5000;
const BAN_GROWTH = { proven: 2, unproven: 4 };
/** Bans are lifted when the GPU's work falls to this share of what it first was on the present rung. */
const RELIEF = 0.7;

interface Sample {
  intervalMs: number;
  /** The GPU worked for no longer than this. */
  workMs: number;
}

/**
 * The mean interval and the median work, if there are enough samples. The worst interval is left out, as one hitch
 * proves nothing. A median of intervals would be wrong where frames come in bursts.
 */
function typicalOf(samples: Sample[], least: typeof WINDOW): Sample | undefined {
  const intervals = samples.map(({ intervalMs }) => intervalMs);
  const total = intervals.reduce((sum, interval) => sum + interval) - Math.max(...intervals);
  if (total < least.ms || samples.length < least.frames) return undefined;
  const works = samples.map(({ workMs }) => workMs).sort((a, b) => a - b);
  const intervalMs = total / (samples.length - 1);
  return { intervalMs, workMs: Math.min(works[Math.floor(works.length / 2)] ?? Infinity, intervalMs) };
}

/** Picks the rung of the quality ladder: the highest that keeps pace with the display. */
export class Governor {
  rung: number;
  /** The highest that memory allows. */
  ceiling = LADDER.length - 1;
  /** Frames that cannot be judged before the display is measured. */
  private inDoubt: Sample | undefined;
  private period: number | undefined;
  private measuredAt = -Infinity;
  private samples: Sample[] = [];
  private settling = SETTLING_FRAMES;
  private clock = 0;
  private changedAt = 0;
  /** The rung that it climbed from, until the new one has held. */
  private foothold: number | undefined;
  /** The first work that was seen on this rung. */
  private workOnArrival: number | undefined;
  private readonly bans = LADDER.map(() => ({ until: 0, length: BAN_MS.first, proven: false }));

  constructor(private readonly machine: Machine) {
    this.rung = RUNGS[machine].first;
  }

  /** True when frames alone cannot tell a slow GPU from a slow display. `displayTakes` answers it. */
  get wantsPeriod(): boolean {
    return this.inDoubt !== undefined;
  }

  /** Forgets recent frames, after a change or a failure that makes them no guide. */
  reset(): void {
    this.samples = [];
    this.settling = SETTLING_FRAMES;
  }

  /** Takes in one frame. `workMs` is its time on the GPU, or anything that is known to be no less. */
  observe(intervalMs: number, workMs = Infinity): void {
    this.clock += intervalMs;
    if (this.wantsPeriod) return;
    if (this.settling > 0) {
      this.settling--;
      return;
    }
    this.samples.push({ intervalMs, workMs });
    const typical = this.alarming() ?? typicalOf(this.samples, WINDOW);
    if (!typical) return;
    this.samples = [];
    this.judge(typical);
  }

  /** Takes in the time between the display's frames while nothing was drawn. */
  displayTakes(periodMs: number): void {
    const { inDoubt } = this;
    this.period = periodMs;
    this.measuredAt = this.clock;
    this.inDoubt = undefined;
    this.reset();
    if (inDoubt) this.judge(inDoubt);
  }

  /** Goes to a rung that fits in memory, and never again above it. */
  retreatTo(rung: number): void {
    this.ceiling = rung;
    this.moveTo(rung);
  }

  /** The longest that a frame should take. Below the sharp rungs, no pixels are given up to go faster than 60 Hz. */
  private budgetOf(rung: number): number {
    const period = this.period ?? USUAL_PERIOD_MS;
    if (this.machine === 'software') return Math.max(period, SOFTWARE_PERIOD_MS);
    return Math.max(period, rung < SHARP_RUNG ? USUAL_PERIOD_MS : FASTEST_PERIOD_MS);
  }

  private alarming(): Sample | undefined {
    const budget = this.budgetOf(this.rung);
    const frames = Math.max(ALARM.frames, Math.ceil(ALARM.ms / budget));
    const recent = typicalOf(this.samples.slice(-frames), ALARM);
    return recent && recent.intervalMs > ALARM.budgets * budget ? recent : undefined;
  }

  private judge(typical: Sample): void {
    const { intervalMs, workMs } = typical;
    const idle = workMs < IDLE.ofFrame * intervalMs;
    if (idle) this.period = Math.min(this.period ?? USUAL_PERIOD_MS, intervalMs);
    const budget = this.budgetOf(this.rung);
    const overworked = intervalMs > LATE * budget && !idle && workMs > IDLE.ofBudget * budget;
    if (this.doubtsDisplay(intervalMs, overworked)) this.inDoubt = typical;
    else if (overworked) this.descend(workMs);
    else this.climb(typical);
  }

  /** True if the display's period must be measured before these frames are judged. */
  private doubtsDisplay(intervalMs: number, overworked: boolean): boolean {
    const age = this.clock - this.measuredAt;
    if (this.machine === 'software' || age === 0) return false;
    if (this.period === undefined) return true;
    // A slow display looks like a slow GPU, so measure it before giving up a rung, unless that rung is only on trial.
    if (overworked && this.rung > RUNGS[this.machine].lowest) return this.foothold === undefined;
    return age > TRUSTED_MS && (overworked || LATE * intervalMs < this.period);
  }

  /** The highest rung on which the work should take no more than a share of the budget. */
  private highestWithin(share: number, workMs: number): number {
    const perCost = workMs / (LADDER[this.rung]?.cost ?? 1);
    return LADDER.findLastIndex(({ cost }, rung) => perCost * cost <= share * this.budgetOf(rung));
  }

  private descend(workMs: number): void {
    const { rung, foothold } = this;
    const ban = this.bans[rung];
    const { lowest } = RUNGS[this.machine];
    if (!ban || rung <= lowest) return;
    ban.until = this.clock + ban.length;
    ban.length = Math.min(ban.length * BAN_GROWTH[ban.proven ? 'proven' : 'unproven'], BAN_MS.longest);
    const affordable = Math.min(this.highestWithin(LATE, workMs), rung - 1);
    this.moveTo(Math.max(affordable, foothold ?? lowest));
  }

  private climb({ intervalMs, workMs }: Sample): void {
    const { rung, bans, clock } = this;
    this.foothold = undefined;
    if (clock - this.changedAt > PROVEN_MS) {
      for (const ban of bans.slice(0, rung + 1)) Object.assign(ban, { length: BAN_MS.first, proven: true });
    }
    this.workOnArrival ??= workMs;
    if (workMs < RELIEF * this.workOnArrival) for (const ban of bans) ban.until = 0;

    // Without timestamps the work seems to fill each frame. Then the only way to find spare time is to try a higher rung.
    const blind =
      workMs > CAUTION * intervalMs && intervalMs < LATE * Math.max(this.period ?? 0, FASTEST_PERIOD_MS);
    const worthTrying = blind || GENTLEST_GROWTH * workMs < CAUTION * this.budgetOf(rung + 1);
    const wanted = Math.max(this.highestWithin(CAUTION, workMs), worthTrying ? rung + 1 : rung);
    const firstBanned = bans.findIndex(({ until }, other) => other > rung && clock < until);
    const allowed = Math.min(wanted, this.ceiling, firstBanned < 0 ? wanted : firstBanned - 1);
    if (allowed <= rung) return;
    this.moveTo(allowed);
    this.foothold = rung;
  }

  private moveTo(rung: number): void {
    this.rung = rung;
    this.changedAt = this.clock;
    this.foothold = undefined;
    this.workOnArrival = undefined;
    this.reset();
  }
}
