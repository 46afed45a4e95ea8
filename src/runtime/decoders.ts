// From a slot's sources to what the scene takes in. Each decoder loads when it is first needed.
import { SnowError } from '../core/error.ts';
import type { FileSlot, Load, SceneDocument } from '../core/files/document.ts';
import { type Bytes, bytesIn, type UserFile } from '../core/files/file.ts';
import type { Files } from '../core/files/forms.ts';
import type { Hints, Slot } from '../core/files/hints.ts';
import { kindOf } from '../core/files/kind.ts';
import { checkLimit, LIMITS } from '../core/files/limits.ts';
import { keptCopyOf, readSource, type Source } from '../core/files/source.ts';
import { type Pace, partOf } from '../core/pacing.ts';

/** The share of a load's progress that is reading. */
const READING = 0.3;
const TAKES_SEVERAL: Slot[] = ['heightmap', 'sky', 'vehicle', 'figurine', 'base', 'scenery'];

/** Files that describe a heightmap: world files, projections, masks and overviews. */
const SIDECAR = /\.(tfw|tiff?w|pgw|pngw|jgw|jpe?gw|wld|prj|msk|ovr|xml)(\?|$)/i;

/** A load, and what it brings to the scene. */
export interface Decoded {
  /** Loading this again gives the same: its hints include those that were worked out. */
  load: Load;
  brings: Files;
  /** What had to be left out. */
  warnings?: string[];
}

/** A grey heightmap's default size depends on `ground.relief`, as that is when the load takes effect. */
export type DecodedFor = (relief: number) => Decoded;

/** `beside` are the other files of a zip. */
type Decoder = (
  files: [UserFile, ...UserFile[]],
  hints: Hints,
  pace: Pace,
  beside: UserFile[],
) => Promise<Files | ((relief: number) => Files)>;

const pictures = (): Promise<typeof import('../core/files/pictures.ts')> =>
  import('../core/files/pictures.ts');

const modelFor =
  (slot: 'vehicle' | 'figurine' | 'base'): Decoder =>
  async (files, { turn, up }, pace, beside) => {
    const { decodeModel } = await import('../core/files/model.ts');
    return { [slot]: await decodeModel(files, pace, { turn, up, beside, lengthwise: slot === 'vehicle' }) };
  };

const DECODERS: Record<FileSlot, Decoder> = {
  async heightmap(files, hints, pace, beside) {
    const [file = files[0], second] = files.filter(({ name }) => !SIDECAR.test(name));
    if (second)
      throw new SnowError(
        'invalid-file',
        `The heightmap takes one file, not ${files.length}, beside its world file, .prj and .msk.`,
      );
    const { decodeHeightmap } = await import('../core/files/heightmap.ts');
    const heightmapFor = await decodeHeightmap(file, hints, pace, [...files, ...beside]);
    return (relief) => ({ heightmap: heightmapFor(relief) });
  },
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
    scenery: [await (await import('../core/files/model.ts')).decodeScenery(files, pace, hints, beside)],
  }),
};

/** The most bytes of a scene file: a zip also holds the files of every slot, so it may be far larger than JSON. */
const sceneLimitFor = (bytes: Bytes): number =>
  kindOf({ bytes, name: '' }) === 'zip' ? LIMITS.unpackedBytes : LIMITS.sceneBytes;

async function readAll(slot: Slot, sources: readonly Source[], pace: Pace): Promise<UserFile[]> {
  if (sources.length === 0 || (sources.length > 1 && !TAKES_SEVERAL.includes(slot)))
    throw new SnowError('invalid-file', `The ${slot} takes one file, not ${sources.length}.`);
  checkLimit('The load', sources.length, LIMITS.filesInALoad, 'files');
  const files: UserFile[] = [];
  for (const [index, source] of sources.entries()) {
    const reading = partOf(pace, index / sources.length, (index + 1) / sources.length);
    files.push(await readSource(source, slot === 'scene' ? sceneLimitFor : undefined, reading));
    checkLimit('The load', bytesIn(files), LIMITS.unpackedBytes, 'bytes');
  }
  return files;
}

/** The hints, and those that the decoder worked out from the picture or from the options. */
function settledHints(hints: Hints, { heightmap, colorMap, normalMap }: Files): Hints {
  if (colorMap || normalMap) return { ...hints, map: colorMap ? 'color' : 'normal' };
  const sizedByRelief = heightmap && !heightmap.inMetres && heightmap.size === heightmap.depth;
  return sizedByRelief ? { ...hints, size: heightmap.size } : hints;
}

/** Our copies of the user's files, which need not be copied again. */
const KEPT = new WeakSet<Blob>();

export async function decodeLoad(
  slot: FileSlot,
  sources: readonly Source[],
  hints: Hints,
  pace: Pace,
): Promise<DecodedFor> {
  const given = await readAll(slot, sources, partOf(pace, 0, READING));
  const { main, beside } = given.some((file) => kindOf(file) === 'zip')
    ? await (await import('../core/files/zip.ts')).openZips(given, slot, hints, () => pace(READING))
    : { main: given, beside: [] };
  const decoded = await DECODERS[slot](main as [UserFile], hints, partOf(pace, READING, 1), beside);

  const files: File[] = [];
  for (const [index, file] of given.entries()) {
    const source = sources[index];
    const isKept = source instanceof File && KEPT.has(source);
    files.push(isKept ? source : await keptCopyOf(file, pace));
    for (const fetched of file.fetched ?? []) files.push(await keptCopyOf(fetched, pace));
  }
  for (const file of files) KEPT.add(file);
  const warnings = main.flatMap(({ warning }) => warning ?? []);
  return (relief) => {
    const brings = typeof decoded === 'function' ? decoded(relief) : decoded;
    return { load: { slot, files, hints: settledHints(hints, brings) }, brings, warnings };
  };
}

export async function readScene(
  sources: readonly Source[],
  hints: Hints,
  pace: Pace,
): Promise<SceneDocument> {
  const [file] = await readAll('scene', sources, partOf(pace, 0, READING));
  const { openScene } = await import('../core/files/saved-scene.ts');
  const document = await openScene(file as UserFile, hints, partOf(pace, READING, 1));
  markAsKept(document.loads ?? []);
  return document;
}

/** For files that come from a saved scene or from the browser's storage. */
export function markAsKept(loads: readonly Load[]): void {
  for (const file of loads.flatMap(({ files }) => files)) KEPT.add(file);
}
