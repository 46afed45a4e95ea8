// Lets the page draw and take input during long work.

/** Long work lets the page go on after so many milliseconds. */
const LONGEST_RUN_MS = 40;

/** Resolves in a task of its own. A timer would be slowed to one a second in a hidden tab. */
function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(undefined);
  });
}

/** Long work reports its share done, and awaits the answer: that is when the page gets to draw. */
export type Pace = (share: number) => Promise<void> | undefined;

/** For one piece of work. `onPause` hears the share done before each pause, and may throw to call the work off. */
export function createPace(onPause?: (share: number) => void): Pace {
  let resumedAt = performance.now();
  return (share) => {
    if (performance.now() - resumedAt < LONGEST_RUN_MS) return undefined;
    onPause?.(share);
    return nextTask().then(() => {
      resumedAt = performance.now();
    });
  };
}

/** The pace of a part of the work, which runs from one share of the whole to another. */
export const partOf =
  (pace: Pace, from: number, to: number): Pace =>
  (share) =>
    pace(from + (to - from) * share);
