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
  /** False until the loop first runs: before then `auto` has no frame rate to trade resolution for. */
  adapting = false;
  /** True while the picture has stood unchanged for a moment. Without a GPU, that is the time to draw all of it. */
  still = false;
  /** A size of the canvas that did not fit, and the last that did, which stands in for it. */
  private sizes: Partial<Record<'refused' | 'fitted', Vec2>> = {};
  private refused: Settings | undefined;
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
      const yields = error instanceof OutOfMemory && options.quality === 'auto';
      if (!yields || !(await this.stepDown(stage, options, wanted))) throw error;
    }
    this.sizes.fitted = wanted.naturalSize;
    this.governor.reset();
  }

  /** True if the canvas or the rung has changed, and `refit` is due. Until then frames keep their size. */
  isStale({ settings }: Stage): boolean {
    const wanted = this.settingsFor(settings.options, settings.files);
    return !sameSettings(wanted, settings) && !sameSettings(wanted, this.refused);
  }

  /** Compiles for the rung that is wanted. If the GPU refuses that, the stage keeps its shading on every rung. */
  async prepareRung({ settings, backlog }: Stage): Promise<void> {
    const { options, files, detail } = settings;
    if (options.quality !== 'auto') return;
    const compiled = await backlog.tryFor(this.settingsFor(options, files));
    if (!compiled) this.keptShading = detail.shading;
  }

  /** Follows such a change. One that fails is not tried again. */
  async refit(stage: Stage): Promise<void> {
    if (!this.isStale(stage)) return;
    const { options, files } = stage.settings;
    const { naturalSize } = this.surface;
    try {
      await this.fit(stage, options, files);
    } catch (error) {
      this.sizes.refused = naturalSize;
      this.refused = this.settingsFor(options, files);
      throw error;
    }
  }

  private async stepDown(stage: Stage, options: Options, wanted: Circumstances): Promise<boolean> {
    for (let rung = wanted.rung - Number(!wanted.fullSize); rung >= 0; rung--) {
      try {
        await stage.fit(settingsFor(options, { ...wanted, rung, fullSize: false, cramped: true }));
        this.governor.retreatTo(rung);
        return true;
      } catch (error) {
        if (!(error instanceof OutOfMemory)) throw error;
      }
    }
    return false;
  }

  private circumstances({ quality, autoplay, size }: Options, files: Files): Circumstances {
    const { machine, governor, sizes, surface } = this;
    const playing = this.adapting || autoplay;
    const cramped = governor.ceiling < LADDER.length - 1 || (machine === 'phone' && size === 'auto');
    const refused = String(surface.naturalSize) === String(sizes.refused);
    return {
      rung: governor.rung,
      naturalSize: (refused && sizes.fitted) || surface.naturalSize,
      machine,
      playing,
      fullSize: quality === 'auto' && (!playing || (this.still && machine === 'software')) && !cramped,
      cramped,
      keptShading: quality === 'auto' ? this.keptShading : undefined,
      files,
    };
  }
}
