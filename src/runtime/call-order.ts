import { TaskQueue } from '../core/task-queue.ts';

/** Promises that settle when the pass times of some submitted frames have been read. */
export type Timings = Promise<void>[];

/** A call that submits work to the GPU. */
interface Submission {
  /** Present if another submission was queued directly after this one. It settles when that one is done. */
  next?: Promise<void>;
}

interface CallHost {
  /** Runs a task whose turn has come. */
  attempt<T>(task: () => T | Promise<T>): Promise<T>;
  /** Resolves when the GPU has done all that was submitted so far. */
  waitForGpu(timings: Timings): Promise<void>;
}

/** Runs calls in the order in which they were made, without leaving the GPU idle between them. */
export class CallOrder {
  private readonly queue = new TaskQueue();
  /** Absent if the latest call was not a submission. */
  private latestSubmission: Submission | undefined;

  constructor(private readonly host: CallHost) {}

  /** Runs a task after those before it. */
  run<T>(task: () => T | Promise<T>): Promise<T> {
    this.latestSubmission = undefined;
    return this.queue.take(() => this.host.attempt(task));
  }

  /**
   * Runs a task that submits work, and resolves when the GPU has done it. Later calls do not wait for the GPU.
   * Submissions that are queued back to back share the wait of the last one.
   */
  submit(task: () => Timings | Promise<Timings>): Promise<void> {
    const previous = this.latestSubmission;
    const submission: Submission = {};
    const done = this.run(task).then((timings) => this.finish(submission, timings));
    if (previous) previous.next = done;
    this.latestSubmission = submission;
    return done;
  }

  whenIdle(action: () => void): void {
    this.queue.whenIdle(action);
  }

  private async finish({ next }: Submission, timings: Timings): Promise<void> {
    if (!next) return this.host.waitForGpu(timings);
    // If the next one fails, it may never have waited for the GPU.
    const gpuIsDone = next.catch(() => this.host.waitForGpu([]));
    await Promise.all([gpuIsDone, ...timings]);
  }
}
