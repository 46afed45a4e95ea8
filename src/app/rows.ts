// One option as tweakpane bindings.
import type { BindingParams, FolderApi } from 'tweakpane';
import type { Control, Field, Range } from '../core/options/fields.ts';
import { isTree } from '../core/options/merge.ts';
import { valueAt } from '../core/options/resolve.ts';

/** Shows a value; `hidden` takes the row out of the pane, and `wasRefused` clears what has been typed. */
export type ShowRow = (value: unknown, hidden: boolean, wasRefused?: boolean) => void;

/** `isOpen` is true while a slider is still held. */
export type OnChange = (value: unknown, isOpen?: boolean) => void;

type Binding = ReturnType<FolderApi['addBinding']>;

const AXES = ['x', 'y', 'z'];
/** Significant digits: of a number that is shown, and of a fraction that a slider gives. */
const SHOWN_DIGITS = 7;
const SLIDER_DIGITS = 3;

const fieldsOf = ({ element }: Binding): HTMLInputElement[] => [...element.querySelectorAll('input')];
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

/** A slider's numbers, without their long tails. What is 10 or more keeps a tenth, and what has not changed stays. */
function tidied(value: unknown, before: unknown): unknown {
  if (Array.isArray(value))
    return value.map((part, at) => tidied(part, (before as unknown[] | undefined)?.[at]));
  if (isTree(value)) {
    const parts = Object.entries(value).map(([name, part]) => [
      name,
      tidied(part, valueAt(before as object, name)),
    ]);
    return Object.fromEntries(parts);
  }
  if (typeof value !== 'number' || value === before) return value;
  return Number(Math.abs(value) < 10 ? value.toPrecision(SLIDER_DIGITS) : value.toFixed(1));
}

/** Tweakpane would cut a typed number down to the slider's range, so it goes past Tweakpane, to the option's own check. */
function takeTypedNumbers(binding: Binding, onNumber: (value: number, axis: number) => void): void {
  const inputs = fieldsOf(binding);
  const onTyped = (event: Event): void => {
    const input = event.target as HTMLInputElement;
    const value = Number(input.value.trim() || Number.NaN);
    if (!Number.isFinite(value)) return;
    event.stopPropagation();
    onNumber(value, inputs.indexOf(input));
  };
  binding.element.addEventListener('change', onTyped, true);
}

export function addRow(parent: FolderApi, label: string, field: Field, onChange: OnChange): ShowRow {
  const { control, manual, unit, description } = field;
  const model = toModel(manual ?? field.default, control);
  const automatic = { on: false };
  let shown: unknown;

  const bind = (owner: Record<string, unknown>, name: string, params: BindingParams): Binding => {
    const binding = parent.addBinding(owner, name, params);
    binding.on('change', ({ last }) =>
      onChange(automatic.on ? 'auto' : tidied(fromModel(model, control), shown), !last),
    );
    if (owner === model && ['number', 'vector', 'box'].includes(control.kind)) {
      takeTypedNumbers(binding, (value, axis) => {
        const part =
          control.kind === 'number' ? value : { ...(model[name] as object), [AXES[axis] as string]: value };
        onChange(fromModel({ ...model, [name]: part }, control));
      });
    }
    binding.element.title = unit ? `${description} (${unit})` : description;
    for (const input of binding.element.querySelectorAll('input, select, button'))
      input.ariaLabel = binding.label ?? label;
    // The arrow keys step the number beside it, and that has a name.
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
      slider = needed;
      inputs = inputs.map((input) => {
        const index = parent.children.indexOf(input);
        const focused = fieldsOf(input).indexOf(document.activeElement as HTMLInputElement);
        input.dispose();
        const wider = bindPart(input.key, slider, index);
        fieldsOf(wider)[focused]?.focus();
        return wider;
      });
    }
    for (const input of inputs) {
      input.hidden = hidden || automatic.on;
      input.refresh();
      // Text that was refused gives way to the value, which Tweakpane takes to be unchanged.
      if (wasRefused)
        input.controller.value.setRawValue(input.controller.value.rawValue, { forceEmit: true, last: true });
    }
    if (!toggle) return;
    toggle.hidden = hidden;
    toggle.refresh();
  };
}
