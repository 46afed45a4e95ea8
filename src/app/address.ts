// Keeps the page's address a link to what it shows, and follows it when the user goes back or reloads.
import { messageOf } from '../core/error.ts';
import { areSameLoads, type Load, type SceneDocument, type Start } from '../core/files/document.ts';
import { TaskQueue } from '../core/task-queue.ts';
import type { Choices } from './choices.ts';
import { filesFromQuery, optionsFromQuery, queryFromOptions } from './link.ts';
import type { Notices } from './notices.ts';
import { type FileStorage, newId } from './storage.ts';
import type { Studio } from './studio.ts';
import { withoutPose } from './workbench.ts';

/** Browsers limit how often the address may change. */
const LEAST_INTERVAL_MS = 350;

/** What the browser keeps with an entry of its history, beside the address. */
interface EntryState {
  choices?: Choices;
  start?: Start;
}

export interface Visit {
  document: SceneDocument & { loads: Load[] };
  choices: Choices | undefined;
  /** The id of the files in the browser's storage, if they were found there. */
  filesId: string | undefined;
  /** What the link asked for and did not get. */
  problem: string | undefined;
}

/** What the page's address stands for. */
export async function readAddress(storage: FileStorage): Promise<Visit> {
  const state: EntryState = history.state ?? {};
  const { options, problems } = optionsFromQuery(location.search);
  const { slots, id } = filesFromQuery(location.search);
  const kept = id ? await storage.read(id) : undefined;
  const missing = kept ? [] : slots;
  const sentences = [
    problems.length > 0 && `Part of this link was left out. ${problems.join(' ')}`,
    missing.length > 0 &&
      `This scene was made with files (${missing.join(', ')}). A link cannot carry them, and this browser has not kept them. Open the file that Save scene makes, or load them again.`,
  ];
  // Without its land, the camera would hang in the air.
  const lacksLand = missing.includes('heightmap');
  return {
    document: {
      options: lacksLand ? withoutPose(options) : options,
      loads: kept?.loads ?? [],
      start: lacksLand ? undefined : (state.start ?? kept?.start),
    },
    choices: state.choices,
    filesId: kept && id,
    problem: sentences.filter(Boolean).join(' ') || undefined,
  };
}

export class Address {
  /** The loads that the address names, and their id in the storage. */
  private files: { loads: Load[]; id: string | undefined };
  private scene: string;
  private writtenAt = -Infinity;
  private due: ReturnType<typeof setTimeout> | undefined;
  private visitsUnderWay = 0;
  private readonly writes = new TaskQueue();

  constructor(
    private readonly studio: Studio,
    private readonly storage: FileStorage,
    private readonly notices: Notices,
    filesId: string | undefined,
  ) {
    const { options, loads } = studio.bench.snapshot;
    this.files = { loads, id: filesId };
    this.scene = options.scene;
    studio.events.on('begin', () => this.due && this.write('replaceState'));
    studio.events.on('change', ({ isNewScene = false }) => this.follow(isNewScene));
    addEventListener('popstate', () => void this.visit());
  }

  /** Removes files from the browser's storage, once what is being written there is. */
  forget(loads: Load[]): Promise<void> {
    return this.writes.take(() => this.storage.forget(loads));
  }

  private follow(isNew: boolean): void {
    if (this.visitsUnderWay > 0) return;
    const { options, loads } = this.studio.bench.snapshot;
    const wait = this.writtenAt + LEAST_INTERVAL_MS - performance.now();
    if (isNew || options.scene !== this.scene) this.write('pushState');
    else if (wait <= 0 || !areSameLoads(loads, this.files.loads)) this.write('replaceState');
    else this.due ??= setTimeout(() => this.write('replaceState'), wait);
  }

  private cancelWrite(): void {
    clearTimeout(this.due);
    this.due = undefined;
  }

  private write(how: 'pushState' | 'replaceState'): void {
    this.cancelWrite();
    const { options, loads, start, choices } = this.studio.bench.snapshot;
    if (!areSameLoads(loads, this.files.loads))
      this.files = { loads, id: loads.length > 0 ? this.keep(loads, start) : undefined };
    const query = queryFromOptions(options, { slots: loads.map(({ slot }) => slot), id: this.files.id });
    // A car is brought back only where there is something of the user's to come back to.
    const hasThings = loads.length + options.lights.length > 0;
    const state: EntryState = { choices, start: hasThings ? start : undefined };
    history[how](state, '', location.pathname + query + location.hash);
    this.scene = options.scene;
    this.writtenAt = performance.now();
  }

  private keep(loads: Load[], start: Start | undefined): string {
    const id = newId();
    const warn = (error: unknown): void => {
      const names = loads.map(({ files }) => files[0]?.name).join(', ');
      const cause = messageOf(error) || 'it has no room';
      this.notices.problem(
        `This browser could not keep ${names} for a reload (${cause}). Use Files… and Save scene to keep them.`,
      );
    };
    this.writes.take(() => this.storage.write(id, { loads, start })).catch(warn);
    return id;
  }

  private async visit(): Promise<void> {
    this.cancelWrite();
    this.visitsUnderWay++;
    const reading = readAddress(this.storage);
    await this.studio.act({ label: 'going back', progress: 'Opening the scene…' }, async (bench) => {
      const { document, choices, filesId } = await reading;
      await bench.restore(document, choices);
      this.files = { loads: bench.snapshot.loads, id: filesId };
      this.scene = bench.snow.options.scene;
    });
    this.visitsUnderWay--;
    const { problem } = await reading;
    if (problem) this.notices.problem(problem);
  }
}
