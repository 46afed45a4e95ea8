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

/** Browsers limit how often the URL may change, so writes are throttled to this interval. */
const LEAST_INTERVAL_MS = 350;

/** What the browser keeps with an entry of its history, beside the address. */
interface EntryState {
  choices?: Choices;
  start?: Start;
}

/** The scene that a URL and its history entry describe. */
export interface Visit {
  document: SceneDocument & { loads: Load[] };
  choices: Choices | undefined;
  /** The id of the files in the browser's storage, if they were found there. */
  filesId: string | undefined;
  /** A message for the user, if part of the link could not be used. */
  problem: string | undefined;
}

/** Reads the page's URL and history entry, and fetches the files that they name from storage. */
export async function readAddress(storage: FileStorage): Promise<Visit> {
  const state: EntryState = history.state ?? {};
  const { options, problems } = optionsFromQuery(location.search);
  const { slots, id } = filesFromQuery(location.search);
  const kept = id ? await storage.read(id) : undefined;
  const missing = kept ? [] : slots;
  const sentences: string[] = [];
  if (problems.length > 0) sentences.push(`Part of this link was left out. ${problems.join(' ')}`);
  if (missing.length > 0) {
    sentences.push(
      `This scene was made with files (${missing.join(', ')}). A link cannot carry them, and this browser has not kept them. Open the file that Save scene makes, or load them again.`,
    );
  }
  // The camera's pose and the start refer to the heightmap. Without it, they would be in mid-air.
  const lacksHeightmap = missing.includes('heightmap');
  return {
    document: {
      options: lacksHeightmap ? withoutPose(options) : options,
      loads: kept?.loads ?? [],
      start: lacksHeightmap ? undefined : (state.start ?? kept?.start),
    },
    choices: state.choices,
    filesId: kept ? id : undefined,
    problem: sentences.length > 0 ? sentences.join(' ') : undefined,
  };
}

export class Address {
  /** The loads that the address names, and their id in the storage. */
  private files: { loads: Load[]; id: string | undefined };
  /** The name of the scene that the address shows. */
  private scene: string;
  private writtenAt = -Infinity;
  /** The timer of a write that the throttle has put off. */
  private pendingWrite: ReturnType<typeof setTimeout> | undefined;
  /** While Back or Forward is being applied, changes to the scene are not written to the history. */
  private visitsUnderWay = 0;
  private readonly writes = new TaskQueue();

  constructor(
    private readonly studio: Studio,
    private readonly storage: FileStorage,
    private readonly notices: Notices,
    filesId: string | undefined,
  ) {
    const { options, loads } = studio.workbench.snapshot;
    this.files = { loads, id: filesId };
    this.scene = options.scene;
    studio.events.on('begin', () => {
      // The action may push a new history entry, so the current one is brought up to date first.
      if (this.pendingWrite) this.write('replaceState');
    });
    studio.events.on('change', ({ isNewScene = false }) => this.follow(isNewScene));
    addEventListener('popstate', () => void this.visit());
  }

  /** Removes files from the browser's storage, after the writes that are under way. */
  forget(loads: Load[]): Promise<void> {
    return this.writes.take(() => this.storage.forget(loads));
  }

  /** Another scene gets a new history entry. Any other change updates the current entry. */
  private follow(isNewScene: boolean): void {
    if (this.visitsUnderWay > 0) return;
    const { options, loads } = this.studio.workbench.snapshot;
    const wait = this.writtenAt + LEAST_INTERVAL_MS - performance.now();
    if (isNewScene || options.scene !== this.scene) this.write('pushState');
    else if (wait <= 0 || !areSameLoads(loads, this.files.loads)) this.write('replaceState');
    else this.pendingWrite ??= setTimeout(() => this.write('replaceState'), wait);
  }

  private cancelWrite(): void {
    clearTimeout(this.pendingWrite);
    this.pendingWrite = undefined;
  }

  private write(how: 'pushState' | 'replaceState'): void {
    this.cancelWrite();
    const { options, loads, start, choices } = this.studio.workbench.snapshot;
    if (!areSameLoads(loads, this.files.loads))
      this.files = { loads, id: loads.length > 0 ? this.keep(loads, start) : undefined };
    const query = queryFromOptions(options, { slots: loads.map(({ slot }) => slot), id: this.files.id });
    // The car's position is restored only if the user has added files or lamps to come back to.
    const hasAdditions = loads.length + options.lights.length > 0;
    const state: EntryState = { choices, start: hasAdditions ? start : undefined };
    history[how](state, '', location.pathname + query + location.hash);
    this.scene = options.scene;
    this.writtenAt = performance.now();
  }

  /** Starts to store the files, and returns their id at once. */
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

  /** Opens the scene of the history entry that Back or Forward has led to. */
  private async visit(): Promise<void> {
    this.cancelWrite();
    this.visitsUnderWay++;
    const reading = readAddress(this.storage);
    await this.studio.performOrReport(
      { label: 'going back', progress: 'Opening the scene…' },
      async (workbench) => {
        const { document, choices, filesId } = await reading;
        await workbench.restore(document, choices);
        this.files = { loads: workbench.snapshot.loads, id: filesId };
        this.scene = workbench.snow.options.scene;
      },
    );
    this.visitsUnderWay--;
    const { problem } = await reading;
    if (problem) this.notices.problem(problem);
  }
}
