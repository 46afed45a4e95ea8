import { OutOfMemory } from '../core/error.ts';
import type { Files } from '../core/files/forms.ts';
import type { Vec2 } from '../core/math.ts';
import type { Options } from '../core/options/schema.ts';
import { type Detail, type Settings, sameSettings } from '../core/settings.ts';
import { Governor } from './governor.ts';
import { type Circumstances, LADDER, type Machine, settingsFor } from './quality.ts';
import type { Stage } from './stage.ts';
import type { Surface } from './surface.ts';

/** Gives a stage the best settings that its options, its canvas, the frame rate and the GPU's memory allow. */
export class Fitter {
  governor: Governor;
  /** False until the loop first runs. Until then there is no frame rate, so `auto` draws every pixel. */
  adapting = false;
  /** True while the picture has not changed for a moment. A software adapter then draws it at full size. */
  still = false;
  /** A size of the canvas that did not fit in memory. */
  private refusedSize: Vec2 | undefined;
  /** The last size that did fit, which is drawn in its place. */
  private fittedSize: Vec2 | undefined;
  private refusedSettings: Settings | undefined;
  /** Set once the GPU has refused a shader of another shading. */
  private keptShading: Detail['shading'] | undefined;

  constructor(
    private machine: Machine,
    private readonly surface: Surface,
  ) {
    this.governor = new Governor(machine);
  }

  use(machine: Machine): void {
    if (machine !== this.machine) this.governor = new Governor(machine);
    this.machine = machine;
    this.keptShading = undefined;
  }

  settingsFor(options: Options, files: Files, fullSize?: boolean): Settings {
    const circumstances = this.circumstances(options, files);
    return settingsFor(options, { ...circumstances, fullSize: fullSize ?? circumstances.fullSize });
  }

  /** With automatic quality, it steps down until the settings fit. If none do, nothing changes. */
  async fit(stage: Stage, options: Options, files: Files): Promise<void> {
    if (stage.isFitted && options.quality === 'auto') await this.prepareRung(stage);
    const wanted = this.circumstances(options, files);
    try {
      await stage.fit(settingsFor(options, wanted));
    } catch (error) {
      const mayStepDown = error instanceof OutOfMemory && options.quality === 'auto';
      if (!mayStepDown || !(await this.stepDown(stage, options, wanted))) throw error;
    }
    this.fittedSize = wanted.naturalSize;
    this.governor.reset();
  }

  /** True if the canvas or the rung has changed, and `refit` is due. Until then frames keep their size. */
  isStale({ settings }: Stage): boolean {
    const wanted = this.settingsFor(settings.options, settings.files);
    return !sameSettings(wanted, settings) && !sameSettings(wanted, this.refusedSettings);
  }

  /** Compiles for the rung that is wanted. If the GPU refuses that, the stage keeps its shading on every rung. */
  async prepareRung({ settings, backlog }: Stage): Promise<void> {
    const { options, files, detail } = settings;
    if (options.quality !== 'auto') return;
    const compiled = await backlog.tryFor(this.settingsFor(options, files));
    if (!compiled) this.keptShading = detail.shading;
  }

  /** Brings a stale stage up to date. Settings that fail are not tried again. */
  async refit(stage: Stage): Promise<void> {
    if (!this.isStale(stage)) return;
    const { options, files } = stage.settings;
    const { naturalSize } = this.surface;
    try {
      await this.fit(stage, options, files);
    } catch (error) {
      this.refusedSize = naturalSize;
      this.refusedSettings = this.settingsFor(options, files);
      throw error;
    }
  }

  /** Tries ever lower rungs. False if none fits in memory. */
  private async stepDown(stage: Stage, options: Options, wanted: Circumstances): Promise<boolean> {
    // If a picture of full size was refused, the same rung may still fit at its own size.
    const highest = wanted.fullSize ? wanted.rung : wanted.rung - 1;
    for (let rung = highest; rung >= 0; rung--) {
      try {
        await stage.fit(settingsFor(options, { ...wanted, rung, fullSize: false, isShortOfMemory: true }));
        this.governor.retreatTo(rung);
        return true;
      } catch (error) {
        if (!(error instanceof OutOfMemory)) throw error;
      }
    }
    return false;
  }

  private circumstances({ quality, autoplay, size }: Options, files: Files): Circumstances {
    const { machine, governor, surface } = this;
    const playing = this.adapting || autoplay;
    const isShortOfMemory = governor.ceiling < LADDER.length - 1 || (machine === 'phone' && size === 'auto');
    const isSizeRefused = String(surface.naturalSize) === String(this.refusedSize);
    const naturalSize = isSizeRefused && this.fittedSize ? this.fittedSize : surface.naturalSize;
    const hasTimeToSpare = !playing || (this.still && machine === 'software');
    return {
      rung: governor.rung,
      naturalSize,
      machine,
      playing,
      fullSize: quality === 'auto' && hasTimeToSpare && !isShortOfMemory,
      isShortOfMemory,
      keptShading: quality === 'auto' ? this.keptShading : undefined,
      files,
    };
  }
}
