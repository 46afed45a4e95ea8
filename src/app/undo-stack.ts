/** So many steps can be undone. */
const MOST_STEPS = 200;

export interface Step<State> {
  /** Follows "Undo". */
  label: string;
  before: State;
  after: State;
  /** True while a slider is still held: the next step of the same label then joins this one. */
  isOpen?: boolean;
}

export class UndoStack<State> {
  private done: Step<State>[] = [];
  private undone: Step<State>[] = [];

  get toUndo(): Step<State> | undefined {
    return this.done.at(-1);
  }

  get toRedo(): Step<State> | undefined {
    return this.undone.at(-1);
  }

  push(step: Step<State>): void {
    const { toUndo } = this;
    const joined = toUndo?.isOpen && toUndo.label === step.label ? this.done.pop() : undefined;
    this.done = [...this.done, { ...step, before: (joined ?? step).before }].slice(-MOST_STEPS);
    this.undone = [];
  }

  /** Call when a slider is let go of. */
  close(): void {
    if (this.toUndo) this.toUndo.isOpen = false;
  }

  /** Call once the state has gone back. */
  undid(): void {
    this.close();
    this.undone.push(...this.done.splice(-1));
  }

  redid(): void {
    this.done.push(...this.undone.splice(-1));
  }
}
