import { button, element } from '../core/dom.ts';
import { type Hints, type Slot, UP_AXES } from '../core/files/hints.ts';

const MODEL_SLOTS: Slot[] = ['vehicle', 'figurine', 'base'];

/** After a model is loaded, a small bar to stand it up and turn it, which leaves it in view. */
export function showStance(
  place: HTMLElement,
  slot: Slot,
  hints: Hints,
  reload: (hints: Hints) => void,
): void {
  if (!MODEL_SLOTS.includes(slot)) return;
  const focused = [...place.querySelectorAll('select, input')].indexOf(document.activeElement as Element);
  const up = element(
    'select',
    {},
    ...UP_AXES.map((axis) => element('option', { selected: axis === hints.up }, axis)),
  );
  const turn = element('input', {
    type: 'number',
    min: '-360',
    max: '360',
    step: '15',
    value: String(hints.turn ?? 0),
  });
  for (const control of [up, turn])
    control.onchange = () => reload({ ...hints, up: up.value as Hints['up'], turn: turn.valueAsNumber || 0 });
  place.replaceChildren(
    element('b', {}, slot),
    element('label', {}, 'up ', up),
    element('label', {}, 'turn ', turn, '°'),
    button('Done', () => place.replaceChildren()),
  );
  [up, turn][focused]?.focus();
}
