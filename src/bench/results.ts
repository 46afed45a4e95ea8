// The saved form of a benchmark. Files of every earlier version must keep opening.
import * as v from 'valibot';
import { SnowError } from '../core/error.ts';
import { readJson } from '../core/files/json.ts';
import { type Estimate, estimate, median, quantile } from './statistics.ts';

const FORMAT = 'webgpu-snow-benchmark';
const VERSION = 1;
const LARGEST_FILE = 20e6;

/** Control characters could steer a terminal, and are not allowed in SVG. */
const text = v.pipe(
  v.string(),
  v.maxLength(500),
  v.transform((value) => value.replace(/\p{Cc}/gu, ' ')),
);
const amount = v.pipe(v.number(), v.minValue(0), v.maxValue(1e15));
const duration = v.pipe(v.number(), v.minValue(1e-6), v.maxValue(1e9));
const whole = v.pipe(amount, v.integer(), v.minValue(1));

const headerSchema = v.looseObject({
  format: v.pipe(v.string(), v.regex(new RegExp(`^${FORMAT}$`, 'i'))),
  version: whole,
});

/** The measurements of one series at one count. */
const pointSchema = v.object({
  series: text,
  count: whole,
  framesPerBatch: whole,
  /** Wall-clock time for each frame of each batch. */
  batchMs: v.pipe(v.array(duration), v.minLength(1)),
  /** GPU time of one frame of each batch, where there were timestamps. */
  gpuMs: v.array(duration),
  /** Median GPU time of each pass. */
  passes: v.record(text, amount),
  /** What the CPU spends on submitting a frame, and uploads with it. */
  cpuMs: amount,
  uploadBytes: amount,
  gpuBytes: v.optional(amount),
  /** The mean linear light of what it drew, from 0 to 1. */
  light: v.optional(amount),
  /** On a shown canvas: the time from each frame to the next, in one unbroken stretch of play. */
  singleMs: v.optional(v.pipe(v.array(amount), v.minLength(1))),
});

/** One workload, measured on one machine. */
const runSchema = v.object({
  machine: text,
  date: text,
  adapter: v.object({ name: text, software: v.boolean() }),
  browser: text,
  size: v.tuple([whole, whole]),
  workload: text,
  /** False if it was cancelled or interrupted. */
  complete: v.boolean(),
  points: v.array(pointSchema),
  /** Where each series stopped short, and why. */
  stops: v.array(v.object({ series: text, count: whole, reason: text })),
});

/** The property names that a file may spell in any letter case. */
const NAMES = [
  'format',
  'version',
  'runs',
  'name',
  'software',
  'reason',
  ...Object.keys({ ...runSchema.entries, ...pointSchema.entries }),
];

export type Point = v.InferOutput<typeof pointSchema>;
export type Run = v.InferOutput<typeof runSchema>;

export interface FrameTime extends Estimate {
  clock: 'timestamps' | 'batches';
}

/** Chrome rounds timestamps to 0.1 ms, which is too coarse for a shorter frame. */
const SHORTEST_STAMPED_MS = 2;

/** The share by which GPU timestamps may differ from the wall clock and still be trusted. */
const CLOCK_TOLERANCE = 0.1;

/** Uses GPU timestamps if each batch has one and they agree with the wall clock. Otherwise it uses the wall clock. */
export function frameTimeOf({ batchMs, gpuMs }: Point): FrameTime {
  const isComplete = gpuMs.length === batchMs.length;
  const isLongEnough = median(gpuMs) >= SHORTEST_STAMPED_MS;
  const clocksAgree = Math.abs(median(gpuMs) / median(batchMs) - 1) < CLOCK_TOLERANCE;
  if (isComplete && isLongEnough && clocksAgree) return { ...estimate(gpuMs), clock: 'timestamps' };
  return { ...estimate(batchMs), clock: 'batches' };
}

/** Statistics of single frames' times, in ms, which show stutter. Only series on a visible canvas have them. */
export function singleFramesOf({ singleMs }: Point): Record<'median' | 'p99' | 'worst', number> | undefined {
  if (!singleMs) return undefined;
  return { median: median(singleMs), p99: quantile(singleMs, 0.99), worst: quantile(singleMs, 1) };
}

export function adapterLabel({ adapter }: Pick<Run, 'adapter'>): string {
  return adapter.software ? `${adapter.name} (software adapter)` : adapter.name;
}

/** Each point also gets its `frameMs`, for readers' convenience; reading works it out afresh from the samples. */
export function resultsToJson(runs: Run[]): string {
  const summarized = runs.map((run) => ({
    ...run,
    points: run.points.map((point) => ({ ...point, frameMs: frameTimeOf(point) })),
  }));
  return `${JSON.stringify({ format: FORMAT, version: VERSION, runs: summarized }, null, 1)}\n`;
}

export function checkResultsSize(bytes: number, name: string): void {
  if (bytes > LARGEST_FILE)
    throw new SnowError('limit', `${name} is over ${LARGEST_FILE / 1e6} MB, too large for results.`);
}

export function resultsFromJson(bytes: Uint8Array<ArrayBuffer>, name: string): Run[] {
  const refuse = (why: string): SnowError => new SnowError('invalid-file', `${name} ${why}`);
  const file = readJson({ bytes, name }, NAMES).value;
  if (!v.is(headerSchema, file)) {
    throw refuse(`is not a benchmark result: it lacks "format": "${FORMAT}" and a "version" number.`);
  }
  if (file.version > VERSION)
    throw refuse(`is of version ${file.version}, newer than this one. Update webgpu-snow.`);
  const parsed = v.safeParse(v.object({ runs: v.array(runSchema) }), file, { abortEarly: true });
  if (parsed.success) return parsed.output.runs;
  const [issue] = parsed.issues;
  throw refuse(`has a bad value at ${v.getDotPath(issue)}. ${issue.message.slice(0, 200)}.`);
}
