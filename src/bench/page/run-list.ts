// The runs that the page shows. The browser keeps them, each under a key of its own so that tabs do not
// overwrite each other.
import { createStore, del, entries, set, type UseStore } from 'idb-keyval';
import { messageOf } from '../../core/error.ts';
import { type Run, resultsFromJson, resultsToJson } from '../results.ts';

/** A run's key in IndexedDB. It stays the same when the run is renamed or gains more points. */
function keyOf({ date, workload, adapter, browser, points }: Run): string {
  return JSON.stringify([date, workload, adapter.name, browser, points[0]?.series, points[0]?.batchMs]);
}

export class RunList {
  private readonly byKey = new Map<string, Run>();
  private opened: UseStore | undefined;

  constructor(
    private readonly onChange: () => void,
    private readonly onTrouble: (message: string) => void,
  ) {}

  /** The oldest first. */
  get runs(): Run[] {
    return [...this.byKey.values()].sort((a, b) => a.date.localeCompare(b.date));
  }

  async restore(): Promise<void> {
    const stored = await this.withStore('read', (store) => entries<string, string>(store));
    for (const [key, json] of stored ?? []) {
      try {
        const [run] = resultsFromJson(new TextEncoder().encode(json), 'A run that this browser kept');
        if (run && !this.byKey.has(key)) this.byKey.set(key, run);
      } catch (error) {
        this.onTrouble(messageOf(error));
      }
    }
    this.onChange();
  }

  /** True if the list has this run with at least as many points. */
  has(run: Run): boolean {
    return (this.byKey.get(keyOf(run))?.points.length ?? -1) >= run.points.length;
  }

  /** A run that is here already keeps the name that it has. One with no points is passed over. */
  add(run: Run): void {
    if (run.points.length === 0) return;
    const machine = this.byKey.get(keyOf(run))?.machine ?? run.machine;
    this.keep({ ...structuredClone(run), machine });
  }

  rename(run: Run, machine: string): void {
    this.keep({ ...(this.byKey.get(keyOf(run)) ?? run), machine });
  }

  remove(run: Run): void {
    this.byKey.delete(keyOf(run));
    void this.withStore('change', (store) => del(keyOf(run), store));
    this.onChange();
  }

  private keep(run: Run): void {
    this.byKey.set(keyOf(run), run);
    void this.withStore('keep', (store) => set(keyOf(run), resultsToJson([run]), store));
    this.onChange();
  }

  private async withStore<T>(verb: string, task: (store: UseStore) => Promise<T>): Promise<T | undefined> {
    try {
      this.opened ??= createStore('webgpu-snow-benchmark', 'runs');
      return await task(this.opened);
    } catch (error) {
      this.onTrouble(`This browser cannot ${verb} runs, so save them before you leave: ${messageOf(error)}`);
      return undefined;
    }
  }
}
