// A saved scene: JSON alone, or a zip of that and the files that it lists.
import type { Load, SceneDocument } from './document.ts';
import { baseNameOf, type Pace, refusal, type UserFile } from './file.ts';
import type { Hints } from './hints.ts';
import { kindOf } from './kind.ts';
import { checkLimit, LIMITS } from './limits.ts';
import { decodeScene, type ListedLoad, type SceneJson, sceneToJson } from './scene.ts';
import { keptCopyOf } from './source.ts';

const JSON_NAME = 'scene.json';
/** Each file has a numbered folder of its own, since two may have one name. */
const OWN_FOLDER = /^files\/\d+\//;

/** A name that any system can unpack, and that cannot lead out of its folder. */
function safePathOf(name: string): string {
  const parts = name.split(/[\\/]/).filter((part) => !/^\.*$/.test(part));
  return parts.map((part) => part.replace(/[<>:"|?*\p{Cc}]|^\._/gu, '_')).join('/') || 'file';
}

export async function saveScene({ options, loads = [], start }: SceneDocument): Promise<Blob> {
  // Models that share a file share its place in the zip.
  const paths = new Map<File, string>();
  for (const file of new Set(loads.flatMap(({ files }) => files)))
    paths.set(file, `files/${paths.size + 1}/${safePathOf(file.name)}`);
  const files = loads.map(({ slot, files, hints }) => ({
    slot,
    paths: files.map((file) => paths.get(file) as string),
    hints,
  }));
  const json = new Blob([sceneToJson({ options, files, start })], { type: 'application/json' });
  if (loads.length === 0) return json;

  const { writeZip } = await import('./archive.ts');
  checkLimit('The scene', paths.size + 1, LIMITS.filesInAScene, 'files');
  const zip = await writeZip([
    [JSON_NAME, json],
    ...Array.from(paths, ([file, path]) => [path, file] as [string, Blob]),
  ]);
  checkLimit('The scene, with its files,', zip.size, LIMITS.unpackedBytes, 'bytes');
  return zip;
}

function withoutFiles(file: UserFile): SceneDocument {
  const { options, files, start } = decodeScene(file);
  const [missing] = files?.[0]?.paths ?? [];
  if (missing)
    throw refusal(
      file,
      `needs ${missing.slice(0, 120)}. Open the zip that it was saved in, without unpacking it.`,
    );
  // An empty list unloads every file, whereas no list keeps them.
  return { options, loads: files ? [] : undefined, start };
}

/** Returns nothing if the zip has no scene.json. That may be in a folder, as it is once the zip is unpacked and packed again. */
async function fromZip(zip: UserFile, pace: Pace): Promise<SceneDocument | undefined> {
  const [{ listZip }, { checkUnpackedSize }] = await Promise.all([
    import('./archive.ts'),
    import('./zip.ts'),
  ]);
  const entries = await listZip(zip, pace);
  const [json] = entries
    .filter(({ name }) => baseNameOf(name) === JSON_NAME)
    .sort((a, b) => a.name.length - b.name.length);
  if (!json) return undefined;
  checkUnpackedSize(zip.name, entries, 0);
  checkLimit(`The ${JSON_NAME} of ${zip.name}`, json.size, LIMITS.sceneBytes, 'bytes');
  const scene: SceneJson = decodeScene({
    ...(await json.unpack(pace)),
    name: `The ${JSON_NAME} of ${zip.name}`,
  });

  const folder = json.name.slice(0, -JSON_NAME.length);
  const canonical = (path: string): string => path.replaceAll('\\', '/').normalize();
  const byPath = new Map(entries.map((entry) => [canonical(entry.name), entry]));
  const unpacked = new Map<string, File>();
  const fileAt = async (path: string): Promise<File> => {
    const entry = byPath.get(canonical(folder + path));
    if (!entry)
      throw refusal(zip, `lacks ${path.slice(0, 120)}, which its scene lists. Save the scene again.`);
    const steady: Pace = () => pace(unpacked.size / entries.length);
    const { bytes } = await entry.unpack(steady);
    return keptCopyOf({ bytes, name: path.replace(OWN_FOLDER, '') }, steady);
  };
  const loadOf = async ({ slot, paths, hints }: ListedLoad): Promise<Load> => {
    for (const path of paths) if (!unpacked.has(path)) unpacked.set(path, await fileAt(path));
    return { slot, files: paths.map((path) => unpacked.get(path) as File), hints };
  };
  const loads: Load[] = [];
  for (const listed of scene.files ?? []) loads.push(await loadOf(listed));
  return { options: scene.options, loads: scene.files ? loads : undefined, start: scene.start };
}

/** It fetches nothing: all that it names must be in the zip. */
export async function openScene(file: UserFile, hints: Hints, pace: Pace): Promise<SceneDocument> {
  if (kindOf(file) !== 'zip') return withoutFiles(file);
  const asksForOtherFile = hints.file !== undefined && baseNameOf(hints.file) !== JSON_NAME;
  const saved = asksForOtherFile ? undefined : await fromZip(file, pace);
  if (saved) return saved;
  const { main } = await (await import('./zip.ts')).openZips([file], 'scene', hints, pace);
  return withoutFiles(main[0] as UserFile);
}
