import {
  checkBurst,
  checkDt,
  checkEmitterName,
  checkHints,
  checkPoints,
  checkPress,
  checkSlot,
  checkStrength,
  checkTimes,
} from '../core/arguments.ts';
import { asSnowError, SnowError } from '../core/error.ts';
import type { Load, SceneDocument } from '../core/files/document.ts';
import type { Hints, Slot } from '../core/files/hints.ts';
import type { Source } from '../core/files/source.ts';
import { refusalOf } from '../core/gpu/device.ts';
import { bytesHeldBy } from '../core/gpu/gpu.ts';
import type { Vec2 } from '../core/math.ts';
import type { Burst } from '../core/options/emitter.ts';
import type { Options, OptionsPatch } from '../core/options/schema.ts';
import type { FlakeReading, GroundReading, ParticleReading } from '../core/readings.ts';
import type { Press } from '../core/terrain.ts';
import type { LoadProgress, Snow, SnowEvents, Stats, VideoOptions } from './api.ts';
import { CallOrder, type Timings } from './call-order.ts';
import { Controls } from './controls.ts';
import { DeviceKeeper, type DeviceLink } from './device-keeper.ts';
import { Director } from './director.ts';
import { type Editor, outlookOf } from './editor.ts';
import { Events } from './events.ts';
import { cancellable, film } from './filming.ts';
import { type Change, Loader } from './loader.ts';
import { Player } from './player.ts';
import { compileEveryShading } from './precompiler.ts';
import { type Canvas, Surface } from './surface.ts';
import { checkVideo, usualVideoSize } from './video-options.ts';

/** A long `step` waits for the GPU this often, which bounds the work in the queue. */
const STEPS_PER_WAIT = 256;
/** The ground is backed up only within a frame. After this long without one, an empty step is run for it. */
const BACKUP_DELAY_MS = 1500;

/** The public face of a snowfall: it checks calls, and keeps them in order. */
export class Engine implements Snow {
  private readonly events = new Events<SnowEvents>();
  private readonly loader = new Loader(
    (progress) => {
      this.assertAlive();
      this.events.emit('progress', progress);
    },
    (message) => this.warn(message),
  );
  private readonly keeper: DeviceKeeper;
  private readonly surface: Surface;
  private readonly director: Director;
  private readonly player: Player;
  private controls: Controls | undefined;
  private readonly calls = new CallOrder({
    attempt: (task) => this.attempt(task),
    waitForGpu: (timings) => this.waitForGpu(timings),
  });
  /** Why no call can work any more. */
  private ended: SnowError | undefined;
  private backupTimer: ReturnType<typeof setTimeout> | undefined;

  private constructor(link: DeviceLink, canvas: Canvas) {
    this.surface = new Surface(canvas, link.device, () => this.player.invalidate());
    this.director = new Director(link, this.surface, (error) => void this.refusedShader(error));
    this.player = new Player(this.director, {
      begin: (seconds) => {
        this.controls?.update(seconds);
        return !this.ended && this.keeper.loss === undefined;
      },
      refit: () => this.calls.run(() => this.director.refit()).catch((error) => this.fail(error)),
      finish: (timings) => this.waitForGpu(timings),
      fail: (error) => this.fail(error),
    });
    this.keeper = new DeviceKeeper(link, {
      lost: (error) => {
        if (this.director.ready) this.director.stage.isOver = true;
        this.events.emit('lost', error);
        // Any call starts the recovery.
        this.calls.run(() => {}).catch(() => {});
      },
      refused: (error) => this.refused(error),
    });
  }

  static async start(link: DeviceLink, canvas: Canvas, chosen: OptionsPatch): Promise<Engine> {
    const engine = new Engine(link, canvas);
    try {
      await engine.set(chosen);
    } catch (error) {
      engine.destroy();
      throw error;
    }
    return engine;
  }

  /** For the device check: compiles every shading of the scene, which only a slow GPU would come to by itself. */
  static compileEveryShading(snow: Snow): Promise<void> {
    const engine = snow as Engine;
    return engine.calls.run(() => compileEveryShading(engine.director.stage));
  }

  /** For the app. */
  static editorOf(snow: Snow): Editor {
    const engine = snow as Engine;
    const { loader, director } = engine;
    return {
      get document() {
        return engine.document;
      },
      get outlook() {
        return outlookOf(director.stage);
      },
      async decode(slot, files, hints) {
        const decodedFor = await loader.decode(slot, files, checkHints(hints));
        return decodedFor(director.options.ground.relief);
      },
      open: (document, { ready = [], restart = false } = {}) =>
        engine.changeWhenPrepared(loader.prepareDocument(document, ready, restart)),
    };
  }

  get options(): Options {
    return structuredClone(this.director.options);
  }

  get stats(): Stats {
    const { scene, gpu, time, timer } = this.director.stage;
    const { name, software } = this.keeper.link.adapter;
    const adapter = name + (software ? ' (software)' : '');
    return {
      flakes: scene.flakes.count,
      gpuBytes: bytesHeldBy(gpu),
      time,
      frameMs: this.player.frameMs,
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
    this.player.play();
  }

  pause(): void {
    this.player.pause();
  }

  destroy(): void {
    if (this.ended?.code === 'destroyed') return;
    this.ended = new SnowError('destroyed', 'This snow was destroyed. Call createSnow for a new one.');
    this.player.stop();
    clearTimeout(this.backupTimer);
    this.listen(false);
    this.events.clear();
    this.surface.destroy();
    // A call that is under way may yet allocate.
    this.calls.whenIdle(() => this.director.destroy());
    this.keeper.close();
  }

  async step(dt: number, times = 1): Promise<void> {
    const [seconds, count] = [checkDt(dt), checkTimes(times)];
    await this.calls.submit(async () => {
      this.director.stage.scene.emitters?.checkStep(seconds);
      await this.compileExtras(seconds);
      const timings: Timings = [];
      for (let done = 1; done <= count; done++) {
        timings.push(this.director.step(seconds));
        if (done % STEPS_PER_WAIT === 0) await this.waitForGpu(timings.splice(0));
      }
      return timings;
    });
  }

  async frame(dt: number): Promise<void> {
    const seconds = checkDt(dt);
    const started = performance.now();
    await this.calls.submit(async () => {
      this.director.stage.scene.emitters?.checkStep(seconds);
      this.player.loop.drawn();
      if (seconds > 0) await this.director.showFirstPicture();
      await this.compileExtras(seconds);
      if (!this.director.fitter.still) this.player.awaitStillness();
      await this.director.refit();
      this.player.loop.drawn();
      return [this.director.draw(seconds)];
    });
    this.player.frameMs = performance.now() - started;
    this.director.compileAhead();
  }

  capture(): Promise<ImageData> {
    const capture = (): Promise<ImageData> => this.director.capture();
    return this.calls.run(async () => {
      await this.compileExtras(0);
      return this.player.loop.playing ? this.resized(capture) : capture();
    });
  }

  async video(given: VideoOptions): Promise<Blob> {
    const { seconds, fps, size: asked, signal } = checkVideo(given);
    const filming = (): Promise<Blob> => {
      const shown = this.director.options.size;
      const size = asked ?? usualVideoSize(shown === 'auto' ? this.surface.naturalSize : shown);
      const report = (progress: LoadProgress): void => this.events.emit('progress', progress);
      return film({ size, fps, seconds, signal }, { shoot: (...shot) => this.shoot(...shot), report });
    };
    // Each frame recovers from a lost device by itself, so the film as a whole must not be tried again.
    const once = (): Promise<Blob> =>
      this.resized(filming).catch((error) => Promise.reject(asSnowError(error)));
    return cancellable(signal, (task) => this.calls.run(task), once);
  }

  async save(): Promise<Blob> {
    const document = await this.calls.run(() => this.document);
    const { saveScene } = await import('../core/files/saved-scene.ts');
    return saveScene(document).catch((error) => Promise.reject(asSnowError(error)));
  }

  readFlakes(): Promise<FlakeReading> {
    return this.read(({ stage }) => stage.scene.flakes.read());
  }

  readEmitter(index: number | string): Promise<ParticleReading> {
    return this.read(({ emitters }) => emitters.read(checkEmitterName(index)));
  }

  async readGround(points: readonly Vec2[]): Promise<GroundReading> {
    const checked = checkPoints(points);
    return this.read(({ ground }) => ground.read(checked));
  }

  press(press: Press): void {
    this.assertAlive();
    this.director.ground.press({ ...checkPress(press), roundness: 0 });
  }

  emit(index: number | string, burst: Burst = {}): void {
    this.assertAlive();
    this.director.emitters.emit(checkEmitterName(index), checkBurst(burst));
  }

  shake(strength = 1): void {
    this.assertAlive();
    this.director.stage.scene.shake(checkStrength(strength));
  }

  async load(slot: Slot, source: Source | readonly Source[] | null, hints: Hints = {}): Promise<void> {
    this.assertAlive();
    await this.changeWhenPrepared(this.loader.prepare(checkSlot(slot), source, checkHints(hints)));
  }

  on<Name extends keyof SnowEvents>(event: Name, listener: (value: SnowEvents[Name]) => void): () => void {
    return this.events.on(event, listener);
  }

  private assertAlive(): void {
    if (this.ended) throw this.ended;
  }

  private get document(): SceneDocument & { options: Options; loads: Load[] } {
    return { options: this.options, loads: this.loader.loads, start: this.director.stage.scene.start };
  }

  /** A change is queued only once its files are decoded, so that other calls need not wait for that. */
  private async changeWhenPrepared(prepared: Promise<Change>): Promise<void> {
    await this.change(await prepared.catch((error) => Promise.reject(asSnowError(error))));
  }

  private change(apply: Change): Promise<void> {
    return this.calls.run(async () => {
      const { autoplay } = this.director.options;
      const starting = !this.director.ready;
      this.director.fitter.still = false;
      await apply(this.director);
      this.assertAlive();
      const now = this.director.options;
      if (starting || now.autoplay !== autoplay) {
        if (now.autoplay) this.play();
        else this.pause();
      }
      this.listen(now.interactive);
      this.changed();
    });
  }

  /** Runs a task, and again if it lost its device. Whatever goes wrong comes out as a `SnowError`. */
  private async attempt<T>(task: () => T | Promise<T>): Promise<T> {
    if (this.keeper.loss !== undefined) await this.recover();
    try {
      this.assertAlive();
      const value = await task();
      this.assertAlive();
      return value;
    } catch (error) {
      const lostDevice = !this.ended && !(error instanceof SnowError) && (await this.keeper.isToBlame());
      if (lostDevice) return this.attempt(task);
      throw this.ended ?? asSnowError(error);
    }
  }

  /** One frame of a film. If it is tried again on a new device, time does not pass twice. */
  private shoot(size: Vec2, dt: number): Promise<ImageData> {
    const { time } = this.director.stage;
    return this.attempt(async () => {
      this.director.stage.scene.emitters?.checkStep(dt);
      await this.compileExtras(dt);
      return this.director.film(size, this.director.stage.time === time ? dt : 0);
    });
  }

  /** Waits for the deferred pipelines, so that a call's result never depends on timing. None is needed at time 0. */
  private async compileExtras(dt: number): Promise<void> {
    const { backlog, time } = this.director.stage;
    if (time + dt > 0) await backlog.compileExtras();
    this.assertAlive();
  }

  private async waitForGpu(timings: Timings): Promise<void> {
    clearTimeout(this.backupTimer);
    await Promise.all([this.keeper.link.device.queue.onSubmittedWorkDone().catch(() => {}), ...timings]);
    this.assertAlive();
    clearTimeout(this.backupTimer);
    if (!this.director.stage.scene.ground?.backup.owed) return;
    this.backupTimer = setTimeout(() => this.step(0).catch(() => {}), BACKUP_DELAY_MS);
  }

  /** Queues a readback, and reports it if its staging buffers do not fit in memory. */
  private read<T>(work: (director: Director) => Promise<T>): Promise<T> {
    const { director } = this;
    return this.calls.run(async () => {
      await director.stage.backlog.compileExtras();
      return director.stage.gpu.checked(() => work(director), ['The reading', 'Ask for less.']);
    });
  }

  /** For work that gives the stage another size. The loop does not draw until the stage has its own again. */
  private resized<T>(work: () => Promise<T>): Promise<T> {
    const refit = async (): Promise<void> => {
      if (!this.ended) await this.director.refit().catch((error) => this.fail(error));
    };
    return this.player.holdDuring(() => work().finally(refit));
  }

  /** Handles an error that nothing could catch beforehand, such as no memory for the canvas's own texture. */
  private refused(error: GPUError): void {
    const { governor } = this.director.fitter;
    const mayStepDown = error instanceof GPUOutOfMemoryError && this.director.options.quality === 'auto';
    if (mayStepDown && governor.rung > 0 && this.director.ready && !this.director.stale) {
      governor.retreatTo(governor.rung - 1);
      this.player.redraw();
    }
    this.fail(refusalOf(error));
  }

  /** Firefox refuses every shader of a lost device, and that loss has an event of its own. */
  private async refusedShader(error: unknown): Promise<void> {
    if (!(await this.keeper.isToBlame())) this.fail(error);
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
      redraw: () => this.player.invalidate(),
    });
  }

  private changed(): void {
    this.player.invalidate();
    this.events.emit('change', this.options);
  }

  private warn(message: string): void {
    if (this.events.isHeard('warning')) this.events.emit('warning', message);
    else console.warn(message);
  }

  private fail(error: unknown): void {
    // A frame that failed took no time, which is no sign of a fast GPU.
    this.director.fitter.governor.reset();
    if (!this.ended) this.events.emit('error', asSnowError(error));
  }

  private async recover(): Promise<void> {
    if (this.ended) return;
    try {
      await this.player.holdDuring(() => this.keeper.renew((link) => this.director.move(link)));
      this.events.emit('restored', undefined);
    } catch (error) {
      this.player.stop();
      this.ended ??= asSnowError(error);
      this.events.emit('error', this.ended);
    }
  }
}
