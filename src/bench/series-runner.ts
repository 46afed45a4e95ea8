import { clamp } from '../core/math.ts';
import type { Contender } from './contenders/contender.ts';
import { formatCount, formatFigure } from './findings.ts';
import { lightOf } from './light.ts';
import type { Meter, Sample } from './meter.ts';
import type { Point } from './results.ts';
import { SERIES, type SeriesName, startSeries } from './series.ts';
import { FEWEST_SAMPLES, median } from './statistics.ts';
import type { Work } from './time-left.ts';
import type { Job } from './workloads.ts';

/** Every climb starts here, where no adapter is in danger, and never grows more than tenfold at a time. */
const FIRST_COUNT = 1000;
/** What scenes have by default, at the quality that they are measured at. */
const FIRST_SCENE_COUNT = 250_000;
/** A frame this many times as long as the one before may hold a one-off cost. */
const HITCH = 1.15;
const LARGEST_JUMP = 10;
const SHORT_JUMP = 2.5;
const SHORTEST_JUMP = 1.5;
/** A batch grows by at most this factor at a time, as a short one's time may be the clock's rounding. */
const BATCH_GROWTH = 200;
const SAMPLES = 9;
export const MANY_FLAKES = 100_000;
/** A frame as long as this many batches gets the fewest samples. */
const SLOW_FRAME = 3;

/** The climb to a count and the warm-up there take about as long as this many turns. */
const SETUP_TURNS = 4;
/** Until a series has drawn a frame, that is guessed to take this share of the ceiling. */
const GUESSED_FRAME = 0.25;

/** A shown series is played for about so long at each count, within these numbers of frames. */
const PLAY_MS = 2000;
const FEWEST_PLAYED = 15;
const MOST_PLAYED = 240;

const framesToPlay = (frameMs: number): number =>
  Math.round(clamp(PLAY_MS / frameMs, FEWEST_PLAYED, MOST_PLAYED));

interface Pace {
  /** The longest frame that may be risked. */
  ceilingMs: number;
  /** How long a batch should last. */
  batchMs: number;
}

const SHORTEST_BATCH_MS = 100;
/** A batch lasts this many times the browser's delay in reporting its end. */
const BATCH_OVER_LATENCY = 20;

export const paceFor = (ceilingMs: number, latencyMs: number): Pace => ({
  ceilingMs,
  batchMs: Math.max(SHORTEST_BATCH_MS, BATCH_OVER_LATENCY * latencyMs),
});

interface Reached {
  count: number;
  ms: number;
}

/** A line through the first count and the last, or through the origin if there is only one. */
export function predictMs(history: readonly Reached[], count: number): number {
  const last = history.at(-1);
  if (!last) return 0;
  const before = (history.length > 1 ? history[0] : undefined) ?? { count: 0, ms: 0 };
  const slope = clamp((last.ms - before.ms) / (last.count - before.count), 0, last.ms / last.count);
  return last.ms + slope * (count - last.count);
}

/**
 * The count to try next on the way to a goal. While a fixed cost outweighs the flakes, noise makes a long
 * jump look dangerous; a short one then gets a better line.
 */
export function nextCount(
  history: readonly Reached[],
  goal: number,
  ceilingMs: number,
  start = FIRST_COUNT,
): number {
  const [first, last] = [history[0], history.at(-1)];
  if (!first || !last) return Math.min(goal, start);
  const far = Math.min(goal, last.count * LARGEST_JUMP);
  const unsure = last.ms < 2 * first.ms && predictMs(history, far) > ceilingMs;
  // Even if all its time were the flakes', the first jump stays under the ceiling where it can.
  const short = Math.floor(last.count * clamp((0.99 * ceilingMs) / last.ms, SHORTEST_JUMP, SHORT_JUMP));
  if (history.length === 1) return Math.min(goal, short);
  return unsure ? Math.min(goal, Math.round(last.count * SHORT_JUMP)) : far;
}

/** Takes one series up through the counts, and gathers its samples at each. */
export class SeriesRunner {
  contender: Contender | undefined;
  private readonly history: Reached[] = [];
  private samples: Sample[] = [];
  private lights: number[] = [];
  private singleMs: number[] | undefined;
  private frames = 1;
  private wanted = SAMPLES;
  /** The count that it has climbed to and warmed up at. */
  private reached = 0;
  /** How long its last turn at that count took. */
  private lastTurnMs: number | undefined;

  constructor(
    readonly series: SeriesName,
    readonly counts: number[],
    private readonly job: Job,
    private readonly meter: Meter,
    private readonly pace: Pace,
  ) {}

  get satisfied(): boolean {
    return this.samples.length >= this.wanted;
  }

  /** Roughly what is left to do at a count, where it may get `mostTurns` in all. Undefined if it will not be measured. */
  workAt(count: number, mostTurns: number): Work | undefined {
    const { ceilingMs, batchMs } = this.pace;
    const ms = this.history.length > 0 ? predictMs(this.history, count) : GUESSED_FRAME * ceilingMs;
    // A turn with a batch of frames also has one frame before it, and one for its picture.
    const turnMs = ms < batchMs ? batchMs + 2 * ms : ms;
    if (count === this.reached) {
      const taken = this.samples.length;
      const leastTurns = Math.max(this.wanted - taken, 1);
      return { setupMs: 0, turnMs: this.lastTurnMs ?? turnMs, leastTurns, mostTurns: mostTurns - taken };
    }
    if (ms > ceilingMs || count > SERIES[this.series].most || !this.counts.includes(count)) return undefined;
    const playMs = SERIES[this.series].shown ? framesToPlay(ms) * ms : 0;
    return { setupMs: SETUP_TURNS * turnMs + playMs, turnMs, leastTurns: this.samplesFor(ms), mostTurns };
  }

  /** Climbs to a count and warms up there. Throws the reason if it cannot or should not. */
  async reach(count: number): Promise<void> {
    const { most, scene } = SERIES[this.series];
    if (count > most) throw new Error(`it holds at most ${formatCount(most)}`);
    this.contender ??= await startSeries(this.series, this.job);
    while ((this.history.at(-1)?.count ?? 0) < count) {
      await this.probe(
        this.contender,
        nextCount(this.history, count, this.pace.ceilingMs, scene && FIRST_SCENE_COUNT),
      );
    }
    this.samples = [];
    this.lights = [];
    this.wanted = this.samplesFor(this.history.at(-1)?.ms ?? 0);
    await this.warmUp(this.contender);
    if (SERIES[this.series].shown) {
      const frames = framesToPlay(this.history.at(-1)?.ms ?? 0);
      this.singleMs = await this.meter.singleFrames(this.contender, frames);
    }
    this.reached = count;
    this.lastTurnMs = undefined;
  }

  async sample(): Promise<void> {
    if (!this.contender) return;
    const started = performance.now();
    // Another series has just had the caches. That matters only to frames short enough to come in batches.
    if (this.frames > 1) await this.meter.sample(this.contender, 1);
    this.samples.push(await this.meter.sample(this.contender, this.frames));
    // A few near flakes hold much of the light, so it takes many pictures to tell. A slow frame gets only one.
    const few = (this.history.at(-1)?.count ?? 0) < MANY_FLAKES;
    const wanted = few || this.frames > 1 || this.lights.length === 0;
    if (wanted && this.contender.picture) this.lights.push(lightOf(await this.contender.picture()));
    this.lastTurnMs = performance.now() - started;
  }

  point(count: number): Point {
    const { samples, series } = this;
    const rounded = (value: number): number => Number(value.toPrecision(5));
    const stamped = samples.flatMap(({ gpu }) => gpu ?? []);
    const passes = [...new Set(stamped.flatMap(({ passes }) => Object.keys(passes)))];
    const batchMs = samples.map(({ ms }) => rounded(ms));
    this.history.splice(-1, 1, { count, ms: median(batchMs) });
    return {
      series,
      count,
      framesPerBatch: this.frames,
      batchMs,
      gpuMs: stamped.map(({ gpuMs }) => rounded(gpuMs)),
      passes: Object.fromEntries(
        passes.map((name) => [name, rounded(median(stamped.map((times) => times.passes[name] ?? 0)))]),
      ),
      cpuMs: rounded(median(samples.map(({ cpuMs }) => cpuMs))),
      uploadBytes: median(samples.map(({ uploadBytes }) => uploadBytes)),
      gpuBytes: this.contender?.gpuBytes?.(),
      light: this.lights.length > 0 ? rounded(median(this.lights)) : undefined,
      singleMs: this.singleMs?.map(rounded),
    };
  }

  /** Gives back the memory of its flakes. */
  async rest(): Promise<void> {
    await this.contender?.setCount(1);
  }

  destroy(): void {
    this.contender?.destroy();
    this.contender = undefined;
  }

  private samplesFor(frameMs: number): number {
    return frameMs > SLOW_FRAME * this.pace.batchMs ? FEWEST_SAMPLES : SAMPLES;
  }

  private async probe(contender: Contender, count: number): Promise<void> {
    const expected = predictMs(this.history, count);
    if (expected > this.pace.ceilingMs) {
      throw new Error(
        `a frame would take about ${formatFigure(expected)} ms, over the ceiling of ${formatFigure(this.pace.ceilingMs)}`,
      );
    }
    await contender.setCount(count);
    const timed = async (): Promise<number> => (await this.meter.sample(contender, 1)).ms;
    // The first frame pays for compiling and uploading. A scene's is kept if it shows no sign of that.
    const first = await timed();
    const usual = SERIES[this.series].scene && first < HITCH * (this.history.at(-1)?.ms ?? 0);
    this.history.push({ count, ms: usual ? first : await timed() });
  }

  /** Grows the batch until it is long enough. Those on the way are the warm-up. */
  private async warmUp(contender: Contender): Promise<void> {
    const { batchMs } = this.pace;
    let ms = this.history.at(-1)?.ms ?? batchMs;
    // One hitch in the probe must not pass for a slow frame.
    if (ms < SLOW_FRAME * batchMs) ms = Math.min(ms, (await this.meter.sample(contender, 1)).ms);
    this.frames = 1;
    while (this.frames * ms < 0.7 * batchMs) {
      this.frames = Math.min(Math.ceil(batchMs / ms), BATCH_GROWTH * this.frames);
      ({ ms } = await this.meter.sample(contender, this.frames));
    }
  }
}
