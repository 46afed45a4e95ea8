import { areSameLoads } from '../core/files/document.ts';
import { TaskQueue } from '../core/task-queue.ts';
import { Events } from '../runtime/events.ts';
import type { Notices } from './notices.ts';
import { type Step, UndoStack } from './undo-stack.ts';
import { landOf, type Snapshot, type Workbench } from './workbench.ts';

/** One step lays the sphere's trace, so that even a paused first picture has it. */
const FIRST_STEP = 1 / 60;

interface Action {
  /** Follows "Undo". */
  label: string;
  /** Shown until its picture is. Give it to all that may build the scene again. */
  progress?: string;
  /** True while a slider is still held. */
  isOpen?: boolean;
  /** True if it makes another scene, even one of the same name, which Back should return from. */
  isNewScene?: boolean;
}

interface StudioEvents {
  /** An action is about to change the scene. */
  begin: undefined;
  /** An action has ended, or the user has moved the camera. */
  change: Pick<Action, 'isNewScene'>;
}

function isSame(a: Snapshot, b: Snapshot): boolean {
  return areSameLoads(a.loads, b.loads) && JSON.stringify(a.options) === JSON.stringify(b.options);
}

/** Runs the user's actions one at a time, shows their progress and their errors, and can undo them. */
export class Studio {
  readonly events = new Events<StudioEvents>();
  readonly steps = new UndoStack<Snapshot>();
  private readonly queue = new TaskQueue();
  private isActing = false;

  constructor(
    readonly bench: Workbench,
    private readonly notices: Notices,
  ) {
    bench.snow.on('change', () => this.isActing || this.events.emit('change', {}));
  }

  /** Rejects if the work does. What that has changed by then can be undone all the same. */
  attempt(action: Action, work: (bench: Workbench) => Promise<void>): Promise<void> {
    const { bench, steps } = this;
    return this.inTurn(action, async () => {
      const before = bench.snapshot;
      try {
        await work(bench);
      } finally {
        const after = bench.snapshot;
        if (!isSame(before, after)) steps.push({ ...action, before, after });
        if (!action.isOpen) steps.close();
      }
    });
  }

  /** The same, but it shows the error. */
  act(action: Action, work: (bench: Workbench) => Promise<void>): Promise<void> {
    return this.attempt(action, work).catch(this.notices.report);
  }

  undo(): Promise<void> {
    const { steps } = this;
    return this.inTurn({ label: '', progress: steps.toUndo && progressOf(steps.toUndo) }, async () => {
      if (!steps.toUndo) return;
      await this.travel(steps.toUndo.after, steps.toUndo.before);
      steps.undid();
    }).catch(this.notices.report);
  }

  redo(): Promise<void> {
    const { steps } = this;
    return this.inTurn({ label: '', progress: steps.toRedo && progressOf(steps.toRedo) }, async () => {
      if (!steps.toRedo) return;
      await this.travel(steps.toRedo.before, steps.toRedo.after);
      steps.redid();
    }).catch(this.notices.report);
  }

  /** Resolves when the actions so far have ended. */
  idle(): Promise<void> {
    return this.queue.take(() => {});
  }

  /** Draws a scene that has just been built. */
  showFirstPicture(): Promise<void> {
    const { snow } = this.bench;
    return snow.frame(snow.stats.time === 0 ? FIRST_STEP : 0);
  }

  private inTurn({ progress, isNewScene }: Action, work: () => Promise<void>): Promise<void> {
    return this.queue.take(async () => {
      this.events.emit('begin', undefined);
      this.isActing = true;
      if (progress) this.notices.status(progress);
      try {
        await work().finally(() => {
          this.isActing = false;
          this.events.emit('change', { isNewScene });
        });
        if (progress) await this.showFirstPicture();
      } finally {
        if (progress) this.notices.status('');
      }
    });
  }

  /** The camera and the car stay where the user has since taken them, unless the step moved them too. */
  private travel(from: Snapshot, to: Snapshot): Promise<void> {
    const { bench } = this;
    const differs = (part: (state: Snapshot) => unknown): boolean =>
      JSON.stringify(part(from)) !== JSON.stringify(part(to));
    const jumps = from.options.scene !== to.options.scene || landOf(from) !== landOf(to) || isFar(from, to);
    const { camera } = jumps || differs(({ options }) => options.camera) ? to.options : bench.snow.options;
    const document = {
      options: { ...to.options, camera },
      loads: to.loads,
      start: jumps ? to.start : undefined,
    };
    return bench.restore(document, to.choices);
  }
}

/** A car drives no more than so many metres while a step is made. Any farther, and the step has moved it. */
const FARTHEST_DRIVE = 60;

function isFar({ start: a }: Snapshot, { start: b }: Snapshot): boolean {
  return Boolean(a && b && Math.hypot(a.place[0] - b.place[0], a.place[1] - b.place[1]) > FARTHEST_DRIVE);
}

const progressOf = (step: Step<Snapshot> & Pick<Action, 'progress'>): string | undefined =>
  step.progress && 'Bringing the scene back…';
