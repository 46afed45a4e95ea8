// Opens a glTF or GLB file: checks what it claims to hold, and finds its parts and the decoders for them.
import { type Document, type GLTF, Logger, WebIO } from '@gltf-transform/core';
import {
  EXTMeshGPUInstancing,
  EXTMeshoptCompression,
  EXTTextureWebP,
  KHRDracoMeshCompression,
  KHRMeshQuantization,
  KHRTextureTransform,
} from '@gltf-transform/extensions';
import { type Bytes, refusal, type UserFile } from './file.ts';
import { kindOf } from './kind.ts';
import { checkLimit, LIMITS } from './limits.ts';
import { companionOf } from './source.ts';
import { decodeText } from './text.ts';

const EXTENSIONS = [
  EXTMeshGPUInstancing,
  EXTMeshoptCompression,
  EXTTextureWebP,
  KHRDracoMeshCompression,
  KHRMeshQuantization,
  KHRTextureTransform,
];
/** Extensions of a model's finish, without which it still has its shape and colours. */
const COSMETIC = /^KHR_(materials|lights)_/;
const COMPONENTS: Record<string, number> = { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4 };
/** What gltf-transform calls the binary chunk. */
const GLB_BUFFER = '@glb.bin';

function split(file: UserFile): { json: GLTF.IGLTF; binary?: Bytes } {
  const { bytes } = file;
  if (kindOf(file) !== 'glb') return { json: JSON.parse(decodeText(bytes)) };
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (view.getUint32(4, true) !== 2) return { json: { asset: { version: String(view.getUint32(4, true)) } } };
  if (view.getUint32(8, true) > bytes.length) throw new Error('it is cut short');
  const end = 20 + view.getUint32(12, true);
  return { json: JSON.parse(decodeText(bytes.subarray(20, end))), binary: bytes.slice(end + 8) };
}

/** Counts each mesh as often as the scene shows it. */
function checkSize(
  name: string,
  { nodes = [], meshes = [], accessors = [], bufferViews = [], scenes, scene = 0 }: GLTF.IGLTF,
): void {
  const countAt = (accessor: number | undefined): number =>
    Math.max(accessors[accessor ?? -1]?.count ?? 0, 0);
  const seen = new Set<number>();
  let [triangles, vertices] = [0, 0];
  const count = (index: number, depth: number): void => {
    checkLimit(name, depth, LIMITS.nodeNesting, 'levels of nested nodes');
    if (seen.has(index)) throw new Error(`node ${index} is in the scene twice, or inside itself`);
    seen.add(index);
    const instancing = nodes[index]?.extensions?.EXT_mesh_gpu_instancing as
      | { attributes?: Record<string, number> }
      | undefined;
    const copies = Math.max(1, ...Object.values(instancing?.attributes ?? {}).map(countAt));
    for (const { attributes, indices, mode = 4 } of meshes[nodes[index]?.mesh ?? -1]?.primitives ?? []) {
      vertices += copies * Math.max(countAt(attributes.POSITION), 1);
      triangles += mode < 4 ? 0 : (copies * countAt(indices ?? attributes.POSITION)) / (mode === 4 ? 3 : 1);
    }
    checkLimit(name, Math.floor(triangles), LIMITS.triangles, 'triangles');
    checkLimit(name, vertices, LIMITS.vertices, 'vertices');
    for (const child of nodes[index]?.children ?? []) count(child, depth + 1);
  };
  for (const root of scenes?.[scene]?.nodes ?? []) count(root, 1);

  const packed = bufferViews.map(
    (view) => view.extensions?.EXT_meshopt_compression as { count: number; byteStride: number } | undefined,
  );
  const unpacked = [
    ...accessors.map(({ count, type }) => 4 * count * (COMPONENTS[type] ?? 16)),
    ...packed.map((view) => (view ? view.count * view.byteStride : 0)),
  ];
  checkLimit(
    name,
    unpacked.reduce((sum, bytes) => sum + Math.abs(bytes || 0), 0),
    LIMITS.unpackedBytes,
    'bytes when unpacked',
  );
}

/** Keeps only what is read here. The older kind of material gives its diffuse colour as the base colour. */
function simplify(file: UserFile, json: GLTF.IGLTF): void {
  const known = (name: string): boolean => EXTENSIONS.some(({ EXTENSION_NAME }) => EXTENSION_NAME === name);
  const needed = json.extensionsRequired?.find((name) => !known(name) && !COSMETIC.test(name));
  if (needed)
    throw refusal(
      file,
      `needs the glTF extension ${String(needed).slice(0, 80)}, which is not supported. Export it without${needed === 'KHR_texture_basisu' ? ' KTX2: with PNG, JPEG or WebP textures' : ''}.`,
    );
  json.extensionsRequired = json.extensionsRequired?.filter(known);
  json.extensionsUsed = json.extensionsUsed?.filter(known);
  json.animations = undefined;
  for (const material of json.materials ?? []) {
    const older = material.extensions?.KHR_materials_pbrSpecularGlossiness as
      | { diffuseFactor?: number[]; diffuseTexture?: GLTF.ITextureInfo }
      | undefined;
    if (older)
      material.pbrMetallicRoughness ??= {
        baseColorFactor: older.diffuseFactor,
        baseColorTexture: older.diffuseTexture,
        metallicFactor: 0,
      };
    const { name, alphaMode, alphaCutoff, pbrMetallicRoughness: finish } = material;
    if (finish) finish.metallicRoughnessTexture = undefined;
    for (const key of Object.keys(material)) delete material[key as keyof GLTF.IMaterial];
    Object.assign(material, { name, alphaMode, alphaCutoff, pbrMetallicRoughness: finish });
  }
}

async function resourcesOf(
  file: UserFile,
  json: GLTF.IGLTF,
  given: UserFile[],
): Promise<Record<string, Bytes>> {
  const colors = (json.materials ?? []).map(
    ({ pbrMetallicRoughness }) => json.textures?.[pbrMetallicRoughness?.baseColorTexture?.index ?? -1],
  );
  const shown = new Set(
    colors.map(
      (texture) =>
        json.images?.[
          ((texture?.extensions?.EXT_texture_webp ?? texture) as GLTF.ITexture | undefined)?.source ?? -1
        ],
    ),
  );
  const resources: Record<string, Bytes> = {};
  let size = 0;
  for (const part of [...(json.buffers ?? []), ...(json.images ?? [])]) {
    const { uri } = part;
    if (!uri || uri.startsWith('data:')) continue;
    // An image that is not shown need not be there.
    const needed = 'byteLength' in part || shown.has(part);
    const bytes = resources[uri]?.length
      ? resources[uri]
      : needed
        ? (await companionOf(file, uri, given))?.bytes
        : new Uint8Array();
    if (!bytes)
      throw refusal(
        file,
        `needs the file ${uri.slice(0, 120)}. Load the two together, or export a single .glb.`,
      );
    size += bytes.length;
    checkLimit(`${file.name} with its parts`, size, LIMITS.unpackedBytes, 'bytes');
    resources[uri] = bytes;
  }
  return resources;
}

export async function openGltf(file: UserFile, given: UserFile[]): Promise<Document> {
  const { json, binary } = split(file);
  const version = String(json.asset?.version).slice(0, 20);
  if (!version.startsWith('2.')) throw refusal(file, `is glTF of version ${version}. Export it as glTF 2.0.`);
  json.asset.version = '2.0';
  simplify(file, json);
  checkSize(file.name, json);
  const resources = await resourcesOf(file, json, given);
  if (binary) resources[GLB_BUFFER] = binary;

  const io = new WebIO().setLogger(new Logger(Logger.Verbosity.SILENT)).registerExtensions(EXTENSIONS);
  if (json.extensionsUsed?.includes(EXTMeshoptCompression.EXTENSION_NAME)) {
    const { MeshoptDecoder } = await import('meshoptimizer/decoder');
    await MeshoptDecoder.ready;
    io.registerDependencies({ 'meshopt.decoder': MeshoptDecoder });
  }
  if (json.extensionsUsed?.includes(KHRDracoMeshCompression.EXTENSION_NAME)) {
    io.registerDependencies({ 'draco3d.decoder': await (await import('./draco.ts')).dracoDecoder() });
  }
  return io.readJSON({ json, resources });
}
