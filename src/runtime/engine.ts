import { asSnowError, SnowError } from '../core/error.ts';
import type { HeightmapHints } from '../core/files/heightmap.ts';
import type { Source } from '../core/files/source.ts';
import { type AdapterSummary, closeDevice } from '../core/gpu/device.ts';
import { mix, type Vec2 } from '../core/math.ts';
import type { Options, OptionsPatch } from '../core/options/schema.ts';
import type { FlakeReading, GroundReading, ParticleReading } from '../core/readings.ts';
import type { Press } from '../core/terrain.ts';
import type { Snow, SnowEvents, Stats } from './api.ts';
import {
  checkDt,
  checkHints,
  checkIndex,
  checkPoints,
  checkPress,
  checkSlot,
  checkStrength,
  checkTimes,
} from './arguments.ts';
import { Controls } from './controls.ts';
import { Director } from './director.ts';
import { Events } from './events.ts';
import { Loader, type Slot } from './loader.ts';
import { Loop, type Tick } from './loop.ts';
import { type Canvas, Surface } from './surface.ts';

/** A long `step` waits for the GPU this often, which bounds the work in the queue. */
const STEPS_PER_WAIT = 256;
/** The weight of the newest frame in `frameMs`. */
const SMOOTHING = 0.15;

/** The public face of a snowfall: it checks calls, keeps them in order, and runs the loop. */
export class Engine implements Snow {
  private readonly events = new Events<SnowEvents>();
  private readonly loop = new Loop((tick) => this.tick(tick).catch((error) => this.fail(error)));
  private readonly loader = new Loader();
  private readonly surface: Surface;
  private readonly director: Director;
  private controls: Controls | undefined;
  private turn: Promise<unknown> = Promise.resolve();
  /** Why no call can work any more. */
  private ended: SnowError | undefined;
  private frameMs = 0;

  private constructor(
    private readonly device: GPUDevice,
    private readonly adapter: AdapterSummary,
    canvas: Canvas,
  ) {
    this.surface = new Surface(canvas, device, () => this.redraw());
    this.director = new Director(device, this.surface, adapter.software);
    void device.lost.then(({ message }) => this.lose(message));
    device.addEventListener('uncapturederror', ({ error }) => {
      const code = error instanceof GPUOutOfMemoryError ? 'limit' : 'unsupported';
      this.events.emit('error', new SnowError(code, `The GPU refused some work: ${error.message}`));
    });
  }

  static async start(
    device: GPUDevice,
    adapter: AdapterSummary,
    canvas: Canvas,
    chosen: OptionsPatch,
  ): Promise<Engine> {
    const engine = new Engine(device, adapter, canvas);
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
    const adapter = this.adapter.name + (this.adapter.software ? ' (software)' : '');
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
    return this.inTurn(async () => {
      const { autoplay } = this.director.options;
      const starting = !this.director.ready;
      await this.director.apply(patch);
      this.assertAlive();
      const now = this.director.options;
      if (starting || now.autoplay !== autoplay) this[now.autoplay ? 'play' : 'pause']();
      this.listen(now.interactive);
      this.changed();
    });
  }

  play(): void {
    if (this.ended) return;
    this.director.adapting = true;
    this.loop.play();
  }

  pause(): void {
    this.loop.pause();
  }

  destroy(): void {
    if (this.ended?.code === 'destroyed') return;
    this.ended = new SnowError('destroyed', 'This snow was destroyed. Call createSnow for a new one.');
    this.loop.stop();
    this.listen(false);
    this.events.clear();
    this.surface.destroy();
    this.director.destroy();
    closeDevice(this.device);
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
    await this.onGpu(() => {
      this.loop.drawn();
      return [this.director.draw(seconds)];
    });
    this.frameMs = performance.now() - started;
  }

  capture(): Promise<ImageData> {
    return this.inTurn(() => this.director.capture());
  }

  readFlakes(): Promise<FlakeReading> {
    return this.inTurn(() => this.director.stage.scene.flakes.read());
  }

  readEmitter(index: number): Promise<ParticleReading> {
    return this.inTurn(() => this.director.emitters.read(checkIndex(index)));
  }

  async readGround(points: readonly Vec2[]): Promise<GroundReading> {
    const checked = checkPoints(points);
    return this.inTurn(() => this.director.ground.read(checked));
  }

  press(press: Press): void {
    this.assertAlive();
    this.director.ground.press({ ...checkPress(press), roundness: 0 });
  }

  shake(strength = 1): void {
    this.assertAlive();
    this.director.stage.scene.shake(checkStrength(strength));
  }

  async load(slot: Slot, source: Source, hints: HeightmapHints = {}): Promise<void> {
    this.assertAlive();
    const use = await this.loader.prepare(checkSlot(slot), source, checkHints(hints));
    await this.inTurn(() => {
      use(this.director);
      this.changed();
    });
  }

  on<Name extends keyof SnowEvents>(event: Name, listener: (value: SnowEvents[Name]) => void): () => void {
    return this.events.on(event, listener);
  }

  private assertAlive(): void {
    if (this.ended) throw this.ended;
  }

  /** Runs a task after those before it. Whatever goes wrong in it comes out as a `SnowError`. */
  private inTurn<T>(task: () => T | Promise<T>): Promise<T> {
    const result = this.turn.then(async () => {
      try {
        this.assertAlive();
        const value = await task();
        this.assertAlive();
        return value;
      } catch (error) {
        throw this.ended ?? asSnowError(error);
      }
    });
    this.turn = result.catch(() => {});
    return result;
  }

  /** Submits in turn, but waits for the GPU out of turn, so that calls can queue up frames back to back. */
  private async onGpu(submit: () => Promise<void>[] | Promise<Promise<void>[]>): Promise<void> {
    await this.finished(await this.inTurn(submit));
  }

  private async finished(timings: Promise<void>[]): Promise<void> {
    await Promise.all([this.device.queue.onSubmittedWorkDone().catch(() => {}), ...timings]);
    this.assertAlive();
  }

  private async tick({ seconds, intervalMs }: Tick): Promise<void> {
    const { director, loop } = this;
    this.controls?.update(seconds);
    if (this.ended) return;
    const timing = director.draw(loop.playing ? seconds : 0);
    if (loop.playing && intervalMs !== undefined) {
      this.frameMs = this.frameMs ? mix(this.frameMs, intervalMs, SMOOTHING) : intervalMs;
      if (director.observe(intervalMs))
        this.inTurn(() => director.apply({})).catch((error) => this.fail(error));
    }
    await this.finished([timing]);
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
      redraw: () => this.redraw(),
    });
  }

  private changed(): void {
    this.redraw();
    this.events.emit('change', this.options);
  }

  private redraw(): void {
    if (!this.ended && this.director.ready) this.loop.redraw();
  }

  private fail(error: unknown): void {
    if (!this.ended) this.events.emit('error', asSnowError(error));
  }

  private lose(reason: string): void {
    if (this.ended) return;
    this.ended = new SnowError(
      'device-lost',
      `The GPU device was lost (${reason}). Reload the page, or call createSnow again.`,
    );
    this.loop.stop();
    this.events.emit('lost', this.ended);
    this.events.emit('error', this.ended);
  }
}
