export interface Estimate {
  median: number;
  /** The 95% confidence interval of the median. */
  low: number;
  high: number;
  p95: number;
  /** True if the interval reaches more than a tenth from the median, or there are too few samples for one. */
  noisy: boolean;
}

/** With fewer, even the whole range of the samples holds the median less than 95% of the time. */
export const FEWEST_SAMPLES = 6;
const NOISY_SHARE = 0.1;

/** The chance that the true median lies beyond one given end of a 95% interval. */
const TAIL_CHANCE = 0.025;

/** Interpolates linearly between the two nearest ranks. NaN if there are no values. */
export function quantile(values: readonly number[], share: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  const at = share * (sorted.length - 1);
  const [below = Number.NaN, above = below] = sorted.slice(Math.floor(at));
  return below + (above - below) * (at % 1);
}

export const median = (values: readonly number[]): number => quantile(values, 0.5);

/**
 * How many sorted samples may be dropped from each end, so that the rest span a 95% confidence interval of the median.
 * Whatever their distribution, the number of samples below the true median is binomial with p = 1/2. This sums that
 * distribution's lower tail, with each term as a logarithm so that it does not underflow.
 */
function trimmable(count: number): number {
  let logChance = -count * Math.LN2;
  let tail = Math.exp(logChance);
  for (let trimmed = 0; ; trimmed++) {
    logChance += Math.log((count - trimmed) / (trimmed + 1));
    tail += Math.exp(logChance);
    if (tail > TAIL_CHANCE) return trimmed;
  }
}

export function estimate(samples: readonly number[]): Estimate {
  const sorted = samples.toSorted((a, b) => a - b);
  const trimmed = trimmable(sorted.length);
  const middle = median(sorted);
  const low = sorted[trimmed] ?? Number.NaN;
  const high = sorted.at(-1 - trimmed) ?? Number.NaN;
  const noisy =
    sorted.length < FEWEST_SAMPLES || Math.max(high - middle, middle - low) > NOISY_SHARE * middle;
  return { median: middle, low, high, p95: quantile(sorted, 0.95), noisy };
}
