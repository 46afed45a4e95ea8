/** A longer gap between frames is a hidden tab or a stall: time carries on from where it was. */
const LONGEST_STEP_MS = 200;
const FIRST_STEP_MS = 1000 / 60;
/** A frame that the display offers this much before the cap allows it is still taken. */
const CAP_SLACK_MS = 2;
const FRAMES_IN_FLIGHT = 2;
/**
 * Firefox reports finished work only every 100 ms, in batches, so a count of frames in flight would stall it.
 * While reports come in batches, the loop waits only if the oldest unfinished frame is older than this.
 */
const BATCH_AGE_MS = 150;
/** Two reports this close together are a batch. */
const BATCH_GAP_MS = 2;
/** Reports are taken to come in batches for this long after the last batch. */
const BATCH_MEMORY_MS = 1000;

export interface Tick {
  /** Wall-clock seconds to advance by. */
  seconds: number;
  /** Since the frame before, if this one follows straight on from it. */
  intervalMs: number | undefined;
}

/** Calls for frames while playing, or once when asked, and never lets them pile up ahead of the GPU. */
export class Loop {
  playing = false;
  /** A cap on the frame rate, as the least mean time between frames. */
  shortestIntervalMs = 0;
  /** When the cap allows the next frame. */
  private due = 0;
  private wanted = false;
  private request: number | undefined;
  private previous: number | undefined;
  /** When each unfinished frame was submitted. */
  private readonly inFlight: number[] = [];
  private lastReport = -Infinity;
  private lastBatch = -Infinity;

  /** `draw` settles when the GPU has finished the frame. `view` is the window that shows it. */
  constructor(
    private readonly draw: (tick: Tick) => Promise<unknown>,
    private readonly view = globalThis,
  ) {}

  play(): void {
    this.playing = true;
    this.redraw();
  }

  pause(): void {
    this.playing = false;
  }

  /** Asks for one frame, even while paused. */
  redraw(): void {
    this.wanted = true;
    this.request ??= this.view.requestAnimationFrame((now) => this.tick(now));
  }

  /** Withdraws that request, because a frame was drawn by other means. */
  drawn(): void {
    this.wanted = false;
  }

  stop(): void {
    if (this.request !== undefined) this.view.cancelAnimationFrame(this.request);
    this.request = undefined;
    this.previous = undefined;
    this.playing = false;
  }

  private tick(now: number): void {
    this.request = undefined;
    if (!this.playing && !this.wanted) {
      this.previous = undefined;
      return;
    }
    // The next tick is requested before drawing, so that a `stop` during the draw cancels it.
    this.redraw();
    if (now < this.due - CAP_SLACK_MS || this.mustWait(now)) return;
    this.due = Math.max(this.due, now - this.shortestIntervalMs / 2) + this.shortestIntervalMs;
    const intervalMs = this.previous === undefined ? undefined : now - this.previous;
    this.previous = now;
    this.wanted = false;
    this.inFlight.push(now);
    const seconds = Math.min(intervalMs ?? FIRST_STEP_MS, LONGEST_STEP_MS) / 1000;
    void this.draw({ seconds, intervalMs }).then(() => this.finished());
  }

  private mustWait(now: number): boolean {
    if (this.inFlight.length < FRAMES_IN_FLIGHT) return false;
    return now - this.lastBatch > BATCH_MEMORY_MS || now - (this.inFlight[0] ?? now) > BATCH_AGE_MS;
  }

  private finished(): void {
    const now = this.view.performance.now();
    if (now - this.lastReport < BATCH_GAP_MS) this.lastBatch = now;
    this.lastReport = now;
    this.inFlight.shift();
  }
}
