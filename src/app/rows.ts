// One option as tweakpane bindings.
import type { BindingParams, FolderApi } from 'tweakpane';
import type { Control, Field, Range } from '../core/options/fields.ts';
import { isTree } from '../core/options/merge.ts';
import { valueAt } from '../core/options/resolve.ts';

/** Shows a value; `hidden` takes the row out of the pane, and `wasRefused` clears what has been typed. */
export type ShowRow = (value: unknown, hidden: boolean, wasRefused?: boolean) => void;

/** `isDragging` is true until a slider is released. */
export type OnChange = (value: unknown, isDragging?: boolean) => void;

type Binding = ReturnType<FolderApi['addBinding']>;

const AXES = ['x', 'y', 'z'];
/** Significant digits of a number in a text field. */
const SHOWN_DIGITS = 7;
/** Significant digits that are kept of a value under 10 from a slider. */
const SLIDER_DIGITS = 3;

const inputElementsOf = ({ element }: Binding): HTMLInputElement[] => [...element.querySelectorAll('input')];
const isList = (value: unknown): value is number[] => Array.isArray(value);
const toPoint = (list: number[]): object => Object.fromEntries(list.map((part, axis) => [AXES[axis], part]));

/** Tweakpane binds the properties of an object, and wants vectors as { x, y, z }. */
function toModel(value: unknown, control: Control): Record<string, unknown> {
  if (control.kind === 'colors') return { value: (value as string[]).join(' ') };
  const parts = Object.entries(control.kind === 'box' ? (value as object) : { value });
  return Object.fromEntries(parts.map(([name, part]) => [name, isList(part) ? toPoint(part) : part]));
}

function fromModel(model: Record<string, unknown>, control: Control): unknown {
  if (control.kind === 'colors') return String(model.value).match(/[^\s,]+/g) ?? [];
  const parts = Object.entries(model).map(([name, part]) => [
    name,
    typeof part === 'object' ? Object.values(part as object) : part,
  ]);
  const value = Object.fromEntries(parts);
  return control.kind === 'box' ? value : value.value;
}

/** The slider's range, widened to hold a value: tweakpane would show one outside it as the nearer end. */
function sliderFor(control: Control, value: unknown): Range | undefined {
  if (!('slider' in control) || !control.slider) return undefined;
  const ends = [control.slider, value].flat().filter((end) => typeof end === 'number');
  return [Math.min(...ends), Math.max(...ends)];
}

function paramsOf(control: Control, [min, max]: Partial<Range> = []): BindingParams {
  if (control.kind === 'colors' || control.kind === 'text') return { view: 'text' };
  if (control.kind === 'color' || control.kind === 'toggle') return {};
  if (control.kind === 'choice')
    return { options: Object.fromEntries(control.choices.map((name) => [name, name])) };
  const format = (value: number): string =>
    String(Number.isInteger(value) ? value : Number(value.toPrecision(SHOWN_DIGITS)));
  return control.kind === 'number' ? { min, max, step: control.step, format } : { min, max, format };
}

/**
 * Rounds the numbers that a slider has changed: to `SLIDER_DIGITS`, or from 10 up to one decimal. The others
 * stay exact.
 */
function roundChanged(value: unknown, before: unknown): unknown {
  if (Array.isArray(value))
    return value.map((part, at) => roundChanged(part, (before as unknown[] | undefined)?.[at]));
  if (isTree(value)) {
    const parts = Object.entries(value).map(([name, part]) => [
      name,
      roundChanged(part, valueAt(before as object, name)),
    ]);
    return Object.fromEntries(parts);
  }
  if (typeof value !== 'number' || value === before) return value;
  return Number(Math.abs(value) < 10 ? value.toPrecision(SLIDER_DIGITS) : value.toFixed(1));
}

/**
 * Tweakpane would clamp a typed number to the slider's range. This intercepts it, and leaves it to the
 * option's own check.
 */
function interceptTypedNumbers(binding: Binding, onNumber: (value: number, axis: number) => void): void {
  const inputs = inputElementsOf(binding);
  const onTyped = (event: Event): void => {
    const input = event.target as HTMLInputElement;
    const value = Number(input.value.trim() || Number.NaN);
    if (!Number.isFinite(value)) return;
    event.stopPropagation();
    onNumber(value, inputs.indexOf(input));
  };
  binding.element.addEventListener('change', onTyped, true);
}

/** Adds the controls for one option. An option that may be 'auto' also gets a check box for that. */
export function addRow(parent: FolderApi, label: string, field: Field, onChange: OnChange): ShowRow {
  const { control, manual, unit, description } = field;
  const model = toModel(manual ?? field.default, control);
  const automatic = { on: false };
  let shown: unknown;

  const bind = (owner: Record<string, unknown>, name: string, params: BindingParams): Binding => {
    const binding = parent.addBinding(owner, name, params);
    binding.on('change', ({ last }) =>
      onChange(automatic.on ? 'auto' : roundChanged(fromModel(model, control), shown), !last),
    );
    if (owner === model && ['number', 'vector', 'box'].includes(control.kind)) {
      interceptTypedNumbers(binding, (value, axis) => {
        const part =
          control.kind === 'number' ? value : { ...(model[name] as object), [AXES[axis] as string]: value };
        onChange(fromModel({ ...model, [name]: part }, control));
      });
    }
    binding.element.title = unit ? `${description} (${unit})` : description;
    for (const input of binding.element.querySelectorAll('input, select, button'))
      input.ariaLabel = binding.label ?? label;
    // A slider's track has no accessible name, so Tab skips it. The arrow keys work in the number field beside it.
    for (const track of binding.element.querySelectorAll<HTMLElement>('div[tabindex]')) track.tabIndex = -1;
    return binding;
  };
  const bindPart = (name: string, slider: Range | undefined, index?: number): Binding =>
    bind(model, name, { label: name === 'value' ? label : name, index, ...paramsOf(control, slider) });

  const toggle = manual === undefined ? undefined : bind(automatic, 'on', { label: `auto ${label}` });
  let slider = sliderFor(control, undefined);
  let inputs = Object.keys(model).map((name) => bindPart(name, slider));

  return (value, hidden, wasRefused) => {
    shown = value;
    automatic.on = toggle !== undefined && value === 'auto';
    if (!automatic.on) Object.assign(model, toModel(value, control));
    const needed = sliderFor(control, value);
    if (slider && needed && (needed[0] < slider[0] || needed[1] > slider[1])) {
      // The range is given when a binding is made, so a value outside it needs new bindings.
      slider = needed;
      inputs = inputs.map((input) => {
        const index = parent.children.indexOf(input);
        const focused = inputElementsOf(input).indexOf(document.activeElement as HTMLInputElement);
        input.dispose();
        const wider = bindPart(input.key, slider, index);
        inputElementsOf(wider)[focused]?.focus();
        return wider;
      });
    }
    for (const input of inputs) {
      input.hidden = hidden || automatic.on;
      input.refresh();
      // After a refusal the value is unchanged, so Tweakpane would leave the typed text. A forced event replaces it.
      if (wasRefused)
        input.controller.value.setRawValue(input.controller.value.rawValue, { forceEmit: true, last: true });
    }
    if (!toggle) return;
    toggle.hidden = hidden;
    toggle.refresh();
  };
}
