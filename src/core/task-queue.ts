/** Runs tasks one after another, in the order in which they were asked for. */
export class TaskQueue {
  private last: Promise<unknown> = Promise.resolve();
  private waiting = 0;

  /** A task that fails stops none of those after it. */
  take<T>(task: () => T | Promise<T>): Promise<T> {
    this.waiting++;
    const result = this.last.then(task).finally(() => this.waiting--);
    this.last = result.catch(() => {});
    // A promise of its own, so that a failure which nobody awaits still reaches the console.
    return result.then();
  }

  /** At once if no task is under way, and else when all are done. */
  whenIdle(action: () => void): void {
    if (this.waiting > 0) void this.last.then(action);
    else action();
  }
}
