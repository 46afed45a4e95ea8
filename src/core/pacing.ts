// Lets the page draw and take input during long work.

/** Long work lets the page go on after so many milliseconds. */
const LONGEST_RUN_MS = 30;
/** Indices between two looks at the clock. It is a multiple of 3, so that no triangle is split. */
const USUAL_SLICE = 3 * 4096;

/** Resolves in a task of its own. A timer would be slowed to one a second in a hidden tab. */
export function nextTask(): Promise<void> {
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

/** Does the work for the indices from 0 to `count`, so many at a time. */
export async function inSlices(
  count: number,
  pace: Pace,
  work: (from: number, to: number) => void,
  slice = USUAL_SLICE,
): Promise<void> {
  for (let from = 0; from < count; from += slice) {
    work(from, Math.min(from + slice, count));
    await pace(from / count);
  }
}

/** Pauses as `pace` does, but always reports one share: for a step whose own progress means nothing to the user. */
export const heldAt =
  (pace: Pace, share: number): Pace =>
  () =>
    pace(share);

/** Fills an array of floats by index, with pauses. */
export async function valuesFrom(
  count: number,
  pace: Pace,
  valueAt: (index: number) => number,
): Promise<Float32Array<ArrayBuffer>> {
  const values = new Float32Array(count);
  await inSlices(count, pace, (from, to) => {
    for (let at = from; at < to; at++) values[at] = valueAt(at);
  });
  return values;
}
