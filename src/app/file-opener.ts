import { Ambiguous } from '../core/error.ts';
import { type FileSlot, keyOf, type Load, withLoad } from '../core/files/document.ts';
import type { Hints, Slot } from '../core/files/hints.ts';
import { wrap } from '../core/math.ts';
import type { Obstacle } from '../core/terrain.ts';
import type { Options } from '../index.ts';
import type { Decoded } from '../runtime/decoders.ts';
import { SCENES, withDefaults } from '../scenes/common/catalog.ts';
import { ask } from './ask.ts';
import { contentsOf, guessSlot } from './guess.ts';
import type { Notices } from './notices.ts';
import { headingOf, placeInView } from './placing.ts';
import type { Studio } from './studio.ts';
import type { Workbench } from './workbench.ts';

/** A model with no turn faces a camera that has this heading. New ones face the camera, to the nearest step. */
const FACING_HEADING = 270;
const TURN_STEP = 15;
const LONGEST_NAME = 60;
/** How the label of a step that loads a file begins. */
const LOADING = 'loading';

/** The file's name without its folders and extension, numbered if another model has that already. */
function freeNameFor(file: File | undefined, loads: Load[]): string {
  const stem = (file?.name ?? '').replace(/^.*[\\/]|\.\w+$/g, '').slice(0, LONGEST_NAME) || 'model';
  const isTaken = (name: string): boolean => loads.some(({ hints }) => hints.name === name);
  let name = stem;
  for (let number = 2; isTaken(name); number++) name = `${stem} ${number}`;
  return name;
}

/** Several models in one drop are several loads. Each is given all of the other files, which it may name. */
async function groupsOf(files: File[], slot: Slot): Promise<File[][]> {
  const contents = await Promise.all(files.map(contentsOf));
  const models = files.filter((_, at) => contents[at]?.includes('model'));
  if (slot !== 'scenery' || models.length < 2) return [files];
  const parts = files.filter((file) => !models.includes(file));
  return models.map((model) => [model, ...parts]);
}

/** Goes to a scene that shows a slot, and to a view in which a new model can be seen. */
async function bringIntoView(bench: Workbench, slot: FileSlot): Promise<void> {
  const { snow } = bench;
  const { scene, emitters } = snow.options;
  const isForPostcard = slot === 'sprite' && !emitters.some(({ sprite }) => sprite === 'loaded');
  const shows = (name: Options['scene']): boolean =>
    isForPostcard ? name === 'postcard' : SCENES[name].slots.includes(slot);
  const suited = [scene, ...(Object.keys(SCENES) as Options['scene'][])].find(shows);
  if (suited && suited !== scene) await bench.goTo(suited);
  const { globe, vehicle, camera } = snow.options;
  if (slot === 'base' && ['inside', 'close'].includes(globe.view))
    await snow.set({ globe: { view: 'front' } });
  if (slot === 'vehicle' && (!vehicle.enabled || camera.mode !== 'orbit'))
    await snow.set({ vehicle: { enabled: true }, camera: withDefaults({ scene: 'field' }).camera });
}

/** Adds loads to those that there are. Scenery gets a name, and a place in the picture; the largest chooses first. */
function added(bench: Workbench, before: Load[], fresh: Decoded[]): Load[] {
  const { outlook } = bench.editor;
  const turn = wrap(TURN_STEP * Math.round((headingOf(outlook) - FACING_HEADING) / TURN_STEP), 360);
  const bulkOf = ({ brings }: Decoded): number => Math.hypot(...(brings.scenery?.[0]?.size ?? []));
  const placed: Obstacle[] = [];
  let loads = before;
  for (const { load, brings } of fresh.toSorted((a, b) => bulkOf(b) - bulkOf(a))) {
    const [model] = brings.scenery ?? [];
    const spot = model && placeInView(outlook, model.size, placed);
    if (spot) placed.push(spot);
    const standing = spot && {
      name: freeNameFor(load.files[0], loads),
      position: [spot.x, spot.z] as const,
      turn,
    };
    loads = withLoad(loads, standing ? { ...load, hints: { ...load.hints, ...standing } } : load);
  }
  return loads;
}

/** Loads the user's files, and goes to a scene that shows them. */
export class FileOpener {
  /** Hears of the load that was made, and of how many others came with it. */
  onLoaded: (load: Load, others: number) => void = () => {};

  constructor(
    private readonly studio: Studio,
    private readonly notices: Notices,
  ) {
    studio.bench.snow.on('progress', ({ name, share, secondsLeft }) => {
      if (secondsLeft === undefined) notices.status(`Loading ${name}… ${Math.floor(100 * share)}%`);
    });
  }

  /** `leaving` is the load that the same files were in before. */
  async open(files: File[], chosen?: Slot, hints: Hints = {}, leaving?: Load): Promise<void> {
    const { studio, notices } = this;
    try {
      const contents = (await Promise.all(files.map(contentsOf))).flat();
      const slot = chosen ?? guessSlot(contents, studio.bench.snow.options.scene);
      if (slot === 'scene') return await this.openScene(files, hints);
      const fresh: Decoded[] = [];
      for (const group of await groupsOf(files, slot)) {
        const decoded = await this.asking(hints, (all) => studio.bench.editor.decode(slot, group, all));
        if (decoded) fresh.push(decoded);
      }
      if (fresh.length > 0) await this.add(slot, fresh, leaving);
    } catch (error) {
      notices.report(error);
    }
  }

  /** Gives a load other hints, or removes it. */
  change(load: Load, hints: Hints | undefined): Promise<void> {
    const label = `${hints ? 'changing' : 'removing'} ${load.hints.name ?? load.files[0]?.name}`;
    return this.studio.act({ label, progress: 'Building the scene…' }, (bench) => {
      const loads = bench.snapshot.loads.flatMap((other) => {
        if (keyOf(other) !== keyOf(load)) return [other];
        return hints ? [{ ...other, hints: { ...other.hints, ...hints } }] : [];
      });
      return bench.useLoads(loads);
    });
  }

  /** Resolves to nothing if the user, when asked for a hint, cancels. */
  private async asking<T>(hints: Hints, work: (hints: Hints) => Promise<T>): Promise<T | undefined> {
    try {
      return await work(hints).finally(() => this.notices.status(''));
    } catch (error) {
      if (!(error instanceof Ambiguous)) throw error;
      const answer = await ask(error);
      return answer && this.asking({ ...hints, ...answer }, work);
    }
  }

  private async openScene(files: File[], hints: Hints): Promise<void> {
    const name = files[0]?.name;
    const action = { label: `opening ${name}`, progress: `Opening ${name}…`, isNewScene: true };
    await this.asking(hints, async (all) => {
      await this.studio.attempt(action, (bench) => bench.openScene(files, all));
      this.notices.announce(`${name} was opened as a scene.`);
    });
  }

  private async add(slot: FileSlot, fresh: Decoded[], leaving: Load | undefined): Promise<void> {
    const { studio } = this;
    await studio.idle();
    // A file that was taken for the wrong thing gives back what it replaced.
    const { before, after } = studio.steps.toUndo ?? {};
    const cameLast =
      leaving &&
      after?.loads.includes(leaving) &&
      !before?.loads.some(({ files }) => files === leaving.files);
    if (cameLast && leaving.slot !== 'scenery' && studio.steps.toUndo?.label.startsWith(LOADING))
      await studio.undo();
    const label = `${LOADING} ${fresh[0]?.load.files[0]?.name}`;
    await studio.attempt({ label, progress: 'Building the scene…' }, async (bench) => {
      await bringIntoView(bench, slot);
      const staying = bench.snapshot.loads.filter((load) => load !== leaving);
      await bench.useLoads(added(bench, staying, fresh), fresh);
      const load = bench.snapshot.loads.findLast(({ files }) =>
        fresh.some((one) => one.load.files === files),
      );
      if (load) this.onLoaded(load, fresh.length - 1);
    });
  }
}
