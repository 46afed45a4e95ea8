// Films a video, frame by frame.
import type { Vec2 } from '../core/math.ts';
import type { LoadProgress } from './api.ts';

interface Film {
  size: Vec2;
  fps: number;
  seconds: number;
  signal: AbortSignal | undefined;
}

interface Recorder {
  /** Steps by `dt`, and draws. */
  shoot(size: Vec2, dt: number): Promise<ImageData>;
  report(progress: LoadProgress): void;
}

export async function film({ size, fps, seconds, signal }: Film, recorder: Recorder): Promise<Blob> {
  const { encodeVideo } = await import('./video.ts');
  const frames = Math.max(Math.round(seconds * fps), 1);
  let firstDone = 0;
  return encodeVideo({ size, fps, frames }, async (frame) => {
    signal?.throwIfAborted();
    const begun = performance.now();
    const image = await recorder.shoot(size, 1 / fps);
    // The first frame also changes the quality, so it is no guide once there are others.
    firstDone ||= performance.now();
    const msEach = frame > 0 ? (performance.now() - firstDone) / frame : firstDone - begun;
    const secondsLeft = (msEach * (frames - frame - 1)) / 1000;
    recorder.report({ slot: 'scene', name: 'video', share: (frame + 1) / frames, secondsLeft });
    return image;
  });
}

/** Has `enqueue` run a task in its turn. If the signal aborts before that, it rejects at once, and the task never runs. */
export function cancellable<T>(
  signal: AbortSignal | undefined,
  enqueue: (task: () => Promise<T> | undefined) => Promise<T | undefined>,
  task: () => Promise<T>,
): Promise<T> {
  signal?.throwIfAborted();
  return new Promise((resolve, reject) => {
    const waiting = new AbortController();
    signal?.addEventListener('abort', () => reject(signal.reason), { signal: waiting.signal });
    const inTurn = (): Promise<T> | undefined => {
      waiting.abort();
      return signal?.aborted ? undefined : task();
    };
    enqueue(inTurn)
      .finally(() => waiting.abort())
      .finally(() => signal?.throwIfAborted())
      .then((result) => resolve(result as T), reject);
  });
}
