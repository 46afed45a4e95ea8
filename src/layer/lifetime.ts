import { asSnowError, SnowError } from '../core/error.ts';
import { TaskQueue } from '../core/task-queue.ts';

/** Runs the slow calls of a host's snow in order, and refuses all calls once it is destroyed. */
export class Lifetime {
  isOver = false;
  private readonly turns = new TaskQueue();

  /** `refusal` is the message of the error that calls get after `end`. */
  constructor(private readonly refusal: string) {}

  assertAlive(): void {
    if (this.isOver) throw new SnowError('destroyed', this.refusal);
  }

  /** Runs a task after all earlier ones. It rejects only with a `SnowError`. */
  inTurn<T>(task: () => Promise<T>): Promise<T> {
    return this.turns.take(async () => {
      this.assertAlive();
      try {
        return await task();
      } catch (error) {
        this.assertAlive();
        throw asSnowError(error);
      }
    });
  }

  /** `free` runs once no call is under way. */
  end(free: () => void): void {
    if (this.isOver) return;
    this.isOver = true;
    this.turns.whenIdle(free);
  }
}
