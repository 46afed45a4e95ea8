import { areSameLoads } from '../core/files/document.ts';
import { TaskQueue } from '../core/task-queue.ts';
import { Events } from '../runtime/events.ts';
import type { Notices } from './notices.ts';
import { type Step, UndoStack } from './undo-stack.ts';
import { heightmapOf, type Snapshot, type Workbench } from './workbench.ts';

/** In seconds. One step of the simulation makes the sphere's track, so that even a paused first frame shows it. */
const FIRST_STEP = 1 / 60;

interface Action {
  /** Names the action after the word "Undo" or "Redo". */
  label: string;
  /** A status that is shown until the result is drawn. Every action that may rebuild the scene needs one. */
  progress?: string;
  /** True while a slider is still held. */
  isDragging?: boolean;
  /** True if it needs a new history entry even when the scene's name stays the same, as opening a saved scene does. */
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
    readonly workbench: Workbench,
    private readonly notices: Notices,
  ) {
    workbench.snow.on('change', () => {
      // An action emits one `change` of its own, when it ends.
      if (!this.isActing) this.events.emit('change', {});
    });
  }

  /**
   * Runs `work` as one undo step. If it fails, this rejects, and whatever it had changed by then can still be
   * undone.
   */
  perform(action: Action, work: (workbench: Workbench) => Promise<void>): Promise<void> {
    const { workbench, steps } = this;
    return this.enqueue(action, async () => {
      const before = workbench.snapshot;
      try {
        await work(workbench);
      } finally {
        const after = workbench.snapshot;
        if (!isSame(before, after)) steps.push({ ...action, before, after });
        if (!action.isDragging) steps.endDrag();
      }
    });
  }

  /** Like `perform`, but shows an error to the user instead of rejecting. */
  performOrReport(action: Action, work: (workbench: Workbench) => Promise<void>): Promise<void> {
    return this.perform(action, work).catch(this.notices.report);
  }

  undo(): Promise<void> {
    const { steps } = this;
    return this.enqueue({ label: '', progress: progressOf(steps.toUndo) }, async () => {
      if (!steps.toUndo) return;
      await this.restoreSnapshot(steps.toUndo.after, steps.toUndo.before);
      steps.markUndone();
    }).catch(this.notices.report);
  }

  redo(): Promise<void> {
    const { steps } = this;
    return this.enqueue({ label: '', progress: progressOf(steps.toRedo) }, async () => {
      if (!steps.toRedo) return;
      await this.restoreSnapshot(steps.toRedo.before, steps.toRedo.after);
      steps.markRedone();
    }).catch(this.notices.report);
  }

  /** Resolves when the actions so far have ended. */
  idle(): Promise<void> {
    return this.queue.take(() => {});
  }

  /** Draws a scene that has just been built. */
  showFirstPicture(): Promise<void> {
    const { snow } = this.workbench;
    return snow.frame(snow.stats.time === 0 ? FIRST_STEP : 0);
  }

  /** Queues work, emits `begin` and `change` around it, and shows its progress. */
  private enqueue({ progress, isNewScene }: Action, work: () => Promise<void>): Promise<void> {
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

  /**
   * Goes from one end of a step to the other. The camera and the car stay where they now are, unless the step
   * moved them.
   */
  private restoreSnapshot(from: Snapshot, to: Snapshot): Promise<void> {
    const { workbench } = this;
    const isElsewhere =
      from.options.scene !== to.options.scene ||
      heightmapOf(from) !== heightmapOf(to) ||
      hasCarJumped(from, to);
    const hasCameraChanged = JSON.stringify(from.options.camera) !== JSON.stringify(to.options.camera);
    const { camera } = isElsewhere || hasCameraChanged ? to.options : workbench.snow.options;
    const document = {
      options: { ...to.options, camera },
      loads: to.loads,
      start: isElsewhere ? to.start : undefined,
    };
    return workbench.restore(document, to.choices);
  }
}

/** In metres: the farthest that a car drives while an action runs. If it is any farther, the action has moved it. */
const FARTHEST_DRIVE = 60;

function hasCarJumped({ start: a }: Snapshot, { start: b }: Snapshot): boolean {
  if (!a || !b) return false;
  return Math.hypot(a.place[0] - b.place[0], a.place[1] - b.place[1]) > FARTHEST_DRIVE;
}

/** Undoing or redoing a step shows progress only if its action did. */
function progressOf(step: (Step<Snapshot> & Pick<Action, 'progress'>) | undefined): string | undefined {
  return step?.progress ? 'Bringing the scene back…' : undefined;
}
