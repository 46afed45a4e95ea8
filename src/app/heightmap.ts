import { element } from '../core/dom.ts';
import { AmbiguousEncoding, messageOf } from '../core/error.ts';
import type { HeightEncoding } from '../core/files/heightmap.ts';
import type { Snow } from '../index.ts';
import type { Notices } from './notices.ts';

const ENCODINGS: Record<HeightEncoding, string> = {
  grey: 'Brightness',
  terrarium: 'Terrarium',
  'terrain-rgb': 'Terrain-RGB',
};

/** Resolves to nothing if the user cancels. */
function askEncoding(fileName: string): Promise<HeightEncoding | undefined> {
  const question = `How does ${fileName} store its heights?`;
  const choices = Object.entries({ ...ENCODINGS, '': 'Cancel' }).map(([value, label]) =>
    element('button', { value }, label),
  );
  const form = element('form', { method: 'dialog' }, element('p', {}, question), ...choices);
  const dialog = element('dialog', { ariaLabel: question }, form);
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      dialog.remove();
      resolve((dialog.returnValue || undefined) as HeightEncoding | undefined);
    };
  });
}

/** Loads a user's heightmap, asking for its encoding if that is unclear. True if the land changed. */
export async function loadHeightmap(
  snow: Snow,
  file: File,
  notices: Notices,
  encoding?: HeightEncoding,
): Promise<boolean> {
  notices.status(`Loading ${file.name}…`);
  try {
    await snow.load('heightmap', file, { encoding });
    notices.status('');
    return true;
  } catch (error) {
    notices.status('');
    if (error instanceof AmbiguousEncoding) {
      const answer = await askEncoding(file.name);
      return answer !== undefined && loadHeightmap(snow, file, notices, answer);
    }
    notices.problem(messageOf(error));
    return false;
  }
}
