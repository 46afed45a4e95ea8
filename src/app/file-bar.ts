import { button, element } from '../core/dom.ts';
import { keyOf, type Load } from '../core/files/document.ts';
import { type Hints, hintFields, standingOf, UP_AXES } from '../core/files/hints.ts';
import { roundedTo, type Vec2, wrap } from '../core/math.ts';
import { checkField } from '../core/options/merge.ts';
import { raycast } from '../core/terrain.ts';
import type { FileOpener } from './file-opener.ts';
import type { Notices } from './notices.ts';
import { isModel, PLACES, type Place, placeOf, titleOf } from './places.ts';
import type { Studio } from './studio.ts';

/** A pointer that moves fewer CSS pixels than this has clicked, and not dragged. */
const CLICK_SLACK = 5;
/** In metres. */
const FARTHEST_CLICK = 5000;

function selectOf(
  choices: readonly string[],
  chosen: string | undefined,
  onPick: (index: number) => void,
): HTMLSelectElement {
  const options = choices.map((choice) => element('option', { selected: choice === chosen }, choice));
  const select = element('select', { onchange: () => onPick(select.selectedIndex) }, ...options);
  return select;
}

/** An empty field gives NaN. */
function numberOf(
  value: number | undefined,
  step: string,
  onEnter: (value: number) => void,
): HTMLInputElement {
  const input = element('input', { type: 'number', step, value: String(value ?? ''), placeholder: 'own' });
  input.onchange = () => onEnter(input.valueAsNumber);
  return input;
}

/** Says what a file was taken for, and lets the user change that. A model is stood up, turned, moved and removed here. */
export class FileBar {
  readonly element = element('section', {
    className: 'notice file-bar',
    ariaLabel: 'Chosen file',
    hidden: true,
  });
  /** The key of the load that is shown, which it keeps when its hints change. */
  private key: string | undefined;
  private shown: Load | undefined;
  /** True while the next click on the snow moves the model there. */
  private isMoving = false;

  constructor(
    private readonly studio: Studio,
    private readonly opener: FileOpener,
    private readonly notices: Notices,
    canvas: HTMLCanvasElement,
  ) {
    opener.onLoaded = (load, others) => {
      this.pick(load);
      const subject = others > 0 ? `${others + 1} files were` : `${load.files[0]?.name} was`;
      notices.announce(`${subject} taken for the ${placeOf(load).label.toLowerCase()}.`);
    };
    studio.events.on('change', () => this.refresh());
    let pressedAt: Vec2 = [0, 0];
    canvas.addEventListener('pointerdown', ({ clientX, clientY }) => {
      pressedAt = [clientX, clientY];
    });
    canvas.addEventListener('click', ({ clientX, clientY }) => {
      if (Math.hypot(clientX - pressedAt[0], clientY - pressedAt[1]) > CLICK_SLACK) return;
      const { left, top, width, height } = canvas.getBoundingClientRect();
      this.clicked([(2 * (clientX - left)) / width - 1, 1 - (2 * (clientY - top)) / height]);
    });
  }

  pick(load: Load | undefined): void {
    this.key = load && keyOf(load);
    this.isMoving = false;
    this.notices.announce('');
    this.show(load);
  }

  private refresh(): void {
    const load = this.studio.bench.editor.document.loads.find((one) => keyOf(one) === this.key);
    if (load === this.shown) return;
    if (load) this.show(load);
    else this.pick(undefined);
  }

  private clicked(point: Vec2): void {
    const { outlook, document } = this.studio.bench.editor;
    const { eye, terrain } = outlook;
    if (!this.isMoving || !this.shown) {
      const name = outlook.modelAt(point);
      const key = name === undefined ? undefined : keyOf({ slot: 'scenery', hints: { name } });
      if (key) this.pick(document.loads.find((load) => keyOf(load) === key));
      return;
    }
    const hit = terrain && raycast(terrain, eye, outlook.rayThrough(point), FARTHEST_CLICK);
    if (!hit) return;
    const load = this.shown;
    this.pick(load);
    this.moveTo(load, { x: roundedTo(hit[0], 1), z: roundedTo(hit[2], 1) });
  }

  private moveTo(load: Load, to: Partial<Record<'x' | 'z', number>>): void {
    const [oldX, lift, oldZ] = standingOf(load.hints).position;
    const { x = oldX, z = oldZ } = to;
    this.change(load, 'position', lift ? [x, lift, z] : [x, z]);
  }

  /** A value that is refused leaves the bar as the scene is. */
  private change<Name extends keyof Hints>(load: Load, name: Name, value: Hints[Name]): void {
    const showAsItIs = (): void => this.show(this.shown);
    try {
      if (value !== undefined) checkField<unknown>(name, hintFields[name], value);
      void this.opener.change(load, { [name]: value }).then(() => this.shown === load && showAsItIs());
    } catch (error) {
      this.notices.report(error);
      showAsItIs();
    }
  }

  private fieldsOf(load: Load): [label: string, control: HTMLElement, unit?: string][] {
    const { hints, files, slot } = load;
    const others = PLACES.filter((place) => place.slot !== 'scene' && isModel(place) === isModel(load));
    const retake = (index: number): void => {
      const place = others[index] as Place;
      void this.opener
        .open([...files], place.slot, { file: hints.file, up: hints.up, ...place.hints }, load)
        .then(() => this.show(this.shown));
    };
    const lowered = ({ label }: Place): string => label.toLowerCase();
    const fields: ReturnType<FileBar['fieldsOf']> = [
      ['as', selectOf(others.map(lowered), lowered(placeOf(load)), retake)],
    ];
    if (!isModel(load)) return fields;
    fields.push(
      ['up', selectOf(UP_AXES, hints.up, (index) => this.change(load, 'up', UP_AXES[index]))],
      [
        'turn',
        numberOf(hints.turn ?? 0, '15', (turn) => this.change(load, 'turn', wrap(turn || 0, 360))),
        '°',
      ],
    );
    if (slot !== 'scenery') return fields;
    const [x, , z] = standingOf(hints).position;
    return [
      ...fields,
      [
        'size',
        numberOf(hints.size, 'any', (size) =>
          this.change(load, 'size', Number.isNaN(size) ? undefined : size),
        ),
        'm',
      ],
      ['x', numberOf(x, 'any', (value) => this.moveTo(load, { x: value || 0 })), 'm'],
      ['z', numberOf(z, 'any', (value) => this.moveTo(load, { z: value || 0 })), 'm'],
    ];
  }

  private show(load: Load | undefined): void {
    const controls = (): HTMLElement[] => [
      ...this.element.querySelectorAll<HTMLElement>('select, input, button'),
    ];
    const focused = controls().indexOf(document.activeElement as HTMLElement);
    this.shown = load;
    this.element.hidden = !load;
    if (!load) return;
    const move = button(this.isMoving ? 'Click on the snow…' : 'Move…', () => {
      this.isMoving = !this.isMoving;
      this.show(load);
    });
    // Removing a field that is being typed in would fire its change.
    for (const control of controls()) control.onchange = null;
    this.element.replaceChildren(
      element('strong', {}, titleOf(load)),
      ...this.fieldsOf(load).map(([label, control, unit = '']) =>
        element('label', {}, `${label} `, control, unit),
      ),
      ...(load.slot === 'scenery' ? [move] : []),
      button('Remove', () => this.opener.change(load, undefined)),
      button('Done', () => this.pick(undefined)),
    );
    controls()[focused]?.focus();
  }
}
