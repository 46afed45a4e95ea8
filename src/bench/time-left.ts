// How long a sweep will still take.

/** Until two counts are done, the series' times cannot be told from their fixed costs. */
const COUNTS_TO_LEARN_FROM = 2;
/** A count that has overrun is not about to end: at least this share of its usual cost is taken to be left. */
const LEAST_SHARE_LEFT = 0.2;

interface DoneCount {
  usualMs: number;
  realMs: number;
}

const sumOf = (values: number[]): number => values.reduce((sum, value) => sum + value, 0);

/**
 * The usual cost of a count is that of its first samples. A count really takes longer, by the climb to it, its pictures
 * and the turns that its ratios need. That overhead is learnt from the counts that are done.
 */
export class TimeLeft {
  private readonly done: DoneCount[] = [];

  noteCount(usualMs: number, realMs: number): void {
    if (usualMs > 0) this.done.push({ usualMs, realMs });
  }

  /**
   * Takes the usual cost of each count that remains, the present one first. That one has been measured for `spentMs`,
   * and its ratios are expected to need `settlingMs` more.
   */
  estimateMs([present = 0, ...later]: number[], spentMs: number, settlingMs = 0): number | undefined {
    const hasEnoughToGoBy = this.done.length >= COUNTS_TO_LEARN_FROM || later.length === 0;
    if (!hasEnoughToGoBy) return undefined;
    const restOfPresent = Math.max(this.overhead * present - spentMs, LEAST_SHARE_LEFT * present, settlingMs);
    return restOfPresent + this.overhead * sumOf(later);
  }

  /** Real time over usual cost. The first count is left out, as it also paid for loading and compiling. */
  private get overhead(): number {
    const counts = this.done.slice(1);
    if (counts.length === 0) return 1;
    return sumOf(counts.map(({ realMs }) => realMs)) / sumOf(counts.map(({ usualMs }) => usualMs));
  }
}

/** No more exact than the estimate is. */
export function timeLeftInWords(seconds: number | undefined): string {
  if (seconds === undefined) return 'the time left is not known yet';
  if (seconds < 100) return `about ${Math.max(5 * Math.round(seconds / 5), 5)} s left`;
  return `about ${Math.round(seconds / 60)} min left`;
}
