import { element, showForm } from '../core/dom.ts';
import type { Ambiguous } from '../core/error.ts';
import type { Hints } from '../core/files/hints.ts';

const LABELS: Record<string, string> = {
  metres: 'Metres',
  feet: 'Feet',
  grey: 'Brightness',
  terrarium: 'Terrarium',
  'terrain-rgb': 'Terrain-RGB',
};

/** Asks for the hint that settles a doubt. Resolves to nothing if the user cancels. */
export async function ask({ message, hint, choices }: Ambiguous): Promise<Hints | undefined> {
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
