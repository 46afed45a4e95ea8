import { mix } from '../core/math.ts';
import type { Director } from './director.ts';
import { measurePeriod } from './display.ts';
import { Loop, type Tick } from './loop.ts';

/** The weight of the newest frame in `frameMs`. */
const SMOOTHING = 0.15;
/** A paused picture that has not changed for so long is still. */
const STILL_MS = 400;

interface PlayerHost {
  /** Takes the user's input for a frame. False if no frame may be drawn. */
  begin(seconds: number): boolean;
  /** Brings the settings up to date, after the calls that are waiting. */
  refit(): Promise<void>;
  /** Waits for the GPU. */
  finish(timings: Promise<void>[]): Promise<void>;
  fail(error: unknown): void;
}

/** Draws frames while playing or when the picture has changed, and tells automatic quality how long they take. */
export class Player {
  frameMs = 0;
  readonly loop = new Loop((tick) => this.tick(tick).catch((error) => this.host.fail(error)));
  /** From submitting the latest frame to hearing that it was done. */
  private latencyMs: number | undefined;
  /** How many pieces of work keep the loop from drawing. */
  private holds = 0;
  private refitting: Promise<void> | undefined;
  private stillnessTimer: ReturnType<typeof setTimeout> | undefined;
  private stopped = false;

  constructor(
    private readonly director: Director,
    private readonly host: PlayerHost,
  ) {}

  play(): void {
    this.director.fitter.adapting = true;
    if (!this.stopped) this.loop.play();
    this.awaitStillness();
  }

  pause(): void {
    this.loop.pause();
    this.awaitStillness();
  }

  stop(): void {
    this.stopped = true;
    this.loop.stop();
    clearTimeout(this.stillnessTimer);
  }

  redraw(): void {
    if (!this.stopped && this.director.ready) this.loop.redraw();
  }

  /** The picture has changed. */
  invalidate(): void {
    this.awaitStillness();
    this.redraw();
  }

  /** Marks the picture as changing. If it stays paused and unchanged for `STILL_MS`, it is marked as still. */
  awaitStillness(): void {
    const { director, loop } = this;
    director.fitter.still = false;
    clearTimeout(this.stillnessTimer);
    if (this.stopped || loop.playing || !director.fitter.adapting) return;
    this.stillnessTimer = setTimeout(() => {
      director.fitter.still = true;
      if (director.ready && director.stale) this.redraw();
    }, STILL_MS);
  }

  /** The loop draws nothing until the work is done. */
  async holdDuring<T>(work: () => Promise<T>): Promise<T> {
    this.holds++;
    try {
      return await work();
    } finally {
      this.holds--;
      this.redraw();
    }
  }

  private async tick({ seconds, intervalMs }: Tick): Promise<void> {
    const { director, loop, host } = this;
    if (!host.begin(seconds) || this.holds > 0) return;
    if (director.stale) {
      this.refitting ??= this.refit().finally(() => {
        this.refitting = undefined;
        this.redraw();
      });
      if (!loop.playing) return;
    }
    const submitted = performance.now();
    const timing = director.draw(loop.playing ? seconds : 0);
    if (loop.playing && intervalMs !== undefined) {
      this.frameMs = this.frameMs ? mix(this.frameMs, intervalMs, SMOOTHING) : intervalMs;
      // Until a new rung is ready, frames are still those of the old one.
      if (director.stage.settings.options.quality === 'auto' && !this.refitting) this.govern(intervalMs);
    }
    await host.finish([timing]);
    this.latencyMs = performance.now() - submitted;
    director.compileAhead();
  }

  /** The new rung compiles outside the queue of calls, and frames keep to the old rung meanwhile. */
  private async refit(): Promise<void> {
    await this.director.fitter.prepareRung(this.director.stage);
    await this.host.refit();
  }

  private govern(intervalMs: number): void {
    const { fitter, stage } = this.director;
    const { governor } = fitter;
    governor.observe(intervalMs, stage.timer?.latest?.gpuMs ?? this.latencyMs);
    if (!governor.wantsPeriod) return;
    void this.holdDuring(async () => governor.displayTakes(await measurePeriod(stage.gpu.device)));
  }
}
