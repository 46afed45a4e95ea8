// The colours and textures of a glTF's materials.
import type { GLTF } from '@gltf-transform/core';
import type { Bytes, UserFile } from '../file.ts';
import type { ModelPart } from '../forms.ts';
import { FULLY_CLEAR, GLASS, MOSTLY_CLEAR } from '../glass.ts';
import { textureDecoder } from '../textures.ts';
import type { Accessors } from './accessors.ts';
import { type Container, extensionOf, itemOf } from './container.ts';

type PartMaterial = ModelPart['material'];

const UNPAINTED: PartMaterial = { color: [0.8, 0.8, 0.8], roughness: 0.6, metalness: 0 };
/** The brightness of a material whose texture cannot be read. */
const BRIGHTNESS_WITHOUT_TEXTURE = 0.45;
/** glTF's default for `alphaCutoff`. */
const DEFAULT_ALPHA_CUTOFF = 0.5;

/** A specular-glossiness material is converted: its diffuse colour becomes the base colour. */
export function metallicRoughnessOf(
  material: GLTF.IMaterial | undefined,
): GLTF.IMaterialPbrMetallicRoughness {
  const specularGlossiness = extensionOf<{ diffuseFactor?: number[]; diffuseTexture?: GLTF.ITextureInfo }>(
    material,
    'KHR_materials_pbrSpecularGlossiness',
  );
  const converted = specularGlossiness && {
    baseColorFactor: specularGlossiness.diffuseFactor,
    baseColorTexture: specularGlossiness.diffuseTexture,
    metallicFactor: 0,
  };
  return material?.pbrMetallicRoughness ?? converted ?? {};
}

const alphaOf = (material: GLTF.IMaterial): number => metallicRoughnessOf(material).baseColorFactor?.[3] ?? 1;

/** Whether nothing of it shows: such meshes are colliders, triggers and helpers. */
export function isInvisible(material: GLTF.IMaterial | undefined): boolean {
  if (material?.alphaMode === 'MASK')
    return alphaOf(material) < (material.alphaCutoff ?? DEFAULT_ALPHA_CUTOFF);
  return material?.alphaMode === 'BLEND' && alphaOf(material) < FULLY_CLEAR;
}

/** With a texture of transmission, only parts of it are glass, and it keeps its colours. */
function isGlass(material: GLTF.IMaterial): boolean {
  const transmission = extensionOf<{ transmissionFactor?: number; transmissionTexture?: object }>(
    material,
    'KHR_materials_transmission',
  );
  const transmits =
    (transmission?.transmissionFactor ?? 0) >= MOSTLY_CLEAR && !transmission?.transmissionTexture;
  return transmits || (material.alphaMode === 'BLEND' && alphaOf(material) < MOSTLY_CLEAR);
}

/** The texture alpha under which a material has holes. Nothing is blended, so `BLEND` is drawn as a mask too. */
function cutoffOf(material: GLTF.IMaterial): number {
  const cutoffByMode = { OPAQUE: 0, MASK: material.alphaCutoff ?? DEFAULT_ALPHA_CUTOFF, BLEND: MOSTLY_CLEAR };
  const cutoff = cutoffByMode[material.alphaMode ?? 'OPAQUE'];
  // The material's own alpha multiplies the texture's.
  return cutoff ? cutoff / alphaOf(material) : 0;
}

/** `source` is the index of the base colour's image, if a browser can read it. `isKtx2` is true if it has only a KTX2 one. */
function imageOf(json: GLTF.IGLTF, material: GLTF.IMaterial): { source?: number; isKtx2?: boolean } {
  const texture = json.textures?.[metallicRoughnessOf(material).baseColorTexture?.index ?? -1];
  const sourceIn = (extension: string): number | undefined =>
    extensionOf<GLTF.ITexture>(texture, extension)?.source;
  const source = sourceIn('EXT_texture_webp') ?? texture?.source ?? sourceIn('EXT_texture_avif');
  if (source === undefined) return { isKtx2: extensionOf(texture, 'KHR_texture_basisu') !== undefined };
  return json.images?.[source]?.mimeType === 'image/ktx2' ? { isKtx2: true } : { source };
}

/** Converts each material. The key `undefined` gives the one for a primitive that has none. */
export async function materialsOf(
  file: UserFile,
  container: Container,
  accessors: Accessors,
  materials: Set<GLTF.IMaterial>,
): Promise<Map<GLTF.IMaterial | undefined, PartMaterial>> {
  const { json } = container;
  const opaque = [...materials].filter((material) => !isGlass(material));
  const textured = opaque.filter((material) => imageOf(json, material).source !== undefined);
  if (opaque.some((material) => imageOf(json, material).isKtx2))
    file.warning = `${file.name} has KTX2 textures, which cannot be read here, so it is plain. Export it with PNG, JPEG or WebP textures.`;
  // One image may serve materials that cut different holes in it, and is then decoded for each cutoff.
  const textureKeyOf = (material: GLTF.IMaterial): string =>
    String([imageOf(json, material).source, cutoffOf(material)]);
  const decode = textureDecoder(file, new Set(textured.map(textureKeyOf)).size, accessors.pace);
  const bytesOf = async ({ bufferView, uri }: GLTF.IImage): Promise<Bytes> =>
    bufferView === undefined ? container.bytesAt(uri ?? '') : (await accessors.viewAt(bufferView)).bytes;
  const textures = new Map<string, ImageData>();
  for (const material of textured) {
    if (textures.has(textureKeyOf(material))) continue;
    const image = itemOf(json.images, imageOf(json, material).source, 'image');
    const label = image.uri?.startsWith('data:') ? image.name : (image.uri ?? image.name);
    const name = `The texture ${label?.slice(0, 80) || textures.size + 1} of ${file.name}`;
    textures.set(
      textureKeyOf(material),
      await decode({ bytes: await bytesOf(image), name }, { cutoff: cutoffOf(material) }),
    );
  }

  const convert = (material: GLTF.IMaterial): PartMaterial => {
    const { baseColorFactor = [], roughnessFactor = 1, metallicFactor = 1 } = metallicRoughnessOf(material);
    const [red = 1, green = 1, blue = 1] = baseColorFactor;
    // White, which a texture would have darkened, could not be told from the snow.
    const shade = imageOf(json, material).isKtx2 ? BRIGHTNESS_WITHOUT_TEXTURE : 1;
    const color = [shade * red, shade * green, shade * blue] as const;
    return {
      color,
      roughness: roughnessFactor,
      metalness: metallicFactor,
      texture: textures.get(textureKeyOf(material)),
    };
  };
  const pairs = Array.from(
    materials,
    (material) => [material, isGlass(material) ? GLASS : convert(material)] as const,
  );
  return new Map<GLTF.IMaterial | undefined, PartMaterial>([[undefined, UNPAINTED], ...pairs]);
}
