// How long a sweep will still take.

/** Until two counts are done, the series' times cannot be told from their fixed costs. */
const COUNTS_TO_LEARN_FROM = 2;

/**
 * The plain cost of a count is that of its usual samples. A count really takes longer, by the climb to it, its pictures
 * and the turns that its ratios need. That share is learnt from the counts that are done.
 */
export class TimeLeft {
  private readonly done: { plainMs: number; realMs: number }[] = [];

  noteCount(plainMs: number, realMs: number): void {
    if (plainMs > 0) this.done.push({ plainMs, realMs });
  }

  /** `plainMs` is for each count that remains, the present one first. It has been measured for `spentMs`. */
  estimateMs([present = 0, ...later]: number[], spentMs: number): number | undefined {
    const hasEnoughToGoBy = this.done.length >= COUNTS_TO_LEARN_FROM || later.length === 0;
    if (!hasEnoughToGoBy) return undefined;
    // The first count also paid for loading and compiling.
    const usual = this.done.slice(1);
    const sum = (values: number[]): number => values.reduce((a, b) => a + b, 0);
    const overhead =
      usual.length > 0
        ? sum(usual.map(({ realMs }) => realMs)) / sum(usual.map(({ plainMs }) => plainMs))
        : 1;
    // A count that has overrun has ratios that are slow to settle, and is not about to end.
    const restOfPresent = Math.max(overhead * present - spentMs, 0.2 * present);
    return restOfPresent + overhead * sum(later);
  }
}

/** No more exact than the estimate is. */
export function timeLeftInWords(seconds: number | undefined): string {
  if (seconds === undefined) return 'the time left is not known yet';
  if (seconds < 100) return `about ${Math.max(5 * Math.round(seconds / 5), 5)} s left`;
  return `about ${Math.round(seconds / 60)} min left`;
}
