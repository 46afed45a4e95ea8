import type { Slot } from '../core/files/hints.ts';
import {
  GRID_KINDS,
  HIGH_RANGE_KINDS,
  IMAGE_KINDS,
  type Kind,
  kindOf,
  MODEL_KINDS,
  TELLING_BYTES,
} from '../core/files/kind.ts';
import { LIMITS } from '../core/files/limits.ts';
import type { Options } from '../index.ts';
import { SCENES } from '../scenes/common/catalog.ts';

/** What is in a zip goes by its name, so that it need not be unpacked twice. */
const BY_NAME: [RegExp, Kind][] = [
  [/\.(glb|gltf|obj|stl|fbx|zip)$/i, 'glb'],
  [/\.(tiff?|asc|hgt|raw|r16)$/i, 'tiff'],
  [/\.(hdr|exr)$/i, 'radiance'],
  [/\.(png|jpe?g|webp)$/i, 'png'],
  [/\.json$/i, 'json'],
];

async function kindsIn(file: File): Promise<(Kind | undefined)[]> {
  const upTo = async (size: number): Promise<{ name: string; bytes: Uint8Array<ArrayBuffer> }> => ({
    name: file.name,
    bytes: new Uint8Array(await file.slice(0, size).arrayBuffer()),
  });
  const kind = kindOf(await upTo(TELLING_BYTES), file.size);
  // An EXR whose name says so is a heightmap. Most are skies.
  if (kind === 'exr' && /height|elev|terrain|disp|dem/i.test(file.name)) return ['tiff'];
  if (kind !== 'zip' || file.size > LIMITS.fileBytes) return [kind];
  try {
    const entries = (await import('../core/files/zip.ts')).entriesOf(await upTo(file.size));
    return entries.map(({ name }) => BY_NAME.find(([pattern]) => pattern.test(name))?.[1]);
  } catch {
    // Loading it will say what is wrong.
    return [kind];
  }
}

/** Where files that were dropped on no slot most likely belong, by their content and the scene. */
export async function guessSlot(files: File[], scene: Options['scene']): Promise<Slot> {
  const kinds = (await Promise.all(files.map(kindsIn))).flat();
  const among = (wanted: (Kind | undefined)[]): number =>
    kinds.filter((kind) => wanted.includes(kind)).length;
  if (among(MODEL_KINDS))
    return (['vehicle', 'scenery'] as const).find((slot) => SCENES[scene].slots.includes(slot)) ?? 'figurine';
  if (among(GRID_KINDS)) return 'heightmap';
  if (among(HIGH_RANGE_KINDS) || among(IMAGE_KINDS) >= 6) return 'sky';
  if (kinds.includes('json')) return 'scene';
  if (kinds.includes('svg')) return 'sprite';
  if (scene === 'globe' && among(IMAGE_KINDS)) return 'sky';
  return scene === 'postcard' ? 'backdrop' : 'heightmap';
}
