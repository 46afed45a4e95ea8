// How long a sweep will still take. It is a range, since a ratio's turns are not known until it has settled.

export interface TimeLeft {
  /** If no ratio needs more turns. */
  leastMs: number;
  /** If every ratio takes all the turns that it may. */
  mostMs: number;
}

/** What a series has still to do at one count. */
export interface Work {
  /** The climb to the count and the warm-up, if they are still to come. */
  setupMs: number;
  turnMs: number;
  /** For its own samples. */
  leastTurns: number;
  /** For the ratios that it is part of. */
  mostTurns: number;
}

export function timeFor(works: Work[]): TimeLeft {
  const time = { leastMs: 0, mostMs: 0 };
  for (const { setupMs, turnMs, leastTurns, mostTurns } of works) {
    time.leastMs += setupMs + leastTurns * turnMs;
    time.mostMs += setupMs + Math.max(leastTurns, mostTurns) * turnMs;
  }
  return time;
}

/** In steps of five seconds, and of minutes from 100 s on. */
function durationInWords(ms: number, round: (value: number) => number): string {
  const seconds = Math.max(5 * round(ms / 5000), 5);
  return seconds < 100 ? `${seconds} s` : `${Math.round(seconds / 60)} min`;
}

export function timeLeftInWords(time: TimeLeft | undefined): string {
  if (!time) return 'the time left is not known yet';
  const least = durationInWords(time.leastMs, Math.floor);
  const most = durationInWords(time.mostMs, Math.ceil);
  return least === most ? `about ${least} left` : `about ${least} to ${most} left`;
}
