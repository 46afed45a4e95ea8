// Measures every series at every count. At each count the series take turns, batch by batch, so that
// heat or another program slows them all alike.
import { canvasOf } from '../core/dom.ts';
import { messageOf } from '../core/error.ts';
import { formatCount } from './findings.ts';
import { inspectMachine } from './machine.ts';
import { Meter } from './meter.ts';
import { ceilingOf, countsOf, mostRoundsOf, type Plan } from './plan.ts';
import { closeRivalsOf, isFair, isSettled, type Ratio, ratiosAmong } from './ratios.ts';
import type { Run } from './results.ts';
import { SERIES } from './series.ts';
import { MANY_FLAKES, paceFor, SeriesRunner } from './series-runner.ts';
import { type TimeLeft, timeFor } from './time-left.ts';
import { WORKLOADS } from './workloads.ts';

export interface Progress {
  doing: string;
  /** From 0 to 1. */
  share: number;
  /** Unknown at first. */
  timeLeft: TimeLeft | undefined;
}

/** Plain data, so that it can also cross from the page to the command-line runner. */
export type Message =
  | { kind: 'progress'; progress: Progress }
  /** The run so far, each time that it has grown. */
  | { kind: 'update'; run: Run }
  /** What a series drew, as a data URL. */
  | { kind: 'picture'; series: string; url: string };

type Send = (message: Message) => void;

/** Splits runners into groups that fit in memory together. */
function groupsOf(runners: SeriesRunner[], count: number, budgetBytes: number): SeriesRunner[][] {
  const groups: SeriesRunner[][] = [];
  let room = 0;
  for (const runner of runners) {
    const bytes = count * SERIES[runner.series].bytesEach;
    if (bytes > room) {
      groups.push([]);
      room = budgetBytes;
    }
    groups.at(-1)?.push(runner);
    room -= bytes;
  }
  return groups;
}

class Sweep {
  private readonly started = performance.now();
  /** The counts that are still to be measured, the present one first. */
  private remaining: number[] = [];
  /** The runners that have their point at the present count. */
  private readonly finished = new Set<SeriesRunner>();
  /** The series that have been part of a ratio, and so may need more turns. */
  private readonly inRatios = new Set<string>();
  /** The first count's frames are mostly fixed costs, so they tell little of how long the others will take. */
  private canEstimate = false;

  constructor(
    private readonly run: Run,
    private runners: SeriesRunner[],
    private readonly send: Send,
    private readonly signal: AbortSignal,
    private readonly mostRounds: number,
  ) {}

  async measure(counts: number[], pictureCount: number, budgetBytes: number): Promise<void> {
    for (const [index, count] of counts.entries()) {
      this.remaining = counts.slice(index);
      this.finished.clear();
      for (const runner of this.runners.filter(
        ({ series }) => count * SERIES[series].bytesEach > budgetBytes,
      )) {
        this.stop(runner, count, 'it might not fit in memory');
      }
      const groups = groupsOf(
        this.runners.filter(({ counts }) => counts.includes(count)),
        count,
        budgetBytes,
      );
      if (groups.length > 1) await this.each(this.runners, count, (runner) => runner.rest());
      for (const group of groups) {
        await this.measureGroup(group, count);
        if (count === pictureCount) await this.each(group, count, (runner) => this.takePicture(runner));
        if (groups.length > 1) await this.each(group, count, (runner) => runner.rest());
      }
    }
  }

  /** A series takes turns until it has its own samples, and every ratio that it is part of is settled. */
  private async measureGroup(group: SeriesRunner[], count: number): Promise<void> {
    await this.each(group, count, (runner) => runner.reach(count));
    this.canEstimate ||= this.run.points.length > 0 || this.remaining.length === 1;
    let active = group;
    for (let round = 1; active.length > 0; round++) {
      await this.each(active, count, (runner) => runner.sample());
      const stillGoing = active.filter((runner) => this.runners.includes(runner));
      const pointOf = new Map(stillGoing.map((runner) => [runner, runner.point(count)]));
      const points = [...pointOf.values()];
      const lackSamples = stillGoing.flatMap((runner) =>
        runner.satisfied ? [] : (pointOf.get(runner) ?? []),
      );

      const goingOn = new Set(lackSamples);
      for (const ratio of ratiosAmong(points)) {
        const members = [ratio.over, ratio.under, ...(ratio.less ? [ratio.less] : [])];
        for (const { series } of members) this.inRatios.add(series);
        if (this.needsTurns(ratio, round) || members.some((point) => lackSamples.includes(point))) {
          for (const point of [...members, ...closeRivalsOf(ratio, points)]) goingOn.add(point);
        }
      }

      active = [];
      for (const [runner, point] of pointOf) {
        if (goingOn.has(point)) {
          active.push(runner);
        } else {
          this.finished.add(runner);
          this.run.points.push(point);
        }
      }
      if (active.length < points.length) this.send({ kind: 'update', run: this.run });
    }
  }

  private needsTurns(ratio: Ratio, round: number): boolean {
    if (round >= this.mostRounds) return false;
    // The light of few flakes is noisy, so pictures that seem to differ get every round to show that they do not.
    if (!isFair(ratio)) return ratio.under.count < MANY_FLAKES;
    return !isSettled(ratio);
  }

  /** Runs a task for each runner that is still going. One that fails stops, and the rest go on. */
  private async each(
    runners: SeriesRunner[],
    count: number,
    task: (runner: SeriesRunner) => Promise<void>,
  ): Promise<void> {
    for (const runner of runners.filter((runner) => this.runners.includes(runner))) {
      this.signal.throwIfAborted();
      this.report(`${SERIES[runner.series].label}, ${formatCount(count)} flakes`);
      try {
        await task(runner);
      } catch (error) {
        this.signal.throwIfAborted();
        this.stop(runner, count, messageOf(error));
      }
    }
  }

  private stop(runner: SeriesRunner, count: number, reason: string): void {
    this.run.stops.push({ series: runner.series, count, reason: reason.slice(0, 300) });
    this.runners = this.runners.filter((other) => other !== runner);
    runner.destroy();
    this.send({ kind: 'update', run: this.run });
  }

  private async takePicture({ contender, series }: SeriesRunner): Promise<void> {
    if (contender?.picture)
      this.send({
        kind: 'picture',
        series,
        url: canvasOf(await contender.picture()).toDataURL('image/webp', 0.7),
      });
  }

  private timeLeft(): TimeLeft {
    const works = this.remaining.flatMap((count, index) =>
      this.runners.flatMap((runner) => {
        if (index === 0 && this.finished.has(runner)) return [];
        const mostTurns = this.inRatios.has(runner.series) ? this.mostRounds : 0;
        return runner.workAt(count, mostTurns) ?? [];
      }),
    );
    return timeFor(works);
  }

  private report(doing: string): void {
    const timeLeft = this.canEstimate ? this.timeLeft() : undefined;
    const spentMs = performance.now() - this.started;
    const share = timeLeft ? spentMs / (spentMs + (timeLeft.leastMs + timeLeft.mostMs) / 2) : 0;
    this.send({ kind: 'progress', progress: { doing, share, timeLeft } });
  }
}

/** Resolves with whatever was finished, even if the signal cancels it. */
export async function sweep(plan: Plan, send: Send, signal = new AbortController().signal): Promise<Run> {
  const { adapter, browser, latencyMs, budgetBytes } = await inspectMachine();
  const { machine, workload, size } = plan;
  const date = new Date().toISOString();
  const run: Run = {
    machine,
    date,
    adapter,
    browser,
    size: [...size],
    workload,
    complete: false,
    points: [],
    stops: [],
  };
  const meter = new Meter(signal);
  const runners = plan.series.map((series) => {
    const pace = paceFor(ceilingOf(plan, series, adapter.software), latencyMs);
    return new SeriesRunner(series, countsOf(plan, series, adapter.software), plan, meter, pace);
  });
  const counts = [...new Set(runners.flatMap((runner) => runner.counts))].sort((a, b) => a - b);
  const pictureCount = counts.findLast((count) => count <= WORKLOADS[workload].count) ?? counts[0] ?? 0;
  try {
    const sweeping = new Sweep(run, runners, send, signal, mostRoundsOf(plan));
    await sweeping.measure(counts, pictureCount, budgetBytes);
    run.complete = true;
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    meter.close();
    for (const runner of runners) runner.destroy();
  }
  send({ kind: 'update', run });
  return run;
}
