import { element } from '../core/dom.ts';
import { AmbiguousEncoding, messageOf } from '../core/error.ts';
import type { Hints, Slot } from '../core/files/hints.ts';
import { IMAGE_KINDS, kindOf, MODEL_KINDS, TELLING_BYTES } from '../core/files/kind.ts';
import type { Options, Snow } from '../index.ts';
import { SCENES } from '../scenes/common/catalog.ts';
import type { Notices } from './notices.ts';

const ENCODINGS: Record<Required<Hints>['encoding'], string> = {
  grey: 'Brightness',
  terrarium: 'Terrarium',
  'terrain-rgb': 'Terrain-RGB',
};

/** Resolves to nothing if the user cancels. */
function ask<Answer extends string>(
  question: string,
  answers: Record<Answer, string>,
): Promise<Answer | undefined> {
  const choices = Object.entries<string>({ ...answers, '': 'Cancel' }).map(([value, label]) =>
    element('button', { value }, label),
  );
  const form = element('form', { method: 'dialog' }, element('p', {}, question), ...choices);
  const dialog = element('dialog', { ariaLabel: question }, form);
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      dialog.remove();
      resolve((dialog.returnValue || undefined) as Answer | undefined);
    };
  });
}

/** Where files that were dropped on no slot most likely belong, by their content and the scene. */
async function guessSlot(files: File[], scene: Options['scene']): Promise<Slot> {
  const kinds = await Promise.all(
    files.map(async (file) => kindOf(new Uint8Array(await file.slice(0, TELLING_BYTES).arrayBuffer()))),
  );
  if (kinds.some((kind) => MODEL_KINDS.includes(kind))) return scene === 'field' ? 'vehicle' : 'figurine';
  if (kinds.includes('json')) return 'scene';
  if (kinds.includes('radiance') || files.length === 6) return 'sky';
  if (kinds.includes('svg')) return 'sprite';
  if (scene === 'globe' && IMAGE_KINDS.includes(kinds[0])) return 'sky';
  return scene === 'postcard' ? 'backdrop' : 'heightmap';
}

/** Loads the user's files, and goes to a scene that shows them. */
export class Opener {
  readonly loaded = new Set<Slot>();

  constructor(
    private readonly snow: Snow,
    private readonly notices: Notices,
  ) {
    snow.on('progress', ({ name, share }) => notices.status(`Loading ${name}… ${Math.floor(100 * share)}%`));
  }

  async open(files: File[], chosen?: Slot, hints: Hints = {}): Promise<void> {
    const { snow, notices } = this;
    try {
      const slot = chosen ?? (await guessSlot(files, snow.options.scene));
      await this.load(slot, files, hints).finally(() => notices.status(''));
      this.loaded.add(slot);
    } catch (error) {
      if (!(error instanceof AmbiguousEncoding)) return notices.problem(messageOf(error));
      const encoding = await ask(`How does ${files[0]?.name} store its heights?`, ENCODINGS);
      if (encoding) await this.open(files, 'heightmap', { encoding });
    }
  }

  /** Empties every slot, and keeps the options. */
  async forget(): Promise<void> {
    for (const slot of this.loaded) {
      if (slot !== 'scene')
        await this.snow.load(slot, null).catch((error) => this.notices.problem(messageOf(error)));
    }
    this.loaded.clear();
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
  }
}
