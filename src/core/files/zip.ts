// Opens a zip as it was downloaded, and finds in it what a slot takes.
import { Ambiguous } from '../error.ts';
import { listZip, type ZippedFile } from './archive.ts';
import { faceOf } from './cube-names.ts';
import { baseNameOf, bytesIn, type Pace, refusal, type UserFile } from './file.ts';
import { foreignFormatOf } from './foreign.ts';
import type { Hints, Slot } from './hints.ts';
import { GRID_KINDS, HIGH_RANGE_KINDS, IMAGE_KINDS, type Kind, kindOf } from './kind.ts';
import { checkLimit, LIMITS } from './limits.ts';

/** Names of files that come with a download but are not the thing itself. */
const PREVIEW =
  /preview|thumb|screenshot|sample|logo|licen[cs]e|readme|hillshade|[._-](num|msk|err)\.|\.(ovr|msk)$/i;
/** How each map of a surface is usually named. A DirectX normal map, whose green is flipped, does not match. */
const MAP_NAMES: Record<Required<Hints>['map'], RegExp> = {
  color: /colou?r|albedo|diff/i,
  specular: /spec|gloss/i,
  normal: /nor(mal)?(?![a-z]*_?dx)/i,
};

const MODELS: Kind[][] = [['glb'], ['gltf'], ['obj'], ['stl']];
/** The kinds that a slot takes, the best first: a download often has one thing in several formats. */
const WANTED: Partial<Record<Slot, (Kind | undefined)[][]>> = {
  scene: [['json']],
  heightmap: [[...GRID_KINDS, 'exr'], IMAGE_KINDS],
  sky: [['exr'], HIGH_RANGE_KINDS, IMAGE_KINDS],
  vehicle: MODELS,
  figurine: MODELS,
  base: MODELS,
  scenery: MODELS,
};

/** Refuses files that would be too large once they are unpacked. `bytesBefore` is what the load already holds. */
export function checkUnpackedSize(zipName: string, entries: ZippedFile[], bytesBefore: number): void {
  const sizes = entries.map(({ size }) => size);
  const total = sizes.reduce((sum, size) => sum + size, bytesBefore);
  checkLimit(zipName, total, LIMITS.unpackedBytes, 'bytes when unpacked');
  checkLimit(`A file in ${zipName}`, Math.max(0, ...sizes), LIMITS.fileBytes, 'bytes');
}

/** `before` is what the load already holds. A zip may have zips in it, but those may not. */
async function unpack(
  zip: UserFile,
  before: UserFile[],
  pace: Pace,
  isOutermost = true,
): Promise<UserFile[]> {
  const entries = await listZip(zip, pace);
  checkLimit(zip.name, before.length + entries.length, LIMITS.filesInALoad, 'files');
  checkUnpackedSize(zip.name, entries, bytesIn(before));
  const files: UserFile[] = [];
  for (const [index, entry] of entries.entries()) {
    const file = await entry.unpack((share) => pace((index + share) / entries.length));
    const nested = isOutermost && /\.zip$/i.test(file.name);
    files.push(...(nested ? await unpack(file, [...before, ...files], pace, false) : [file]));
  }
  return files;
}

/** Those that pass a test, unless none does. */
const preferring = (files: UserFile[], test: (file: UserFile) => boolean): UserFile[] =>
  files.some(test) ? files.filter(test) : files;

function mainFilesOf(zip: UserFile, files: UserFile[], slot: Slot, { file: named, map }: Hints): UserFile[] {
  if (named !== undefined) {
    const found =
      files.find(({ name }) => name === named) ??
      files.find(({ name }) => baseNameOf(name) === baseNameOf(named));
    if (found) return [found];
    throw new Ambiguous(
      `${zip.name} holds no file named ${named}`,
      'file',
      files.map(({ name }) => name),
    );
  }
  const kinds = files.map((file) => kindOf(file));
  const ranks = WANTED[slot] ?? [IMAGE_KINDS];
  const wanted = ranks.find((rank) => kinds.some((kind) => rank.includes(kind))) ?? [];
  let found = preferring(
    files.filter((_, at) => wanted.includes(kinds[at])),
    ({ name }) => !PREVIEW.test(baseNameOf(name)),
  );
  if (map) found = preferring(found, ({ name }) => MAP_NAMES[map].test(baseNameOf(name)));
  const faces = slot === 'sky' ? preferring(found, (file) => faceOf(file) >= 0) : [];
  if (faces.length === 6) return faces;
  if (found.length === 1) return found;
  if (found.length > 1)
    throw new Ambiguous(
      `${zip.name} holds several files that could be the ${slot}`,
      'file',
      found.map(({ name }) => name),
    );
  const foreign = files.find((file, at) => !kinds[at] && foreignFormatOf(file));
  throw refusal(
    zip,
    foreign
      ? `holds ${foreign.name}. That ${foreignFormatOf(foreign)}`
      : `holds nothing that could be the ${slot}.`,
  );
}

/** Unpacks the zips. `main` are the files for the slot, and `beside` the others, which those may refer to. */
export async function openZips(
  given: UserFile[],
  slot: Slot,
  hints: Hints,
  pace: Pace,
): Promise<Record<'main' | 'beside', UserFile[]>> {
  const zips = given.filter((file) => kindOf(file) === 'zip') as [UserFile];
  const all = given.filter((file) => !zips.includes(file));
  for (const zip of zips) {
    const foreign = foreignFormatOf(zip);
    if (foreign) throw refusal(zip, foreign);
    all.push(...(await unpack(zip, all, pace)));
  }
  const main = mainFilesOf(zips[0], all, slot, hints);
  return { main, beside: all.filter((file) => !main.includes(file)) };
}
