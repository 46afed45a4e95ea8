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

/** In degrees: a model with no turn faces a camera that has this heading. */
const FACING_HEADING = 270;
/** In degrees. A new model is turned to face the camera, to the nearest multiple of this. */
const TURN_STEP = 15;
const LONGEST_NAME = 60;
/** The first word of the undo label for loading a file, by which such a step is recognised. */
const LOADING = 'loading';

/** The file's name without its folders and extension, numbered if another model has that already. */
function freeNameFor(file: File | undefined, loads: Load[]): string {
  const stem = (file?.name ?? '').replace(/^.*[\\/]|\.\w+$/g, '').slice(0, LONGEST_NAME) || 'model';
  const isTaken = (name: string): boolean => loads.some(({ hints }) => hints.name === name);
  let name = stem;
  for (let number = 2; isTaken(name); number++) name = `${stem} ${number}`;
  return name;
}

/**
 * Splits a drop of several scenery models into a load for each. Each gets all the other files, which may be
 * its textures.
 */
async function groupsOf(files: File[], slot: Slot): Promise<File[][]> {
  const contents = await Promise.all(files.map(contentsOf));
  const models = files.filter((_, at) => contents[at]?.includes('model'));
  if (slot !== 'scenery' || models.length < 2) return [files];
  const parts = files.filter((file) => !models.includes(file));
  return models.map((model) => [model, ...parts]);
}

/** Switches to a scene that uses the slot, and to a view in which a new model can be seen. */
async function bringIntoView(workbench: Workbench, slot: FileSlot): Promise<void> {
  const { snow } = workbench;
  const { scene, emitters } = snow.options;
  // A sprite that no emitter asks for is meant for the postcard's flakes.
  const isForPostcard = slot === 'sprite' && !emitters.some(({ sprite }) => sprite === 'loaded');
  const usesSlot = (name: Options['scene']): boolean =>
    isForPostcard ? name === 'postcard' : SCENES[name].slots.includes(slot);
  const suited = [scene, ...(Object.keys(SCENES) as Options['scene'][])].find(usesSlot);
  if (suited && suited !== scene) await workbench.goTo(suited);
  const { globe, vehicle, camera } = snow.options;
  if (slot === 'base' && ['inside', 'close'].includes(globe.view))
    await snow.set({ globe: { view: 'front' } });
  if (slot === 'vehicle' && (!vehicle.enabled || camera.mode !== 'orbit'))
    await snow.set({ vehicle: { enabled: true }, camera: withDefaults({ scene: 'field' }).camera });
}

/** Adds newly decoded loads to `before`. Scenery models get a name and a position in view, the largest first. */
function withNewLoads(workbench: Workbench, before: Load[], fresh: Decoded[]): Load[] {
  const { outlook } = workbench.editor;
  const turn = wrap(TURN_STEP * Math.round((headingOf(outlook) - FACING_HEADING) / TURN_STEP), 360);
  const diagonalOf = ({ brings }: Decoded): number => Math.hypot(...(brings.scenery?.[0]?.size ?? []));
  const placed: Obstacle[] = [];
  let loads = before;
  for (const { load, brings } of fresh.toSorted((a, b) => diagonalOf(b) - diagonalOf(a))) {
    const [model] = brings.scenery ?? [];
    if (!model) {
      loads = withLoad(loads, load);
      continue;
    }
    const spot = placeInView(outlook, model.size, placed);
    placed.push(spot);
    const name = freeNameFor(load.files[0], loads);
    loads = withLoad(loads, { ...load, hints: { ...load.hints, name, position: [spot.x, spot.z], turn } });
  }
  return loads;
}

/** Loads the user's files, and goes to a scene that shows them. */
export class FileOpener {
  /** Called with the last load that was added, and the number of others that came with it. */
  onLoaded: (load: Load, others: number) => void = () => {};

  constructor(
    private readonly studio: Studio,
    private readonly notices: Notices,
  ) {
    studio.workbench.snow.on('progress', ({ name, share, secondsLeft }) => {
      // Only the progress of a video has `secondsLeft`, and the video's form shows that.
      if (secondsLeft === undefined) notices.status(`Loading ${name}… ${Math.floor(100 * share)}%`);
    });
  }

  /** Without `chosen`, the slot is guessed. When files change their role, `replaced` is the load that they were in. */
  async open(files: File[], chosen?: Slot, hints: Hints = {}, replaced?: Load): Promise<void> {
    const { studio, notices } = this;
    try {
      const contents = (await Promise.all(files.map(contentsOf))).flat();
      const slot = chosen ?? guessSlot(contents, studio.workbench.snow.options.scene);
      if (slot === 'scene') return await this.openScene(files, hints);
      const fresh: Decoded[] = [];
      for (const group of await groupsOf(files, slot)) {
        const decoded = await this.retryWithHints(hints, (all) =>
          studio.workbench.editor.decode(slot, group, all),
        );
        if (decoded) fresh.push(decoded);
      }
      if (fresh.length > 0) await this.add(slot, fresh, replaced);
    } catch (error) {
      notices.report(error);
    }
  }

  /** Gives a load other hints, or removes it. */
  change(load: Load, hints: Hints | undefined): Promise<void> {
    const label = `${hints ? 'changing' : 'removing'} ${load.hints.name ?? load.files[0]?.name}`;
    return this.studio.performOrReport({ label, progress: 'Building the scene…' }, (workbench) => {
      const loads = workbench.snapshot.loads.flatMap((other) => {
        if (keyOf(other) !== keyOf(load)) return [other];
        return hints ? [{ ...other, hints: { ...other.hints, ...hints } }] : [];
      });
      return workbench.useLoads(loads);
    });
  }

  /**
   * Runs `work`. While it finds a file ambiguous, asks the user for a hint and runs it again. Undefined if
   * they cancel.
   */
  private async retryWithHints<T>(hints: Hints, work: (hints: Hints) => Promise<T>): Promise<T | undefined> {
    try {
      return await work(hints).finally(() => this.notices.status(''));
    } catch (error) {
      if (!(error instanceof Ambiguous)) throw error;
      const answer = await ask(error);
      if (!answer) return undefined;
      return this.retryWithHints({ ...hints, ...answer }, work);
    }
  }

  private async openScene(files: File[], hints: Hints): Promise<void> {
    const name = files[0]?.name;
    const action = { label: `opening ${name}`, progress: `Opening ${name}…`, isNewScene: true };
    await this.retryWithHints(hints, async (all) => {
      await this.studio.perform(action, (workbench) => workbench.openScene(files, all));
      this.notices.announce(`${name} was opened as a scene.`);
    });
  }

  private wasLoadedByLastStep(load: Load): boolean {
    const step = this.studio.steps.toUndo;
    if (!step?.label.startsWith(LOADING)) return false;
    const wasThereBefore = step.before.loads.some(({ files }) => files === load.files);
    return step.after.loads.includes(load) && !wasThereBefore;
  }

  private async add(slot: FileSlot, fresh: Decoded[], replaced: Load | undefined): Promise<void> {
    const { studio } = this;
    await studio.idle();
    // If the file was first loaded in the wrong role, undoing that brings back the file that it displaced there.
    // Scenery displaces nothing.
    if (replaced && replaced.slot !== 'scenery' && this.wasLoadedByLastStep(replaced)) await studio.undo();
    const label = `${LOADING} ${fresh[0]?.load.files[0]?.name}`;
    await studio.perform({ label, progress: 'Building the scene…' }, async (workbench) => {
      await bringIntoView(workbench, slot);
      const staying = workbench.snapshot.loads.filter((load) => load !== replaced);
      await workbench.useLoads(withNewLoads(workbench, staying, fresh), fresh);
      const load = workbench.snapshot.loads.findLast(({ files }) =>
        fresh.some((one) => one.load.files === files),
      );
      if (load) this.onLoaded(load, fresh.length - 1);
    });
  }
}
