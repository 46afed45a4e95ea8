import {
  checkBurst,
  checkDt,
  checkHints,
  checkIndex,
  checkPoints,
  checkPress,
  checkSlot,
  checkStrength,
  checkTimes,
} from '../core/arguments.ts';
import { asSnowError, SnowError } from '../core/error.ts';
import type { Hints, Slot } from '../core/files/hints.ts';
import type { Source } from '../core/files/source.ts';
import { refusalOf } from '../core/gpu/device.ts';
import { mix, type Vec2 } from '../core/math.ts';
import type { Burst } from '../core/options/emitter.ts';
import type { Options, OptionsPatch } from '../core/options/schema.ts';
import type { FlakeReading, GroundReading, ParticleReading } from '../core/readings.ts';
import type { Press } from '../core/terrain.ts';
import { Turns } from '../core/turns.ts';
import type { Snow, SnowEvents, Stats } from './api.ts';
import { Controls } from './controls.ts';
import { Director } from './director.ts';
import { measurePeriod } from './display.ts';
import { Events } from './events.ts';
import { Lifeline, type Link } from './lifeline.ts';
import { Loader } from './loader.ts';
import { Loop, type Tick } from './loop.ts';
import { type Canvas, Surface } from './surface.ts';

/** A long `step` waits for the GPU this often, which bounds the work in the queue. */
const STEPS_PER_WAIT = 256;
/** The weight of the newest frame in `frameMs`. */
const SMOOTHING = 0.15;
/** After so long with no frame, a step of no time is run for the ground's backup to ride on. */
const IDLE_MS = 1500;
/** A paused picture that has not changed for so long is still. */
const STILL_MS = 400;

/** The public face of a snowfall: it checks calls, keeps them in order, and runs the loop. */
export class Engine implements Snow {
  private readonly events = new Events<SnowEvents>();
  private readonly loop = new Loop((tick) => this.tick(tick).catch((error) => this.fail(error)));
  private readonly loader = new Loader((progress) => {
    this.assertAlive();
    this.events.emit('progress', progress);
  });
  private readonly lifeline: Lifeline;
  private readonly surface: Surface;
  private readonly director: Director;
  private controls: Controls | undefined;
  private readonly turns = new Turns();
  /** The latest call, if it is a step or a frame; and when the one made straight after it is done. */
  private latest: { next?: Promise<void> } | undefined;
  /** Why no call can work any more. */
  private ended: SnowError | undefined;
  private frameMs = 0;
  /** From submitting the latest frame to hearing that it was done. */
  private latencyMs: number | undefined;
  /** How many pieces of work keep the loop from drawing. */
  private holds = 0;
  private refitting: Promise<void> | undefined;
  private idle: ReturnType<typeof setTimeout> | undefined;
  private stilling: ReturnType<typeof setTimeout> | undefined;

  private constructor(link: Link, canvas: Canvas) {
    this.surface = new Surface(canvas, link.device, () => this.stir());
    this.director = new Director(link, this.surface);
    this.lifeline = new Lifeline(link, {
      lost: (error) => {
        this.events.emit('lost', error);
        this.inTurn(() => {}).catch(() => {});
      },
      refused: (error) => this.refused(error),
    });
  }

  static async start(link: Link, canvas: Canvas, chosen: OptionsPatch): Promise<Engine> {
    const engine = new Engine(link, canvas);
    try {
      await engine.set(chosen);
    } catch (error) {
      engine.destroy();
      throw error;
    }
    return engine;
  }

  get options(): Options {
    return structuredClone(this.director.options);
  }

  get stats(): Stats {
    const { scene, gpu, time, timer } = this.director.stage;
    const { name, software } = this.lifeline.link.adapter;
    const adapter = name + (software ? ' (software)' : '');
    return {
      flakes: scene.flakes.count,
      gpuBytes: gpu.bytes,
      time,
      frameMs: this.frameMs,
      adapter,
      ...timer?.latest,
      ...scene.weather?.stats,
      ...(scene.vehicle && { vehicle: scene.vehicle }),
    };
  }

  set(patch: OptionsPatch): Promise<void> {
    return this.change((director) => director.apply(patch));
  }

  play(): void {
    if (this.ended) return;
    this.director.fitter.adapting = true;
    this.loop.play();
    this.awaitStillness();
  }

  pause(): void {
    this.loop.pause();
    this.awaitStillness();
  }

  destroy(): void {
    if (this.ended?.code === 'destroyed') return;
    this.ended = new SnowError('destroyed', 'This snow was destroyed. Call createSnow for a new one.');
    this.loop.stop();
    clearTimeout(this.idle);
    clearTimeout(this.stilling);
    this.listen(false);
    this.events.clear();
    this.surface.destroy();
    // A call that is under way may yet allocate.
    this.turns.whenIdle(() => this.director.destroy());
    this.lifeline.close();
  }

  async step(dt: number, times = 1): Promise<void> {
    const [seconds, count] = [checkDt(dt), checkTimes(times)];
    await this.onGpu(async () => {
      const timed: Promise<void>[] = [];
      for (let done = 1; done <= count; done++) {
        timed.push(this.director.step(seconds));
        if (done % STEPS_PER_WAIT === 0) await this.finished(timed.splice(0));
      }
      return timed;
    });
  }

  async frame(dt: number): Promise<void> {
    const seconds = checkDt(dt);
    const started = performance.now();
    await this.onGpu(async () => {
      if (!this.director.fitter.still) this.awaitStillness();
      await this.director.refit();
      this.loop.drawn();
      return [this.director.draw(seconds)];
    });
    this.frameMs = performance.now() - started;
  }

  capture(): Promise<ImageData> {
    const { director } = this;
    // While the stage has a capture's size, the loop must not draw at it.
    const capture = (): Promise<ImageData> =>
      director.capture().finally(() => this.director.refit().catch((error) => this.fail(error)));
    return this.inTurn(() => (this.loop.playing ? this.undrawn(capture) : director.capture()));
  }

  readFlakes(): Promise<FlakeReading> {
    return this.read(({ stage }) => stage.scene.flakes.read());
  }

  readEmitter(index: number): Promise<ParticleReading> {
    return this.read(({ emitters }) => emitters.read(checkIndex(index)));
  }

  async readGround(points: readonly Vec2[]): Promise<GroundReading> {
    const checked = checkPoints(points);
    return this.read(({ ground }) => ground.read(checked));
  }

  press(press: Press): void {
    this.assertAlive();
    this.director.ground.press({ ...checkPress(press), roundness: 0 });
  }

  emit(index: number, burst: Burst = {}): void {
    this.assertAlive();
    this.director.emitters.emit(checkIndex(index), checkBurst(burst));
  }

  shake(strength = 1): void {
    this.assertAlive();
    this.director.stage.scene.shake(checkStrength(strength));
  }

  async load(slot: Slot, source: Source | readonly Source[] | null, hints: Hints = {}): Promise<void> {
    this.assertAlive();
    const prepared = this.loader.prepare(checkSlot(slot), source, checkHints(hints));
    await this.change(await prepared.catch((error) => Promise.reject(asSnowError(error))));
  }

  on<Name extends keyof SnowEvents>(event: Name, listener: (value: SnowEvents[Name]) => void): () => void {
    return this.events.on(event, listener);
  }

  private assertAlive(): void {
    if (this.ended) throw this.ended;
  }

  private change(apply: (director: Director) => Promise<void>): Promise<void> {
    return this.inTurn(async () => {
      const { autoplay } = this.director.options;
      const starting = !this.director.ready;
      this.director.fitter.still = false;
      await apply(this.director);
      this.assertAlive();
      const now = this.director.options;
      if (starting || now.autoplay !== autoplay) this[now.autoplay ? 'play' : 'pause']();
      this.listen(now.interactive);
      this.changed();
    });
  }

  /** Runs a task after those before it, and again if it lost its device. Whatever goes wrong comes out as a `SnowError`. */
  private inTurn<T>(task: () => T | Promise<T>): Promise<T> {
    const attempt = async (): Promise<T> => {
      if (this.lifeline.loss !== undefined) await this.recover();
      try {
        this.assertAlive();
        const value = await task();
        this.assertAlive();
        return value;
      } catch (error) {
        if (!this.ended && !(error instanceof SnowError) && (await this.lifeline.isToBlame()))
          return attempt();
        throw this.ended ?? asSnowError(error);
      }
    };
    this.latest = undefined;
    return this.turns.take(attempt);
  }

  /** Submits in turn, but waits for the GPU out of turn. Calls that are queued back to back share one wait. */
  private onGpu(submit: () => Promise<void>[] | Promise<Promise<void>[]>): Promise<void> {
    const [before, call]: Engine['latest'][] = [this.latest, {}];
    const done = this.inTurn(submit).then(async (timings) => {
      if (!call?.next) return this.finished(timings);
      await Promise.all([call.next.catch(() => this.finished([])), ...timings]);
    });
    if (before) before.next = done;
    this.latest = call;
    return done;
  }

  private async finished(timings: Promise<void>[]): Promise<void> {
    clearTimeout(this.idle);
    await Promise.all([this.lifeline.link.device.queue.onSubmittedWorkDone().catch(() => {}), ...timings]);
    this.assertAlive();
    clearTimeout(this.idle);
    if (!this.director.stage.scene.ground?.backup.owed) return;
    this.idle = setTimeout(() => this.step(0).catch(() => {}), IDLE_MS);
  }

  /** Reads back, in turn. The buffers that it takes may not fit. */
  private read<T>(work: (director: Director) => Promise<T>): Promise<T> {
    const { director } = this;
    return this.inTurn(() =>
      director.stage.gpu.checked(() => work(director), ['The reading', 'Ask for less.']),
    );
  }

  private async tick({ seconds, intervalMs }: Tick): Promise<void> {
    const { director, loop } = this;
    this.controls?.update(seconds);
    if (this.ended || this.holds > 0 || this.lifeline.loss !== undefined) return;
    if (director.stale) {
      this.refitSoon();
      if (!loop.playing) return;
    }
    const submitted = performance.now();
    const timing = director.draw(loop.playing ? seconds : 0);
    if (loop.playing && intervalMs !== undefined) {
      this.frameMs = this.frameMs ? mix(this.frameMs, intervalMs, SMOOTHING) : intervalMs;
      if (director.stage.settings.options.quality === 'auto') this.govern(intervalMs);
    }
    await this.finished([timing]);
    this.latencyMs = performance.now() - submitted;
  }

  private govern(intervalMs: number): void {
    const { fitter, stage } = this.director;
    const { governor } = fitter;
    governor.observe(intervalMs, stage.timer?.latest?.gpuMs ?? this.latencyMs);
    if (!governor.wantsPeriod) return;
    void this.undrawn(async () => governor.displayTakes(await measurePeriod(stage.gpu.device)));
  }

  /** The loop draws nothing until the work is done. */
  private async undrawn<T>(work: () => Promise<T>): Promise<T> {
    this.holds++;
    try {
      return await work();
    } finally {
      this.holds--;
      this.redraw();
    }
  }

  private refitSoon(): void {
    this.refitting ??= this.inTurn(() => this.director.refit())
      .catch((error) => this.fail(error))
      .finally(() => {
        this.refitting = undefined;
        this.redraw();
      });
  }

  /** What the GPU refuses in a frame, such as the canvas's own texture, cannot be checked ahead. */
  private refused(error: GPUError): void {
    const { governor } = this.director.fitter;
    const yields = error instanceof GPUOutOfMemoryError && this.director.options.quality === 'auto';
    if (yields && governor.rung > 0 && this.director.ready && !this.director.stale) {
      governor.retreatTo(governor.rung - 1);
      this.redraw();
    }
    this.fail(refusalOf(error));
  }

  private listen(on: boolean): void {
    const { director, surface } = this;
    if (!on || !surface.element) {
      this.controls?.destroy();
      this.controls = undefined;
      return;
    }
    this.controls ??= new Controls(surface.element, director, {
      steered: () => this.changed(),
      redraw: () => this.stir(),
    });
  }

  private changed(): void {
    this.stir();
    this.events.emit('change', this.options);
  }

  private stir(): void {
    this.awaitStillness();
    this.redraw();
  }

  /** Takes the picture to be changing, until a moment has passed in pause. */
  private awaitStillness(): void {
    const { director, loop } = this;
    director.fitter.still = false;
    clearTimeout(this.stilling);
    if (this.ended || loop.playing || !director.fitter.adapting) return;
    this.stilling = setTimeout(() => {
      director.fitter.still = true;
      if (director.ready && director.stale) this.redraw();
    }, STILL_MS);
  }

  private redraw(): void {
    if (!this.ended && this.director.ready) this.loop.redraw();
  }

  private fail(error: unknown): void {
    // A frame that failed took no time, which is no sign of a fast GPU.
    this.director.fitter.governor.reset();
    if (!this.ended) this.events.emit('error', asSnowError(error));
  }

  private async recover(): Promise<void> {
    if (this.ended) return;
    try {
      await this.undrawn(() => this.lifeline.renew((link) => this.director.move(link)));
      this.events.emit('restored', undefined);
    } catch (error) {
      this.loop.stop();
      this.ended ??= asSnowError(error);
      this.events.emit('error', this.ended);
    }
  }
}
