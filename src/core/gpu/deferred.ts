// Pipelines that the first picture may do without. They compile when some settings need them, or else behind it.
import type { Settings } from '../settings.ts';
import type { Gpu } from './gpu.ts';

type Condition = (settings: Settings) => boolean;

/** Something that is compiled later than its owner is made. */
export class Deferred<T> {
  /** Absent until it is compiled, and for good if that fails. */
  value: T | undefined;
  private compiling: Promise<void> | undefined;
  private failure: unknown;

  constructor(
    private readonly make: () => Promise<T>,
    readonly isNeededBy: Condition,
  ) {}

  /** The value, for a caller that has already waited for `compile`. */
  get required(): T {
    if (this.value) return this.value;
    throw this.failure ?? new Error('A pipeline was used before it was compiled.');
  }

  /** Only the first call does any work. */
  compile(): Promise<void> {
    this.compiling ??= this.make().then(
      (value) => {
        this.value = value;
      },
      (error) => {
        this.failure = error;
        throw error;
      },
    );
    return this.compiling;
  }
}

/** All that one owner has deferred. */
export class Backlog {
  private readonly variants: Deferred<unknown>[] = [];
  private readonly extras: Deferred<unknown>[] = [];
  private readonly reported = new Set<Deferred<unknown>>();
  /** Hears once of each failure that rejects no call. */
  onFailure: (error: unknown) => void = () => {};

  /** Defers a pipeline that only some settings use. It is compiled before such settings take effect. */
  variant<T>(isNeededBy: Condition, make: () => Promise<T>): Deferred<T> {
    const deferred = new Deferred(make, isNeededBy);
    this.variants.push(deferred);
    return deferred;
  }

  /**
   * Defers a pipeline that any frame may come to use. The loop draws without it until it is ready, but an API call
   * waits for it. If `isNeededBy` holds for the settings, even the first picture waits.
   */
  extra<T>(make: () => Promise<T>, isNeededBy: Condition = () => false): Deferred<T> {
    const deferred = new Deferred(make, isNeededBy);
    this.extras.push(deferred);
    return deferred;
  }

  get hasExtrasLeft(): boolean {
    return this.extras.some((deferred) => !deferred.value && !this.reported.has(deferred));
  }

  /** Rejects if the GPU refuses any. */
  async compileFor(settings: Settings): Promise<void> {
    await Promise.all(this.neededBy(settings).map((deferred) => deferred.compile()));
  }

  /** As `compileFor`, but on a refusal it tells `onFailure` and resolves with false. */
  async tryFor(settings: Settings): Promise<boolean> {
    await Promise.all(this.neededBy(settings).map((deferred) => this.attempt(deferred)));
    return this.neededBy(settings).every(({ value }) => value !== undefined);
  }

  /** Never rejects. */
  async compileExtras(): Promise<void> {
    await Promise.all(this.extras.map((deferred) => this.attempt(deferred)));
  }

  /** Compiles the extras, and then what other settings would need. It takes them one by one, so as not to slow the frames. */
  async compileAhead(likely: Settings[], isOver: () => boolean): Promise<void> {
    for (const deferred of [...this.extras, ...likely.flatMap((settings) => this.neededBy(settings))]) {
      if (isOver()) return;
      await this.attempt(deferred);
    }
  }

  private neededBy(settings: Settings): Deferred<unknown>[] {
    return [...this.variants, ...this.extras].filter((deferred) => deferred.isNeededBy(settings));
  }

  private async attempt(deferred: Deferred<unknown>): Promise<void> {
    try {
      await deferred.compile();
    } catch (error) {
      if (this.reported.has(deferred)) return;
      this.reported.add(deferred);
      this.onFailure(error);
    }
  }
}

const backlogs = new WeakMap<Gpu, Backlog>();

export function backlogOf(gpu: Gpu): Backlog {
  const backlog = backlogs.get(gpu) ?? new Backlog();
  backlogs.set(gpu, backlog);
  return backlog;
}
