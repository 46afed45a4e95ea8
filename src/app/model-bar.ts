import { button, element } from '../core/dom.ts';
import { type Hints, type Slot, UP_AXES } from '../core/files/hints.ts';
import { add, direction, normalize, radians, scale, subtract, type Vec2 } from '../core/math.ts';
import type { Snow } from '../index.ts';

const MODEL_SLOTS: Slot[] = ['scenery', 'vehicle', 'figurine', 'base'];
/** Metres ahead of the camera, or of the car, at which scenery is first put. */
const AHEAD = 13;

/** A place on the ground that the camera shows. */
export function placeInView({ options: { camera }, stats: { vehicle } }: Snow): Vec2 {
  const [x, , z] = subtract(camera.target, camera.position);
  const place =
    vehicle && camera.mode !== 'free'
      ? add(vehicle.position, scale(direction(radians(vehicle.heading - 25)), AHEAD))
      : add(camera.position, scale(normalize([x, 0, z], [0, 0, -1]), AHEAD));
  return [Math.round(place[0]), Math.round(place[2])];
}

const selectOf = (choices: readonly string[], chosen?: string): HTMLSelectElement =>
  element(
    'select',
    {},
    ...choices.map((choice) => element('option', { selected: choice === chosen }, choice)),
  );

const numberOf = (value: number | undefined, step = 'any'): HTMLInputElement =>
  element('input', { type: 'number', step, value: String(value ?? ''), placeholder: 'own' });

/** After a model is loaded, a small bar to say what it is, stand it up, turn it and place it, which leaves it in view. */
export function showModelBar(
  place: HTMLElement,
  slot: Slot,
  hints: Hints,
  reload: (slot: Slot, hints: Hints) => void,
): void {
  if (!MODEL_SLOTS.includes(slot)) return;
  const focused = [...place.querySelectorAll('select, input')].indexOf(document.activeElement as Element);
  const controls = {
    as: selectOf(MODEL_SLOTS, slot),
    up: selectOf(UP_AXES, hints.up),
    turn: numberOf(hints.turn ?? 0, '15'),
    size: numberOf(hints.size),
    x: numberOf(hints.position?.[0]),
    z: numberOf(hints.position?.at(-1)),
  };
  const changed = (): void => {
    const { as, up, turn, size, x, z } = controls;
    const stance = { file: hints.file, up: up.value as Hints['up'], turn: turn.valueAsNumber || 0 };
    const standing = {
      size: size.valueAsNumber || undefined,
      position: [x.valueAsNumber || 0, z.valueAsNumber || 0] as const,
    };
    reload(as.value as Slot, slot === 'scenery' && as.value === slot ? { ...stance, ...standing } : stance);
  };
  const shown = Object.entries(controls).slice(0, slot === 'scenery' ? undefined : 3);
  const units: Record<string, string> = { turn: '°', size: ' m', x: ' m', z: ' m' };
  for (const [, control] of shown) control.onchange = changed;
  place.replaceChildren(
    ...shown.map(([name, control]) => element('label', {}, `${name} `, control, units[name] ?? '')),
    button('Done', () => place.replaceChildren()),
  );
  shown[focused]?.[1].focus();
}
