import { button, element } from '../../core/dom.ts';

export interface Checkbox<Value> {
  value: Value;
  label: string;
}

/** A group of check boxes, with buttons that tick all or none. */
export class CheckboxGroup<Value> {
  readonly node: HTMLFieldSetElement;
  private readonly boxes: Map<Value, HTMLInputElement>;

  constructor(title: string, checkboxes: Checkbox<Value>[], ticked: readonly Value[]) {
    this.boxes = new Map(
      checkboxes.map(({ value }) => [
        value,
        element('input', { type: 'checkbox', checked: ticked.includes(value) }),
      ]),
    );
    const tickEvery = (checked: boolean): void => {
      for (const box of this.boxes.values()) box.checked = checked;
      this.node.dispatchEvent(new Event('change', { bubbles: true }));
    };
    this.node = element(
      'fieldset',
      { className: 'ticks' },
      element('legend', {}, title),
      ...checkboxes.map(({ value, label }) => element('label', {}, this.boxes.get(value) ?? '', label)),
      element(
        'p',
        {},
        button('all', () => tickEvery(true)),
        button('none', () => tickEvery(false)),
      ),
    );
  }

  get ticked(): Value[] {
    return [...this.boxes].filter(([, box]) => box.checked).map(([value]) => value);
  }
}
