import { button, element } from '../core/dom.ts';
import { keyOf, type Load } from '../core/files/document.ts';
import { type Hints, hintFields, standingOf, UP_AXES } from '../core/files/hints.ts';
import { roundedTo, type Vec2, wrap } from '../core/math.ts';
import { checkField } from '../core/options/merge.ts';
import { raycast } from '../core/terrain.ts';
import type { FileOpener } from './file-opener.ts';
import { FILE_ROLES, type FileRole, isModel, roleOf, titleOf } from './file-roles.ts';
import type { Notices } from './notices.ts';
import type { Studio } from './studio.ts';

/** A pointer that moves fewer CSS pixels than this has clicked, and not dragged. */
const CLICK_SLACK = 5;
/** In metres: how far a click's ray is followed to find the ground. */
const FARTHEST_CLICK = 5000;

interface LabelledControl {
  label: string;
  control: HTMLElement;
  unit?: string;
}

function selectInput(
  choices: readonly string[],
  chosen: string | undefined,
  onPick: (index: number) => void,
): HTMLSelectElement {
  const options = choices.map((choice) => element('option', { selected: choice === chosen }, choice));
  const select = element('select', { onchange: () => onPick(select.selectedIndex) }, ...options);
  return select;
}

/** An empty field gives NaN. */
function numberInput(
  value: number | undefined,
  step: string,
  onEnter: (value: number) => void,
): HTMLInputElement {
  const input = element('input', { type: 'number', step, value: String(value ?? ''), placeholder: 'own' });
  input.onchange = () => onEnter(input.valueAsNumber);
  return input;
}

/**
 * Shows the role of the selected file and lets the user change it, or remove the file. A model also has its
 * placement here.
 */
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
      notices.announce(`${subject} taken for the ${roleOf(load).label.toLowerCase()}.`);
    };
    studio.events.on('change', () => this.refresh());
    let pressedAt: Vec2 = [0, 0];
    canvas.addEventListener('pointerdown', ({ clientX, clientY }) => {
      pressedAt = [clientX, clientY];
    });
    canvas.addEventListener('click', ({ clientX, clientY }) => {
      if (Math.hypot(clientX - pressedAt[0], clientY - pressedAt[1]) > CLICK_SLACK) return;
      const { left, top, width, height } = canvas.getBoundingClientRect();
      const x = (2 * (clientX - left)) / width - 1;
      const y = 1 - (2 * (clientY - top)) / height;
      this.clicked([x, y]);
    });
  }

  /** Selects a load. Without one, the bar is hidden. */
  pick(load: Load | undefined): void {
    this.key = load ? keyOf(load) : undefined;
    this.isMoving = false;
    this.notices.announce('');
    this.show(load);
  }

  private refresh(): void {
    const load = this.studio.workbench.editor.document.loads.find((one) => keyOf(one) === this.key);
    if (load === this.shown) return;
    if (load) this.show(load);
    else this.pick(undefined);
  }

  /**
   * Selects the model under a point, or moves the selected one there. The point is in normalised device
   * coordinates.
   */
  private clicked(point: Vec2): void {
    const { outlook, document } = this.studio.workbench.editor;
    const { eye, terrain } = outlook;
    if (!this.isMoving || !this.shown) {
      const name = outlook.modelAt(point);
      if (name === undefined) return;
      const key = keyOf({ slot: 'scenery', hints: { name } });
      this.pick(document.loads.find((load) => keyOf(load) === key));
      return;
    }
    const hit = terrain && raycast(terrain, eye, outlook.rayThrough(point), FARTHEST_CLICK);
    if (!hit) return;
    const load = this.shown;
    // Picking it again ends the move.
    this.pick(load);
    this.moveTo(load, { x: roundedTo(hit[0], 1), z: roundedTo(hit[2], 1) });
  }

  private moveTo(load: Load, to: Partial<Record<'x' | 'z', number>>): void {
    const [oldX, lift, oldZ] = standingOf(load.hints).position;
    const { x = oldX, z = oldZ } = to;
    this.change(load, 'position', lift ? [x, lift, z] : [x, z]);
  }

  /** Sets one hint of a load. If the value is refused, the field goes back to the value that the scene has. */
  private change<Name extends keyof Hints>(load: Load, name: Name, value: Hints[Name]): void {
    const resetFields = (): void => this.show(this.shown);
    try {
      if (value !== undefined) checkField<unknown>(name, hintFields[name], value);
      void this.opener.change(load, { [name]: value }).then(() => {
        // A change that succeeds replaces the load.
        if (this.shown === load) resetFields();
      });
    } catch (error) {
      this.notices.report(error);
      resetFields();
    }
  }

  private fieldsOf(load: Load): LabelledControl[] {
    const fields = [this.roleField(load)];
    if (isModel(load)) fields.push(...this.orientationFields(load));
    if (load.slot === 'scenery') fields.push(...this.sceneryFields(load));
    return fields;
  }

  /** Loads the same files in another role. A model is offered only the roles of models, and any other file the rest. */
  private roleField(load: Load): LabelledControl {
    const { hints, files } = load;
    const roles = FILE_ROLES.filter((role) => role.slot !== 'scene' && isModel(role) === isModel(load));
    const reopenAs = (index: number): void => {
      const role = roles[index] as FileRole;
      void this.opener
        .open([...files], role.slot, { file: hints.file, up: hints.up, ...role.hints }, load)
        .then(() => this.show(this.shown));
    };
    const nameOf = ({ label }: FileRole): string => label.toLowerCase();
    return { label: 'as', control: selectInput(roles.map(nameOf), nameOf(roleOf(load)), reopenAs) };
  }

  private orientationFields(load: Load): LabelledControl[] {
    const { hints } = load;
    const setUp = (index: number): void => this.change(load, 'up', UP_AXES[index]);
    const setTurn = (turn: number): void => this.change(load, 'turn', wrap(turn || 0, 360));
    return [
      { label: 'up', control: selectInput(UP_AXES, hints.up, setUp) },
      { label: 'turn', control: numberInput(hints.turn ?? 0, '15', setTurn), unit: '°' },
    ];
  }

  private sceneryFields(load: Load): LabelledControl[] {
    const { hints } = load;
    const [x, , z] = standingOf(hints).position;
    const setSize = (size: number): void => this.change(load, 'size', Number.isNaN(size) ? undefined : size);
    const setX = (value: number): void => this.moveTo(load, { x: value || 0 });
    const setZ = (value: number): void => this.moveTo(load, { z: value || 0 });
    return [
      { label: 'size', control: numberInput(hints.size, 'any', setSize), unit: 'm' },
      { label: 'x', control: numberInput(x, 'any', setX), unit: 'm' },
      { label: 'z', control: numberInput(z, 'any', setZ), unit: 'm' },
    ];
  }

  /** Rebuilds the controls, and keeps the focus on the one in the same position. */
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
      ...this.fieldsOf(load).map(({ label, control, unit = '' }) =>
        element('label', {}, `${label} `, control, unit),
      ),
      ...(load.slot === 'scenery' ? [move] : []),
      button('Remove', () => this.opener.change(load, undefined)),
      button('Done', () => this.pick(undefined)),
    );
    controls()[focused]?.focus();
  }
}
