// The materials of an OBJ file: their colours, shininess and colour textures.
import { linearFromEncoded, perAxis } from '../math.ts';
import type { UserFile } from './file.ts';
import type { ModelPart } from './forms.ts';
import { companionOf } from './source.ts';
import { decodeText } from './text.ts';
import { textureDecoder } from './textures.ts';

type Material = ModelPart['material'];

export const CLAY: Material = { color: [0.55, 0.5, 0.45], roughness: 0.6, metalness: 0 };

/** OBJ files are mostly passed on alone, so a library or a texture that is not there leaves the colour plain. */
export async function materialsOf(
  obj: UserFile,
  libraries: string[],
  given: UserFile[],
): Promise<Map<string, Material>> {
  const materials = new Map<string, Material>();
  const textured = new Map<string, Material[]>();
  const find = (path: string): Promise<UserFile | undefined> =>
    companionOf(obj, path, given).catch(() => undefined);
  for (const library of await Promise.all(libraries.map(find))) {
    let material = { ...CLAY };
    for (const line of library ? decodeText(library.bytes).split(/[\r\n]+/) : []) {
      const [keyword = '', ...words] = line.trim().split(/\s+/);
      const number = (index: number): number => Math.max(Number(words[index] ?? words[0]) || 0, 0);
      // After options such as `-s 2 2 1`, only the last word can be told to be the path.
      const path = words[0]?.startsWith('-') ? (words.at(-1) ?? '') : words.join(' ');
      if (/^newmtl$/i.test(keyword)) {
        material = { ...CLAY };
        materials.set(words.join(' '), material);
      } else if (/^kd$/i.test(keyword))
        material.color = perAxis((channel) => linearFromEncoded(Math.min(number(channel), 1)));
      else if (/^ns$/i.test(keyword)) material.roughness = Math.max(1 - Math.sqrt(number(0) / 1000), 0);
      else if (/^map_kd$/i.test(keyword) && !textured.get(path)?.push(material))
        textured.set(path, [material]);
    }
  }
  const decode = textureDecoder(obj, textured.size);
  for (const [path, users] of textured) {
    const file = await find(path);
    const texture = file && (await decode(file, false));
    for (const material of texture ? users : []) Object.assign(material, { texture, color: [1, 1, 1] });
  }
  return materials;
}
