// A list option as a folder of items, which can be added and removed.
import type { FolderApi } from 'tweakpane';
import type { Field } from '../core/options/fields.ts';
import { listFields, valueAt } from '../core/options/resolve.ts';
import { addRow, type OnChange, type ShowRow } from './rows.ts';

interface Item {
  folder: FolderApi;
  show(value: object, wasRefused?: boolean): void;
}

export function addList(
  parent: FolderApi,
  label: string,
  { control, description }: Field,
  onChange: OnChange,
): ShowRow {
  if (control.kind !== 'list') throw new Error(`${label} is not a list.`);
  const { noun, item: group, most } = control;
  const container = parent.addFolder({ title: label, expanded: false });
  container.element.title = description;
  const addButton = container
    .addButton({ title: `add ${noun}` })
    .on('click', () => onChange([...values, {}]));
  const items: Item[] = [];
  let values: object[] = [];

  const addItem = (index: number): Item => {
    const folder = container.addFolder({ title: `${noun} ${index + 1}`, index, expanded: false });
    const rows = listFields(group).map(([name, field]) => {
      const change: OnChange = (value, isDragging) =>
        onChange(values.with(index, { ...values[index], [name]: value }), isDragging);
      const add = field.control.kind === 'list' ? addList : addRow;
      return { name, show: add(folder, name, field, change) };
    });
    folder.addButton({ title: `remove ${noun}` }).on('click', () => onChange(values.toSpliced(index, 1)));
    const show = (value: object, wasRefused?: boolean): void => {
      for (const row of rows) row.show(valueAt(value, row.name), false, wasRefused);
    };
    return { folder, show };
  };

  return (value, hidden, wasRefused) => {
    values = value as object[];
    container.hidden = hidden;
    addButton.disabled = values.length >= most;
    for (const { folder } of items.splice(values.length)) folder.dispose();
    for (const [index, item] of values.entries()) {
      items[index] ??= addItem(index);
      items[index].show(item, wasRefused);
    }
  };
}
