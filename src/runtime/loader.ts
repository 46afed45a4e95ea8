import { SnowError } from '../core/error.ts';
import type { Pace, UserFile } from '../core/files/file.ts';
import type { Files } from '../core/files/forms.ts';
import type { Hints, Slot } from '../core/files/hints.ts';
import { kindOf } from '../core/files/kind.ts';
import { checkLimit, LIMITS } from '../core/files/limits.ts';
import { nameOf, readSource, type Source } from '../core/files/source.ts';
import type { OptionsPatch } from '../core/options/schema.ts';
import type { LoadProgress } from './api.ts';
import type { Director } from './director.ts';

/** Long work lets the page draw, and reports, this often. */
const BREATH_MS = 60;
/** The share of a load's progress that is reading. */
const READING = 0.3;

/** What a load brings. A heightmap still has to be sized to the relief. */
type Cargo = Omit<Files, 'heightmap'> & {
  heightmap?: (relief: number) => Files['heightmap'];
  scene?: OptionsPatch;
};
/** `beside` are the other files of a zip. */
type Decoder = (
  files: [UserFile, ...UserFile[]],
  hints: Hints,
  pace: Pace,
  beside: UserFile[],
) => Promise<Cargo>;

const pictures = (): Promise<typeof import('../core/files/pictures.ts')> =>
  import('../core/files/pictures.ts');
const modelFor =
  (slot: 'vehicle' | 'figurine' | 'base'): Decoder =>
  async (files, { turn, up }, pace, beside) => ({
    [slot]: await (await import('../core/files/model.ts')).decodeModel(files, pace, {
      turn,
      up,
      beside,
      lengthwise: slot === 'vehicle',
    }),
  });

const DECODERS: Record<Slot, Decoder> = {
  scene: async ([file]) => ({ scene: (await import('../core/files/scene.ts')).decodeScene(file) }),
  heightmap: async ([file], hints, pace, beside) => ({
    heightmap: await (await import('../core/files/heightmap.ts')).decodeHeightmap(file, hints, pace, beside),
  }),
  sprite: async ([file]) => ({ sprite: await (await pictures()).decodeSprite(file) }),
  brush: async ([file]) => ({ brush: await (await pictures()).decodeBrush(file) }),
  backdrop: async ([file]) => ({ backdrop: await (await pictures()).decodeBackdrop(file) }),
  surface: async ([file], { map }) => (await import('../core/files/surface.ts')).decodeSurface(file, map),
  sky: async (files, _, pace) => ({
    sky: await (await import('../core/files/panorama.ts')).decodePanorama(files, pace),
  }),
  vehicle: modelFor('vehicle'),
  figurine: modelFor('figurine'),
  base: modelFor('base'),
  scenery: async (files, hints, pace, beside) => ({
    scenery: await (await import('../core/files/model.ts')).decodeScenery(files, pace, hints, beside),
  }),
};

const TAKES_SEVERAL: Slot[] = ['sky', 'vehicle', 'figurine', 'base', 'scenery'];

function emptied(slot: Slot): Cargo {
  if (slot === 'scene') return { scene: {} };
  return slot === 'surface'
    ? { colorMap: undefined, specularMap: undefined, normalMap: undefined }
    : { [slot]: undefined };
}

/** Reads files for slots. Of two loads into one slot, the later call wins, whichever arrives first. */
export class Loader {
  private begun = 0;
  private readonly newest = new Map<string, number>();

  /** `report` may throw, to call the load off. */
  constructor(private readonly report: (progress: LoadProgress) => void) {}

  /** Returns what puts the file into the scene. */
  async prepare(
    slot: Slot,
    source: Source | readonly Source[] | null,
    hints: Hints,
  ): Promise<(director: Director) => Promise<void>> {
    const ticket = ++this.begun;
    const cargo = source === null ? emptied(slot) : await this.decode(slot, [source].flat(), hints);
    return async (director) => {
      const current = Object.entries(cargo).filter(([name]) => ticket >= (this.newest.get(name) ?? 0));
      const { scene, ...files }: Cargo = Object.fromEntries(current);
      const land = 'heightmap' in files && { heightmap: files.heightmap?.(director.options.ground.relief) };
      if (scene) await director.replace(scene);
      else if (current.length > 0) await director.useFiles(slot, land || (files as Files));
      for (const [name] of current) this.newest.set(name, ticket);
    };
  }

  private async decode(slot: Slot, sources: Source[], hints: Hints): Promise<Cargo> {
    const [first = ''] = sources;
    if (sources.length === 0 || (sources.length > 1 && !TAKES_SEVERAL.includes(slot))) {
      throw new SnowError('invalid-file', `The ${slot} takes one file, not ${sources.length}.`);
    }
    checkLimit('The load', sources.length, LIMITS.filesInALoad, 'files');
    const name = nameOf(first);
    let breathed = performance.now();
    const pace: Pace = (share) => {
      if (performance.now() - breathed < BREATH_MS) return undefined;
      this.report({ slot, name, share });
      return new Promise((resolve) => {
        // A timer would be slowed to one a second in a hidden tab.
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = () => {
          port1.close();
          breathed = performance.now();
          resolve();
        };
        port2.postMessage(undefined);
      });
    };

    this.report({ slot, name, share: 0 });
    const files: UserFile[] = [];
    for (const source of sources) {
      const reading: Pace = (share) => pace((READING * (files.length + share)) / sources.length);
      files.push(await readSource(source, slot === 'scene' ? LIMITS.sceneBytes : LIMITS.fileBytes, reading));
      checkLimit(
        'The load',
        files.reduce((sum, { bytes }) => sum + bytes.length, 0),
        LIMITS.unpackedBytes,
        'bytes',
      );
    }
    const decoding: Pace = (share) => pace(READING + (1 - READING) * share);
    const { main, beside } = files.some((file) => kindOf(file) === 'zip')
      ? await (await import('../core/files/zip.ts')).openZips(files, slot, hints, () => decoding(0))
      : { main: files, beside: [] };
    const cargo = await DECODERS[slot](main as [UserFile], hints, decoding, beside);
    this.report({ slot, name, share: 1 });
    return cargo;
  }
}
