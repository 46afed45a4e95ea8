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

export function quantile(values: readonly number[], share: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  const at = share * (sorted.length - 1);
  const [below = Number.NaN, above = below] = sorted.slice(Math.floor(at));
  return below + (above - below) * (at % 1);
}

export const median = (values: readonly number[]): number => quantile(values, 0.5);

/** How many samples may be left off each end: the count below the true median is binomial, whatever their distribution. */
function trimmable(count: number): number {
  let logChance = -count * Math.LN2;
  let tail = Math.exp(logChance);
  for (let trimmed = 0; ; trimmed++) {
    logChance += Math.log((count - trimmed) / (trimmed + 1));
    tail += Math.exp(logChance);
    if (tail > 0.025) return trimmed;
  }
}

export function estimate(samples: readonly number[]): Estimate {
  const sorted = samples.toSorted((a, b) => a - b);
  const trimmed = trimmable(sorted.length);
  const [middle, low, high] = [
    median(sorted),
    sorted[trimmed] ?? Number.NaN,
    sorted.at(-1 - trimmed) ?? Number.NaN,
  ];
  const noisy =
    sorted.length < FEWEST_SAMPLES || Math.max(high - middle, middle - low) > NOISY_SHARE * middle;
  return { median: middle, low, high, p95: quantile(sorted, 0.95), noisy };
}
