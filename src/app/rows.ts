// One option as tweakpane bindings.
import type { BindingParams, FolderApi } from 'tweakpane';
import type { Control, Field, Range } from '../core/options/fields.ts';

/** Shows a value; `hidden` takes the row out of the pane. */
export type ShowRow = (value: unknown, hidden: boolean) => void;

type Binding = ReturnType<FolderApi['addBinding']>;

const AXES = ['x', 'y', 'z'];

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
  if (control.kind === 'colors') return { view: 'text' };
  if (control.kind === 'color' || control.kind === 'toggle') return {};
  if (control.kind === 'choice')
    return { options: Object.fromEntries(control.choices.map((name) => [name, name])) };
  const format = (value: number): string =>
    String(Number.isInteger(value) ? value : Number(value.toPrecision(3)));
  return control.kind === 'number' ? { min, max, step: control.step, format } : { min, max, format };
}

export function addRow(
  parent: FolderApi,
  label: string,
  field: Field,
  onChange: (value: unknown) => void,
): ShowRow {
  const { control, manual, unit, description } = field;
  const model = toModel(manual ?? field.default, control);
  const automatic = { on: false };

  const bind = (owner: Record<string, unknown>, name: string, params: BindingParams): Binding => {
    const binding = parent.addBinding(owner, name, params);
    binding.on('change', () => onChange(automatic.on ? 'auto' : fromModel(model, control)));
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

  return (value, hidden) => {
    automatic.on = toggle !== undefined && value === 'auto';
    if (!automatic.on) Object.assign(model, toModel(value, control));
    const needed = sliderFor(control, value);
    if (slider && needed && (needed[0] < slider[0] || needed[1] > slider[1])) {
      slider = needed;
      inputs = inputs.map((input) => {
        const index = parent.children.indexOf(input);
        input.dispose();
        return bindPart(input.key, slider, index);
      });
    }
    for (const input of inputs) {
      input.hidden = hidden || automatic.on;
      input.refresh();
    }
    if (!toggle) return;
    toggle.hidden = hidden;
    toggle.refresh();
  };
}
