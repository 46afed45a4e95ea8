const MOST_UNDO_STEPS = 200;

export interface Step<State> {
  /** Names the step after the word "Undo" or "Redo". */
  label: string;
  before: State;
  after: State;
  /** True while a slider is still held: the next step of the same label then joins this one. */
  isDragging?: boolean;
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
    let { before } = step;
    if (toUndo?.isDragging && toUndo.label === step.label) {
      before = toUndo.before;
      this.done.pop();
    }
    this.done = [...this.done, { ...step, before }].slice(-MOST_UNDO_STEPS);
    this.undone = [];
  }

  /** Call when a slider is let go of. */
  endDrag(): void {
    if (this.toUndo) this.toUndo.isDragging = false;
  }

  /** Call once the state before `toUndo` has been restored. */
  markUndone(): void {
    this.endDrag();
    this.undone.push(...this.done.splice(-1));
  }

  /** Call once the state after `toRedo` has been restored. */
  markRedone(): void {
    this.done.push(...this.undone.splice(-1));
  }
}
