// The materials of an OBJ file: their colours, shininess and colour textures.
import { linearFromEncoded, perAxis } from '../math.ts';
import type { Pace, UserFile } from './file.ts';
import type { ModelPart } from './forms.ts';
import { FULLY_CLEAR, GLASS, MOSTLY_CLEAR } from './glass.ts';
import { IMAGE_KINDS, kindOf } from './kind.ts';
import { companionOf } from './source.ts';
import { readLines } from './text.ts';
import { textureDecoder } from './textures.ts';

type Material = ModelPart['material'];
/** The paths of a colour texture, and of one that cuts holes. */
type Maps = Partial<Record<'map_kd' | 'map_d', string>>;

/** The largest specular exponent, `Ns`. */
const SHINIEST = 1000;
/** `map_d` cuts a hole where it is under this. */
const MASK_CUTOFF = 0.5;

/** The material of a mesh that names none. */
export const CLAY: Material = { color: [0.55, 0.5, 0.45], roughness: 0.6, metalness: 0 };

/**
 * OBJ files are mostly passed on alone, so a library or a texture that is not there leaves the material untextured.
 * A material that is fully clear is listed, as `undefined`.
 */
export async function materialsOf(
  obj: UserFile,
  libraries: string[],
  given: UserFile[],
  pace: Pace,
): Promise<Map<string, Material | undefined>> {
  const materials = new Map<string, Material>();
  const opacities = new Map<Material, number>();
  const maps = new Map<Material, Maps>();
  const find = (path: string): Promise<UserFile | undefined> =>
    companionOf(obj, path, given).catch(() => undefined);
  for (const library of await Promise.all(libraries.map(find))) {
    let material = { ...CLAY };
    if (!library) continue;
    await readLines(library, pace, (line) => {
      const [keyword = '', ...words] = line.trim().split(/\s+/);
      const number = (index: number): number => Math.max(Number(words[index] ?? words[0]) || 0, 0);
      // After options such as `-s 2 2 1`, only the last word can be told to be the path.
      const path = words[0]?.startsWith('-') ? (words.at(-1) ?? '') : words.join(' ');
      if (/^newmtl$/i.test(keyword)) {
        material = { ...CLAY };
        materials.set(words.join(' '), material);
      } else if (/^kd$/i.test(keyword))
        material.color = perAxis((channel) => linearFromEncoded(Math.min(number(channel), 1)));
      else if (/^ns$/i.test(keyword)) material.roughness = Math.max(1 - Math.sqrt(number(0) / SHINIEST), 0);
      else if (/^d$/i.test(keyword) && Number.isFinite(Number(words.at(-1))))
        opacities.set(material, Number(words.at(-1)));
      else if (/^map_(kd|d)$/i.test(keyword))
        maps.set(material, { ...maps.get(material), [keyword.toLowerCase()]: path });
    });
  }
  // Materials with the same two paths share a texture.
  const keyOf = ({ map_kd, map_d }: Maps): string => JSON.stringify([map_kd, map_d]);
  const decode = textureDecoder(obj, new Set([...maps.values()].map(keyOf)).size, pace);
  const textures = new Map<string, ImageData | undefined>();
  // A texture in a format that no browser reads counts as missing.
  const findImage = async (path: string | undefined): Promise<UserFile | undefined> => {
    const file = path ? await find(path) : undefined;
    return file && IMAGE_KINDS.includes(kindOf(file)) ? file : undefined;
  };
  for (const [material, paths] of maps) {
    if (!textures.has(keyOf(paths))) {
      const [color, mask] = await Promise.all([findImage(paths.map_kd), findImage(paths.map_d)]);
      const holes = mask && { cutoff: MASK_CUTOFF, mask };
      textures.set(keyOf(paths), color && (await decode(color, holes)));
    }
    const texture = textures.get(keyOf(paths));
    if (texture) Object.assign(material, { texture, color: [1, 1, 1] });
  }
  const areAllClear = [...materials.values()].every((material) => opacities.get(material) === 0);
  const asDrawn = (material: Material): Material | undefined => {
    // Some exporters write an opacity of 0 beside a map of it, or for every material.
    if (maps.get(material)?.map_d || areAllClear) return material;
    const opacity = opacities.get(material) ?? 1;
    if (opacity < FULLY_CLEAR) return undefined;
    return opacity < MOSTLY_CLEAR ? GLASS : material;
  };
  return new Map(Array.from(materials, ([name, material]) => [name, asDrawn(material)]));
}
