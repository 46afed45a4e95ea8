// Keeps the user's files in the browser, so that a reload, Back or a bookmark brings them back.
import { createStore, delMany, entries, get, getMany, keys, setMany, type UseStore } from 'idb-keyval';
import type { Load, Start } from '../core/files/document.ts';
import { markAsKept } from '../runtime/decoders.ts';

/** The oldest sets are dropped beyond either of these. The newest is kept whatever its size. */
const MOST_SETS = 200;
const MOST_BYTES = 500e6;

/** A file's key in the store of files, and its size in bytes. */
interface FileReference {
  id: string;
  size: number;
}

/** The files that a scene had at some time. A set never changes, and sets share the files that they have in common. */
interface StoredSet {
  loads: (Omit<Load, 'files'> & { files: FileReference[] })[];
  start: Start | undefined;
  storedAt: number;
}

export interface KeptFiles {
  loads: Load[];
  start?: Start;
}

export const newId = (): string =>
  Array.from(crypto.getRandomValues(new Uint32Array(2)), (word) => word.toString(36)).join('');

const filesOf = ({ loads }: StoredSet): FileReference[] => loads.flatMap(({ files }) => files);

export class FileStorage {
  private readonly ids = new WeakMap<File, string>();
  /** The sets that this page has read or written. It makes Back work even where IndexedDB does not. */
  private readonly cache = new Map<string, KeptFiles>();
  private opened: Record<'sets' | 'files', UseStore> | undefined;

  /** Resolves to undefined if the set or any of its files is missing. */
  async read(id: string): Promise<KeptFiles | undefined> {
    const kept = this.cache.get(id) ?? (await this.readStored(id).catch(() => undefined));
    if (kept) this.addToCache(id, kept);
    return kept;
  }

  /** Rejects if the browser has no room for them, or has no storage. */
  async write(id: string, kept: KeptFiles): Promise<void> {
    this.addToCache(id, kept);
    const files = [...new Set(kept.loads.flatMap((load) => load.files))];
    const set: StoredSet = {
      loads: kept.loads.map((load) => ({
        ...load,
        files: load.files.map((file) => ({ id: this.idOf(file), size: file.size })),
      })),
      start: kept.start,
      storedAt: Date.now(),
    };
    const store = async (room: number): Promise<void> => {
      await setMany([[id, set]], this.stores.sets);
      await this.prune(id, room);
      const stored = new Set(await keys(this.stores.files));
      const fresh = files.filter((file) => !stored.has(this.idOf(file)));
      await setMany(
        fresh.map((file) => [this.idOf(file), file]),
        this.stores.files,
      );
    };
    // If that fails, as when the quota is full, the other sets are dropped to make room.
    await store(MOST_BYTES).catch(() => store(0));
  }

  /** Removes these files from the browser, and every set that has one of them. */
  async forget(loads: Load[]): Promise<void> {
    const gone = loads.flatMap(({ files }) => files.map((file) => this.idOf(file)));
    const sets = await entries<string, StoredSet>(this.stores.sets);
    const broken = sets.filter(([, set]) => filesOf(set).some(({ id }) => gone.includes(id)));
    await delMany(
      broken.map(([id]) => id),
      this.stores.sets,
    );
    await delMany(gone, this.stores.files);
  }

  private get stores(): Record<'sets' | 'files', UseStore> {
    this.opened ??= {
      sets: createStore('webgpu-snow-sets', 'sets'),
      files: createStore('webgpu-snow-files', 'files'),
    };
    return this.opened;
  }

  private addToCache(id: string, kept: KeptFiles): void {
    this.cache.set(id, kept);
    const [oldest] = this.cache.keys();
    if (oldest && this.cache.size > MOST_SETS) this.cache.delete(oldest);
  }

  private idOf(file: File): string {
    const id = this.ids.get(file) ?? newId();
    this.ids.set(file, id);
    return id;
  }

  private async readStored(id: string): Promise<KeptFiles | undefined> {
    const set = await get<StoredSet>(id, this.stores.sets);
    if (!set) return undefined;
    const wanted = [...new Set(filesOf(set).map((file) => file.id))];
    const found = await getMany<File | undefined>(wanted, this.stores.files);
    if (found.includes(undefined)) return undefined;
    const byId = new Map<string, File>();
    for (const [at, stored] of (found as File[]).entries()) {
      // A copy, because a `File` from IndexedDB becomes unreadable when its entry is deleted.
      const file = new File([await stored.arrayBuffer()], stored.name);
      this.ids.set(file, wanted[at] as string);
      byId.set(wanted[at] as string, file);
    }
    const loads = set.loads.map((load) => ({
      ...load,
      files: load.files.map((file) => byId.get(file.id) as File),
    }));
    markAsKept(loads);
    return { loads, start: set.start };
  }

  /**
   * Keeps the set `keptId`, and as many of the newest others as fit in `room` bytes. Deletes the rest, and
   * unused files.
   */
  private async prune(keptId: string, room: number): Promise<void> {
    const sets = await entries<string, StoredSet>(this.stores.sets);
    // The kept set comes first, and then the others from the newest.
    sets.sort(
      ([idA, a], [idB, b]) => Number(idB === keptId) - Number(idA === keptId) || b.storedAt - a.storedAt,
    );
    /** The size of each file that stays, by its id. */
    let sizes = new Map<string, number>();
    const dropped: string[] = [];
    for (const [rank, [id, set]] of sets.entries()) {
      const withSet = new Map([...sizes, ...filesOf(set).map((file) => [file.id, file.size] as const)]);
      const bytes = [...withSet.values()].reduce((sum, size) => sum + size, 0);
      if (id === keptId || (rank < MOST_SETS && bytes <= room)) sizes = withSet;
      else dropped.push(id);
    }
    await delMany(dropped, this.stores.sets);
    const unused = (await keys<string>(this.stores.files)).filter((id) => !sizes.has(id));
    await delMany(unused, this.stores.files);
  }
}
