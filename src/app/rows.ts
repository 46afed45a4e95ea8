// One option as tweakpane bindings.
import type { BindingParams, FolderApi } from 'tweakpane';
import type { Control, Field } from '../core/options/fields.ts';

/** Shows a value; `hidden` takes the row out of the pane. */
export type ShowRow = (value: unknown, hidden: boolean) => void;

const AXES = ['x', 'y', 'z'];

const isList = (value: unknown): value is number[] => Array.isArray(value);
const toPoint = (list: number[]): object => Object.fromEntries(list.map((part, axis) => [AXES[axis], part]));

/** Tweakpane binds the properties of an object, and wants vectors as { x, y, z }. */
function toModel(value: unknown, control: Control): Record<string, unknown> {
  const parts = Object.entries(control.kind === 'box' ? (value as object) : { value });
  return Object.fromEntries(parts.map(([name, part]) => [name, isList(part) ? toPoint(part) : part]));
}

function fromModel(model: Record<string, unknown>, control: Control): unknown {
  const parts = Object.entries(model).map(([name, part]) => [
    name,
    typeof part === 'object' ? Object.values(part as object) : part,
  ]);
  const value = Object.fromEntries(parts);
  return control.kind === 'box' ? value : value.value;
}

function paramsOf(control: Control): BindingParams {
  if (control.kind === 'choice')
    return { options: Object.fromEntries(control.choices.map((name) => [name, name])) };
  if (control.kind !== 'number' && control.kind !== 'vector') return {};
  const [min, max] = control.slider ?? [];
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
  const changed = (): void => onChange(automatic.on ? 'auto' : fromModel(model, control));

  const toggle =
    manual === undefined ? undefined : parent.addBinding(automatic, 'on', { label: `auto ${label}` });
  const inputs = Object.keys(model).map((name) =>
    parent.addBinding(model, name, { label: name === 'value' ? label : name, ...paramsOf(control) }),
  );
  for (const binding of toggle ? [toggle, ...inputs] : inputs) {
    binding.on('change', changed);
    binding.element.title = unit ? `${description} (${unit})` : description;
    for (const input of binding.element.querySelectorAll('input, select, button'))
      input.ariaLabel = binding.label ?? label;
  }

  return (value, hidden) => {
    automatic.on = value === 'auto';
    if (!automatic.on) Object.assign(model, toModel(value, control));
    for (const input of inputs) {
      input.hidden = hidden || automatic.on;
      input.refresh();
    }
    if (!toggle) return;
    toggle.hidden = hidden;
    toggle.refresh();
  };
}
