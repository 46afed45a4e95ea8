// Guesses what dropped files hold, and which slot they are meant for.
import type { Slot } from '../core/files/hints.ts';
import {
  GRID_KINDS,
  HIGH_RANGE_KINDS,
  IMAGE_KINDS,
  kindOf,
  MODEL_KINDS,
  TELLING_BYTES,
} from '../core/files/kind.ts';
import { createPace } from '../core/pacing.ts';
import type { Options } from '../index.ts';
import { hasGround } from '../scenes/common/catalog.ts';

export type Content = 'saved scene' | 'model' | 'heightmap' | 'sky' | 'json' | 'drawing' | 'image';

/** Most EXRs are skies. One whose name says so is a heightmap. */
const HEIGHTMAP_NAME = /height|elev|terrain|disp|dem/i;

const CUBE_FACES = 6;

/** A zip's entries are judged by their names alone, so that it need not be unpacked twice. */
const CONTENT_BY_NAME: { pattern: RegExp; content: Content }[] = [
  { pattern: /(^|[\\/])scene\.json$/i, content: 'saved scene' },
  { pattern: /\.(glb|gltf|obj|stl|fbx|zip)$/i, content: 'model' },
  { pattern: /\.(tiff?|asc|xyz|hgt|raw|r16)$/i, content: 'heightmap' },
  { pattern: /\.(hdr|exr)$/i, content: 'sky' },
  { pattern: /\.(png|jpe?g|webp)$/i, content: 'image' },
  { pattern: /\.json$/i, content: 'json' },
];

async function contentsOfZip(zip: File): Promise<Content[]> {
  const { listZip } = await import('../core/files/archive.ts');
  // If it is damaged, loading it will say so.
  const entries = await listZip(zip, createPace()).catch(() => []);
  return entries.flatMap(
    ({ name }) => CONTENT_BY_NAME.find(({ pattern }) => pattern.test(name))?.content ?? [],
  );
}

export async function contentsOf(file: File): Promise<Content[]> {
  const bytes = new Uint8Array(await file.slice(0, TELLING_BYTES).arrayBuffer());
  const kind = kindOf({ name: file.name, bytes }, file.size);
  if (kind === 'zip') return contentsOfZip(file);
  if (MODEL_KINDS.includes(kind)) return ['model'];
  if (GRID_KINDS.includes(kind) || (kind === 'exr' && HEIGHTMAP_NAME.test(file.name))) return ['heightmap'];
  if (HIGH_RANGE_KINDS.includes(kind)) return ['sky'];
  if (kind === 'json') return ['json'];
  if (kind === 'svg') return ['drawing'];
  return IMAGE_KINDS.includes(kind) ? ['image'] : [];
}

/** Where files that were dropped on no slot most likely belong, by their contents and the scene. */
export function guessSlot(contents: Content[], scene: Options['scene']): Slot {
  const images = contents.filter((content) => content === 'image').length;
  if (contents.includes('saved scene')) return 'scene';
  if (contents.includes('model')) return hasGround(scene) ? 'scenery' : 'figurine';
  if (contents.includes('heightmap')) return 'heightmap';
  if (contents.includes('sky') || images >= CUBE_FACES) return 'sky';
  if (contents.includes('json')) return 'scene';
  if (contents.includes('drawing')) return 'sprite';
  if (scene === 'globe' && images > 0) return 'sky';
  return scene === 'postcard' ? 'backdrop' : 'heightmap';
}
