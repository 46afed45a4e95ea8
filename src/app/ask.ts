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

/**
 * Asks how to read a file that a decoder found ambiguous: for one of its choices or, if it has none, for a width in
 * metres. Resolves to the hint to decode with, or to undefined if the user cancels.
 */
export async function ask({ message, hint, choices }: Ambiguous): Promise<Hints | undefined> {
  const hasChoices = choices.length > 0;
  // The end of the error's message tells a programmer which hint to give. The form takes its place.
  const doubt = message.replace(/ Give the hint.*/s, '');
  const question = `${doubt} ${hasChoices ? 'Which is it?' : 'How many metres wide is it?'}`;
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
    ...(hasChoices ? answers : [metres, element('button', { value: 'size' }, 'Load')]),
    element('button', { value: '', formNoValidate: true }, 'Cancel'),
  );
  if (!answer) return undefined;
  return { [hint]: hasChoices ? answer : metres.valueAsNumber };
}
