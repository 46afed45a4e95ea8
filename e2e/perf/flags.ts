import { parseArgs } from 'node:util';
import { CEILING_MS, MOST_ROUNDS, type Plan } from '../../src/bench/plan.ts';
import { SERIES, SERIES_NAMES, type SeriesName, takesPart } from '../../src/bench/series.ts';
import { DEFAULT_SIZE, WORKLOADS, type WorkloadName } from '../../src/bench/workloads.ts';
import { messageOf } from '../../src/core/error.ts';
import type { Vec2 } from '../../src/core/math.ts';

const WORKLOAD_NAMES = Object.keys(WORKLOADS) as WorkloadName[];
const MOST_FLAKES = 50_000_000;
const LONGEST_SIDE = 4096;
const MOST_TURNS = 1000;

export const HELP = `Usage: npm run bench -- [flags]

  --counts 1000,10000  flake counts (default: a log scale that suits the adapter)
  --series a,b         of ${SERIES_NAMES.join(', ')}; 
                       default: all of the workload's, but the emitters and those that are shown
  --workload NAME      ${WORKLOAD_NAMES.join(', ')}, or several with commas (default: distant; and unless
                       --counts is given, close and street at their own counts)
  --size WxH           pixels (default: ${DEFAULT_SIZE.join('x')})
  --max-frame MS       the longest frame to risk (default: ${CEILING_MS.hardware} on a GPU, ${CEILING_MS.software} in software)
  --turns N            the most turns that a ratio gets to settle (default: ${MOST_ROUNDS.full})
  --out DIR            where to write results.json, results.csv, fps.svg and report.html (default: bench-results)
  --baseline FILE      compare with an earlier results.json
  --connect URL        measure on a Playwright browser server instead of here; may be repeated
  --serve [HOST:]PORT  be such a server, and print its URL (default host: 127.0.0.1)
  --headed             show the browser
  --help               show this

Exit status: 0 done, 1 slower than the baseline, 2 bad input, a failure or runs that are not comparable, 130 interrupted.`;

export interface Flags {
  plans: Omit<Plan, 'machine'>[];
  /** False if the plans are the default ones. */
  namesWorkloads: boolean;
  out: string;
  baseline?: string;
  connect: string[];
  serve?: { host: string; port: number };
  headed: boolean;
  help: boolean;
}

function refuse(flag: string, expects: string, value: string): never {
  throw new Error(`--${flag} must be ${expects}, not "${value}".`);
}

function wholeNumber(text: string, most: number): number | undefined {
  const value = Number(text);
  return Number.isInteger(value) && value >= 1 && value <= most ? value : undefined;
}

function listOf<T>(flag: string, text: string, expects: string, read: (item: string) => T | undefined): T[] {
  return [...new Set(text.split(',').map((item) => read(item.trim()) ?? refuse(flag, expects, item)))];
}

function namesOf<T extends string>(flag: string, text: string, known: T[]): T[] {
  return listOf(flag, text, `a list of ${known.join(', ')}`, (item) => known.find((name) => name === item));
}

function seriesFor(workload: WorkloadName, text: string | undefined): SeriesName[] {
  const known = SERIES_NAMES.filter((name) => takesPart(name, workload));
  if (text === undefined) return known.filter((name) => !SERIES[name].optional);
  const named = namesOf('series', text, SERIES_NAMES).filter((name) => known.includes(name));
  return named.length > 0 ? named : refuse('series', `some of ${known.join(', ')} for ${workload}`, text);
}

function sizeOf(text: string): Vec2 {
  const [width, height, ...extra] = text.split(/[x×,]/i).map((side) => wholeNumber(side, LONGEST_SIDE));
  if (width && height && extra.length === 0) return [width, height];
  return refuse('size', `like 1280x720, with sides from 1 to ${LONGEST_SIDE}`, text);
}

function addressOf(text: string): Flags['serve'] {
  const split = text.lastIndexOf(':');
  const port = wholeNumber(text.slice(split + 1), 65_535) ?? refuse('serve', 'a port, or HOST:PORT', text);
  return { host: split > 0 ? text.slice(0, split) : '127.0.0.1', port };
}

const OPTIONS = {
  counts: { type: 'string' },
  series: { type: 'string' },
  workload: { type: 'string' },
  size: { type: 'string', default: DEFAULT_SIZE.join('x') },
  'max-frame': { type: 'string' },
  turns: { type: 'string' },
  out: { type: 'string', default: 'bench-results' },
  baseline: { type: 'string' },
  connect: { type: 'string', multiple: true },
  serve: { type: 'string' },
  headed: { type: 'boolean', default: false },
  help: { type: 'boolean', short: 'h', default: false },
} as const;

function split(args: string[]): ReturnType<typeof parseArgs<{ options: typeof OPTIONS }>>['values'] {
  try {
    return parseArgs({ args, options: OPTIONS }).values;
  } catch (cause) {
    throw new Error(`${messageOf(cause).split(/\.\s/)[0]}. See npm run bench -- --help.`, { cause });
  }
}

export function parseFlags(args: string[]): Flags {
  const {
    counts,
    series,
    workload,
    size,
    'max-frame': maxFrame,
    turns,
    serve,
    connect = [],
    ...rest
  } = split(args);
  const countsExpected = `whole numbers from 1 to ${MOST_FLAKES}, with commas between them`;
  const common = {
    size: sizeOf(size),
    counts:
      counts === undefined
        ? undefined
        : listOf('counts', counts, countsExpected, (item) => wholeNumber(item, MOST_FLAKES)),
    ceilingMs:
      maxFrame === undefined
        ? undefined
        : (wholeNumber(maxFrame, 1e6) ?? refuse('max-frame', 'a whole number of ms', maxFrame)),
    mostRounds:
      turns === undefined
        ? undefined
        : (wholeNumber(turns, MOST_TURNS) ??
          refuse('turns', `a whole number from 1 to ${MOST_TURNS}`, turns)),
  };
  const plans = namesOf('workload', workload ?? 'distant', WORKLOAD_NAMES).map((workload) => ({
    ...common,
    workload,
    series: seriesFor(workload, series),
  }));
  if (workload === undefined && counts === undefined) {
    const asked = plans[0]?.series ?? [];
    for (const workload of ['close', 'street'] as const) {
      // Scenes take no notice of the workload, so once is enough for them.
      const shared = asked.filter((name) => takesPart(name, workload) && !SERIES[name].scene);
      // The street's figure is the time that snow adds to it.
      const series: SeriesName[] = workload === 'street' ? [...shared, 'bare'] : shared;
      if (shared.length > 0) plans.push({ ...common, series, workload, counts: [WORKLOADS[workload].count] });
    }
  }
  for (const url of connect) {
    if (!/^(ws|http)s?:\/\//.test(url) || !URL.canParse(url))
      refuse('connect', 'a URL like ws://host:3000/path', url);
  }
  return {
    ...rest,
    plans,
    namesWorkloads: workload !== undefined,
    connect,
    serve: serve === undefined ? undefined : addressOf(serve),
  };
}
