import type { Emitter } from '../../core/options/emitter.ts';

/** Rounding must not put off a particle that is due just at the end of a step. */
const SLACK = 1e-6;

/** The particles that an emitter launches in one step: see `Emitter` in wgsl/emitters/emitter.wgsl. */
type Births = Record<
  'due' | 'fired' | 'bursting' | 'burstAge' | 'youngestAge' | 'interval' | 'serial',
  number
>;

/** Counts one emitter's births in double precision, so that the total does not depend on the steps' lengths. */
export class Schedule {
  /** The fraction of a particle that the `rate` has accumulated toward the next birth. */
  private owed = 0;
  private serial = 0;
  private started = false;
  /** Seconds since the latest timed burst. Undefined before the first burst. */
  private sinceBurst: number | undefined;

  get hasStarted(): boolean {
    return this.started;
  }

  /** `asked` is how many `emit` has asked for since the last step. */
  advance({ rate, burst, burstEvery, capacity, prewarm }: Emitter, step: number, asked = 0): Births {
    const dt = step + (this.started ? 0 : prewarm);
    this.started = true;
    this.owed += rate * dt;
    const streaming = Math.floor(this.owed + SLACK);
    this.owed -= streaming;

    const waited = (this.sinceBurst ?? 0) + dt;
    const repeats = burstEvery > 0 ? Math.floor(waited / burstEvery + SLACK) : 0;
    const bursts = repeats + Number(this.sinceBurst === undefined);
    const burstAge = Math.max(waited - repeats * burstEvery, 0);
    this.sinceBurst = burst > 0 ? burstAge : undefined;

    const bursting = Math.min(asked + bursts * burst, capacity);
    const due = Math.min(bursting + streaming, capacity);
    const interval = streaming > 0 ? 1 / rate : 0;
    this.serial = (this.serial + due) % 2 ** 32;
    return {
      due,
      fired: Math.min(asked, capacity),
      bursting,
      burstAge,
      youngestAge: Math.max(this.owed, 0) * interval,
      interval,
      serial: this.serial,
    };
  }
}
