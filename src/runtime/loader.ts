import { type FileSlot, keyOf, type Load, type SceneDocument } from '../core/files/document.ts';
import type { Files } from '../core/files/forms.ts';
import { type Hints, type Slot, standingOf } from '../core/files/hints.ts';
import { checkLimit, LIMITS } from '../core/files/limits.ts';
import { nameOf, type Source } from '../core/files/source.ts';
import { createPace, type Pace, partOf } from '../core/pacing.ts';
import { withDefaults } from '../scenes/common/catalog.ts';
import type { LoadProgress } from './api.ts';
import { type Decoded, type DecodedFor, decodeLoad, readScene } from './decoders.ts';
import type { Director } from './director.ts';

/** The share of a saved scene's progress that is reading and unpacking it. */
const UNPACKING = 0.3;

/** Puts what has been decoded into the scene: all of it, or nothing if it fails. */
export type Change = (director: Director) => Promise<void>;

/** A load that is in the scene. */
interface Held extends Decoded {
  /** Which call of `load` brought it, counting from the first. */
  call: number;
}

function filesOf(held: Held[]): Files {
  const scenery = held.flatMap(({ brings }) => brings.scenery ?? []);
  checkLimit('The scenery', scenery.length, LIMITS.models, 'models');
  const files: Files = Object.assign({}, ...held.map(({ brings }) => brings));
  return scenery.length > 0 ? { ...files, scenery } : files;
}

/** Reuses a decoded load for `wanted`, if it is the same load, or the same scenery model moved or turned. */
function reusedFor(wanted: Load, { load, brings, warnings }: Decoded): Decoded | undefined {
  if (load === wanted) return { load, brings, warnings };
  const [model] = brings.scenery ?? [];
  const sameShape = (['up', 'size', 'file'] as const).every(
    (hint) => load.hints[hint] === wanted.hints[hint],
  );
  if (!model || wanted.slot !== 'scenery' || load.files !== wanted.files || !sameShape) return undefined;
  return { load: wanted, brings: { scenery: [{ ...model, ...standingOf(wanted.hints) }] }, warnings };
}

/** Holds the user's files. Of two calls that fill or empty one place, the later wins, whichever is decoded first. */
export class Loader {
  private calls = 0;
  private held: Held[] = [];
  /** The latest call that has taken effect. The key is a load's own, a slot's name, or `scene` for the options. */
  private readonly newest = new Map<string, number>();
  /** The latest call that has replaced every file. */
  private newestDocument = 0;

  /** `report` may throw, to call the load off. */
  constructor(
    private readonly report: (progress: LoadProgress) => void,
    private readonly warn: (message: string) => void,
  ) {}

  get loads(): Load[] {
    return this.held.map(({ load }) => load);
  }

  async prepare(slot: Slot, source: Source | readonly Source[] | null, hints: Hints): Promise<Change> {
    const call = ++this.calls;
    if (slot === 'scene') {
      if (source === null) return this.opening({ options: {} }, [], call, false);
      const sources = [source].flat();
      return this.reporting(slot, sources, async (pace) => {
        const document = await readScene(sources, hints, partOf(pace, 0, UNPACKING));
        const decoded = await this.decodeAll(document, [], partOf(pace, UNPACKING, 1));
        return this.opening(document, decoded, call, document.loads !== undefined);
      });
    }
    if (source === null) return (director) => this.empty(director, slot, hints, call);
    const decodedFor = await this.decode(slot, [source].flat(), hints);
    return (director) => this.add(director, { ...decodedFor(director.options.ground.relief), call });
  }

  decode(slot: FileSlot, sources: readonly Source[], hints: Hints): Promise<DecodedFor> {
    return this.reporting(slot, sources, (pace) => decodeLoad(slot, sources, hints, pace));
  }

  /** `ready` are loads of the document that are decoded already. With `restart`, the scene begins afresh. */
  async prepareDocument(document: SceneDocument, ready: Decoded[], restart: boolean): Promise<Change> {
    const call = ++this.calls;
    const pace = createPace((share) => this.report({ slot: 'scene', name: 'the files', share }));
    return this.opening(document, await this.decodeAll(document, ready, pace), call, restart);
  }

  private async reporting<T>(
    slot: Slot,
    sources: readonly Source[],
    work: (pace: Pace) => Promise<T>,
  ): Promise<T> {
    const name = nameOf(sources[0] ?? '');
    let furthest = 0;
    const report = (share: number): void => {
      furthest = Math.max(furthest, share);
      this.report({ slot, name, share: furthest });
    };
    report(0);
    const result = await work(createPace(report));
    report(1);
    return result;
  }

  private async decodeAll(
    { options, loads = [] }: SceneDocument,
    ready: Decoded[],
    pace: Pace,
  ): Promise<Decoded[]> {
    const { relief } = withDefaults(options).ground;
    const distinct = [...new Map(loads.map((load) => [keyOf(load), load])).values()];
    checkLimit(
      'The scenery',
      distinct.filter(({ slot }) => slot === 'scenery').length,
      LIMITS.models,
      'models',
    );
    const all: Decoded[] = [];
    for (const [index, load] of distinct.entries()) {
      const [reused] = [...ready, ...this.held].flatMap((decoded) => reusedFor(load, decoded) ?? []);
      const own = partOf(pace, index / distinct.length, (index + 1) / distinct.length);
      const decoded = reused ?? (await decodeLoad(load.slot, load.files, load.hints, own))(relief);
      // Loads are recognised by identity, so one whose hints have not changed must stay the same object.
      const isSettled = JSON.stringify(decoded.load.hints) === JSON.stringify(load.hints);
      all.push(isSettled ? { ...decoded, load } : decoded);
    }
    return all;
  }

  /** Records what the scene now has, and passes on the warnings of the loads that are new to it. */
  private hold(held: Held[]): void {
    const known = new Set(this.held.map(({ warnings }) => warnings));
    this.held = held;
    const fresh = held.filter(({ warnings }) => !known.has(warnings));
    for (const warning of fresh.flatMap(({ warnings = [] }) => warnings)) this.warn(warning);
  }

  /** True if a later call has already filled or emptied its place. */
  private isOvertaken({ load, call }: Held): boolean {
    const later = [keyOf(load), load.slot].map((key) => this.newest.get(key) ?? 0);
    return call < Math.max(this.newestDocument, ...later);
  }

  private async add(director: Director, added: Held): Promise<void> {
    if (this.isOvertaken(added)) return;
    const key = keyOf(added.load);
    const at = this.held.findIndex(({ load }) => keyOf(load) === key);
    const held = at < 0 ? [...this.held, added] : this.held.with(at, added);
    await director.useFiles(added.load.slot, filesOf(held));
    this.hold(held);
    this.newest.set(key, added.call);
  }

  /** With the hint `name`, only that model leaves the scenery. */
  private async empty(director: Director, slot: FileSlot, hints: Hints, call: number): Promise<void> {
    const emptied = slot === 'scenery' && hints.name !== undefined ? keyOf({ slot, hints }) : slot;
    const leaves = (one: Held): boolean =>
      one.call < call && [keyOf(one.load), one.load.slot].includes(emptied);
    const held = this.held.filter((one) => !leaves(one));
    if (held.length < this.held.length) await director.useFiles(slot, filesOf(held));
    this.hold(held);
    this.newest.set(emptied, Math.max(call, this.newest.get(emptied) ?? 0));
  }

  /** The change that opens a scene file. It leaves alone whatever later calls have loaded meanwhile. */
  private opening(document: SceneDocument, decoded: Decoded[], call: number, restart: boolean): Change {
    return async (director) => {
      if (call < (this.newest.get('scene') ?? 0)) return;
      const brought = decoded.map((one) => ({ ...one, call })).filter((one) => !this.isOvertaken(one));
      const loadedSince = this.held.filter((one) => one.call > call);
      const held = document.loads ? [...brought, ...loadedSince] : this.held;
      await director.replace(document.options, { files: filesOf(held), start: document.start, restart });
      this.hold(held);
      this.newest.set('scene', call);
      if (document.loads) this.newestDocument = call;
    };
  }
}
