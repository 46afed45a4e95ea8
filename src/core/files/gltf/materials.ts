// The colours and textures of a glTF's materials.
import type { GLTF } from '@gltf-transform/core';
import type { Bytes, UserFile } from '../file.ts';
import type { ModelPart } from '../forms.ts';
import { FULLY_CLEAR, GLASS, MOSTLY_CLEAR } from '../glass.ts';
import { textureDecoder } from '../textures.ts';
import type { Accessors } from './accessors.ts';
import { type Container, extensionOf, itemOf } from './container.ts';

type Finish = ModelPart['material'];

const UNPAINTED: Finish = { color: [0.8, 0.8, 0.8], roughness: 0.6, metalness: 0 };
/** The brightness of a material whose texture cannot be read. */
const WITHOUT_TEXTURE = 0.45;

/** The older kind of material gives its diffuse colour as the base colour. */
export function baseOf(material: GLTF.IMaterial | undefined): GLTF.IMaterialPbrMetallicRoughness {
  const older = extensionOf<{ diffuseFactor?: number[]; diffuseTexture?: GLTF.ITextureInfo }>(
    material,
    'KHR_materials_pbrSpecularGlossiness',
  );
  const converted = older && {
    baseColorFactor: older.diffuseFactor,
    baseColorTexture: older.diffuseTexture,
    metallicFactor: 0,
  };
  return material?.pbrMetallicRoughness ?? converted ?? {};
}

const alphaOf = (material: GLTF.IMaterial): number => baseOf(material).baseColorFactor?.[3] ?? 1;

/** Whether nothing of it shows: such meshes are colliders, triggers and helpers. */
export function isClear(material: GLTF.IMaterial | undefined): boolean {
  if (material?.alphaMode === 'MASK') return alphaOf(material) < (material.alphaCutoff ?? 0.5);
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

/** Nothing is blended, so a material that is has holes where it is mostly clear. */
function cutoffOf(material: GLTF.IMaterial): number {
  const cutoff = { OPAQUE: 0, MASK: material.alphaCutoff ?? 0.5, BLEND: MOSTLY_CLEAR }[
    material.alphaMode ?? 'OPAQUE'
  ];
  return cutoff ? cutoff / alphaOf(material) : 0;
}

/** The number of the image of its colours, if it has one that a browser reads. */
function imageOf(json: GLTF.IGLTF, material: GLTF.IMaterial): { source?: number; isKtx2?: boolean } {
  const texture = json.textures?.[baseOf(material).baseColorTexture?.index ?? -1];
  const { source = texture?.source } = extensionOf<GLTF.ITexture>(texture, 'EXT_texture_webp') ?? {};
  const readable = source ?? extensionOf<GLTF.ITexture>(texture, 'EXT_texture_avif')?.source;
  if (readable !== undefined && json.images?.[readable]?.mimeType !== 'image/ktx2')
    return { source: readable };
  return { isKtx2: readable !== undefined || extensionOf(texture, 'KHR_texture_basisu') !== undefined };
}

/** The finish of each material, and under `undefined` that of a primitive with none. One image may serve materials that cut different holes in it. */
export async function finishesOf(
  file: UserFile,
  container: Container,
  accessors: Accessors,
  materials: Set<GLTF.IMaterial>,
): Promise<Map<GLTF.IMaterial | undefined, Finish>> {
  const { json } = container;
  const opaque = [...materials].filter((material) => !isGlass(material));
  const painted = opaque.filter((material) => imageOf(json, material).source !== undefined);
  if (opaque.some((material) => imageOf(json, material).isKtx2))
    file.warning = `${file.name} has KTX2 textures, which cannot be read here, so it is plain. Export it with PNG, JPEG or WebP textures.`;
  const keyOf = (material: GLTF.IMaterial): string =>
    String([imageOf(json, material).source, cutoffOf(material)]);
  const decode = textureDecoder(file, new Set(painted.map(keyOf)).size, accessors.pace);
  const bytesOf = async ({ bufferView, uri }: GLTF.IImage): Promise<Bytes> =>
    bufferView === undefined ? container.bytesAt(uri ?? '') : (await accessors.viewAt(bufferView)).bytes;
  const textures = new Map<string, ImageData>();
  for (const material of painted) {
    if (textures.has(keyOf(material))) continue;
    const image = itemOf(json.images, imageOf(json, material).source, 'image');
    const own = image.uri?.startsWith('data:') ? image.name : (image.uri ?? image.name);
    const name = `The texture ${own?.slice(0, 80) || textures.size + 1} of ${file.name}`;
    textures.set(
      keyOf(material),
      await decode({ bytes: await bytesOf(image), name }, { cutoff: cutoffOf(material) }),
    );
  }

  const finishOf = (material: GLTF.IMaterial): Finish => {
    const { baseColorFactor = [], roughnessFactor = 1, metallicFactor = 1 } = baseOf(material);
    const [red = 1, green = 1, blue = 1] = baseColorFactor;
    // White, which a texture would have darkened, could not be told from the snow.
    const shade = imageOf(json, material).isKtx2 ? WITHOUT_TEXTURE : 1;
    const color = [shade * red, shade * green, shade * blue] as const;
    return {
      color,
      roughness: roughnessFactor,
      metalness: metallicFactor,
      texture: textures.get(keyOf(material)),
    };
  };
  const finishes = Array.from(
    materials,
    (material) => [material, isGlass(material) ? GLASS : finishOf(material)] as const,
  );
  return new Map<GLTF.IMaterial | undefined, Finish>([[undefined, UNPAINTED], ...finishes]);
}
