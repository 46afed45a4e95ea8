import { element, showForm } from '../core/dom.ts';
import { Ambiguous } from '../core/error.ts';
import type { Hints, Slot } from '../core/files/hints.ts';
import type { Options, Snow } from '../index.ts';
import { SCENES, withDefaults } from '../scenes/common/catalog.ts';
import { guessSlot } from './guess.ts';
import { placeInView, showModelBar } from './model-bar.ts';
import type { Notices } from './notices.ts';

const LABELS: Record<string, string> = {
  grey: 'Brightness',
  terrarium: 'Terrarium',
  'terrain-rgb': 'Terrain-RGB',
};

/** Asks for the hint that settles a doubt. Resolves to nothing if the user cancels. */
async function ask({ message, hint, choices }: Ambiguous): Promise<Hints | undefined> {
  const question = `${message.replace(/ Give the hint.*/s, '')} ${choices.length > 0 ? 'Which is it?' : 'How many metres wide is it?'}`;
  const metres = element('input', {
    type: 'number',
    value: '1000',
    min: '1',
    step: 'any',
    required: true,
    ariaLabel: 'metres',
  });
  const answers = choices.map((value) => element('button', { value }, LABELS[value] ?? value));
  const answer = await showForm(
    question,
    element('p', {}, question),
    ...(choices.length > 0 ? answers : [metres, element('button', { value: 'size' }, 'Load')]),
    element('button', { value: '', formNoValidate: true }, 'Cancel'),
  );
  return answer ? { [hint]: choices.length > 0 ? answer : metres.valueAsNumber } : undefined;
}

/** Loads the user's files, and goes to a scene that shows them. */
export class FileOpener {
  /** The arguments of each `load` that still holds, with names for the files. The surface has one for each map. */
  readonly loaded = new Map<string, [Slot, string[], Hints]>();

  constructor(
    private readonly snow: Snow,
    private readonly notices: Notices,
  ) {
    snow.on('progress', ({ name, share, secondsLeft }) => {
      if (secondsLeft === undefined) notices.status(`Loading ${name}… ${Math.floor(100 * share)}%`);
    });
  }

  /** `leaving` is the slot that they were in before. */
  async open(files: File[], chosen?: Slot, hints: Hints = {}, leaving?: Slot): Promise<void> {
    const { snow, notices } = this;
    try {
      const slot = chosen ?? (await guessSlot(files, snow.options.scene));
      const all = slot === 'scenery' ? { position: placeInView(snow), ...hints } : hints;
      await this.load(slot, files, all).finally(() => notices.status(''));
      if (slot !== 'scene') this.loaded.set(all.map ?? slot, [slot, files.map(({ name }) => name), all]);
      if (leaving && leaving !== slot && this.loaded.delete(leaving)) await snow.load(leaving, null);
      showModelBar(notices.tools, slot, all, (next, changed) => this.open(files, next, changed, slot));
    } catch (error) {
      if (!(error instanceof Ambiguous)) return notices.report(error);
      const answer = await ask(error);
      if (answer) await this.open(files, chosen, { ...hints, ...answer }, leaving);
    }
  }

  /** Empties every slot, and keeps the options. */
  async forget(): Promise<void> {
    for (const [slot] of this.loaded.values()) await this.snow.load(slot, null).catch(this.notices.report);
    this.loaded.clear();
    this.notices.tools.replaceChildren();
  }

  private async load(slot: Slot, files: File[], hints: Hints): Promise<void> {
    const { snow } = this;
    const { scene, emitters } = snow.options;
    const shows = (name: Options['scene']): boolean =>
      slot === 'sprite' && !emitters.some(({ sprite }) => sprite === 'loaded')
        ? name === 'postcard'
        : SCENES[name].slots.includes(slot);
    await snow.load(slot, files, hints);
    const suited = [scene, ...(Object.keys(SCENES) as Options['scene'][])].find(shows);
    if (suited && suited !== scene) await snow.set({ scene: suited });
    // From inside the globe or the car, or with no car, a new model could not be seen.
    const { globe, vehicle, camera } = snow.options;
    if (slot === 'base' && ['inside', 'close'].includes(globe.view))
      await snow.set({ globe: { view: 'front' } });
    if (slot === 'vehicle' && (!vehicle.enabled || camera.mode !== 'orbit'))
      await snow.set({ vehicle: { enabled: true }, camera: withDefaults({ scene: 'field' }).camera });
  }
}
