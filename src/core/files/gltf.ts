// The triangles, colours and textures of a glTF scene, in its rest pose.
import type { Material, Node, Primitive, Texture } from '@gltf-transform/core';
import type { Transform } from '@gltf-transform/extensions';
import { welded } from './corners.ts';
import { orDamaged, type Pace, type UserFile } from './file.ts';
import type { Model, ModelPart } from './forms.ts';
import { openGltf } from './gltf-document.ts';
import { posed, valuesOf } from './gltf-pose.ts';
import { transformed } from './placing.ts';
import { textureDecoder } from './textures.ts';

const [TRIANGLES, STRIP, FAN] = [4, 5, 6];
/** Nothing is blended, so a material that is mostly clear is drawn as dark glass. */
const GLASS: ModelPart['material'] = { color: [0.02, 0.03, 0.04], roughness: 0, metalness: 0 };

function trianglesOf(primitive: Primitive, vertices: number): Uint32Array {
  const listed = primitive.getIndices()?.getArray();
  const order = listed ? Uint32Array.from(listed) : new Uint32Array(vertices).map((_, index) => index);
  if (order.some((index) => index >= vertices))
    throw new Error('a triangle names a vertex that is not there');
  const mode = primitive.getMode();
  if (mode === TRIANGLES) return order.subarray(0, order.length - (order.length % 3));
  return new Uint32Array(3 * Math.max(order.length - 2, 0)).map((_, at) => {
    const [triangle, corner] = [Math.floor(at / 3), at % 3];
    if (mode === FAN) return order[corner && triangle + corner] ?? 0;
    return order[triangle + (triangle % 2 ? 2 - corner : corner)] ?? 0;
  });
}

function uvsOf(primitive: Primitive, count: number): Float32Array | undefined {
  const info = primitive.getMaterial()?.getBaseColorTextureInfo();
  const transform = info?.getExtension<Transform>('KHR_texture_transform');
  const uvs = valuesOf(
    primitive.getAttribute(`TEXCOORD_${transform?.getTexCoord() ?? info?.getTexCoord() ?? 0}`),
    2,
    count,
  );
  if (!uvs || !transform) return uvs;
  const [[offsetU, offsetV], [scaleU, scaleV], angle] = [
    transform.getOffset(),
    transform.getScale(),
    transform.getRotation(),
  ];
  for (let at = 0; at < uvs.length; at += 2) {
    const [u, v] = [(uvs[at] as number) * scaleU, (uvs[at + 1] as number) * scaleV];
    uvs[at] = offsetU + u * Math.cos(angle) + v * Math.sin(angle);
    uvs[at + 1] = offsetV - u * Math.sin(angle) + v * Math.cos(angle);
  }
  return uvs;
}

function shapeOf(
  primitive: Primitive,
  positions: Float32Array,
  normals: Float32Array | undefined,
): Omit<ModelPart, 'material'> {
  const count = positions.length / 3;
  const colors = valuesOf(primitive.getAttribute('COLOR_0'), 3, count);
  const [indices, uvs] = [trianglesOf(primitive, count), uvsOf(primitive, count)];
  if (normals) return { positions, normals, colors, uvs, indices };
  const cornerUvs =
    uvs &&
    new Float32Array(2 * indices.length).map((_, at) => uvs[2 * (indices[at >> 1] ?? 0) + (at & 1)] ?? 0);
  return welded({
    positions,
    colors,
    places: indices,
    normals: new Float32Array(3 * indices.length),
    uvs: cornerUvs,
  });
}

function finishOf(material: Material | null, textures: Map<Material, ImageData>): ModelPart['material'] {
  if (!material) return { color: [0.8, 0.8, 0.8], roughness: 0.6, metalness: 0 };
  const [red, green, blue, alpha] = material.getBaseColorFactor();
  if (material.getAlphaMode() === 'BLEND' && alpha < 0.5) return GLASS;
  const texture = textures.get(material);
  return {
    color: [red, green, blue],
    roughness: material.getRoughnessFactor(),
    metalness: material.getMetallicFactor(),
    texture,
  };
}

/** Nothing is blended, so a material that is has holes where it is mostly clear. */
function cutoffOf(material: Material): number {
  const cutoff = { OPAQUE: 0, MASK: material.getAlphaCutoff(), BLEND: 0.5 }[material.getAlphaMode()] ?? 0;
  return cutoff && cutoff / material.getAlpha();
}

/** One image may serve materials that cut different holes in it, or none. */
async function texturesOf(file: UserFile, materials: Material[]): Promise<Map<Material, ImageData>> {
  const images = [...new Set<Texture | null>(materials.map((material) => material.getBaseColorTexture()))];
  const keyOf = (material: Material): string =>
    String([images.indexOf(material.getBaseColorTexture()), cutoffOf(material)]);
  const painted = materials.filter((material) => material.getBaseColorTexture());
  const decode = textureDecoder(file, new Set(painted.map(keyOf)).size);
  const [decoded, textures] = [new Map<string, ImageData>(), new Map<Material, ImageData>()];
  for (const material of painted) {
    const texture = material.getBaseColorTexture();
    const bytes = texture?.getImage();
    if (!texture || !bytes) continue;
    const name = `The texture ${(texture.getURI() || texture.getName()).slice(0, 80) || decoded.size + 1} of ${file.name}`;
    const image =
      decoded.get(keyOf(material)) ?? (await decode({ bytes, name }, { cutoff: cutoffOf(material) }));
    decoded.set(keyOf(material), image);
    textures.set(material, image);
  }
  return textures;
}

export function decodeGltf(file: UserFile, given: UserFile[], pace: Pace): Promise<Model> {
  return orDamaged(file, 'glTF file', async () => {
    const root = (await openGltf(file, given)).getRoot();
    const shown: [Node, Primitive][] = [];
    (root.getDefaultScene() ?? root.listScenes()[0])?.traverse((node) => {
      for (const primitive of node.getMesh()?.listPrimitives() ?? []) {
        if ([TRIANGLES, STRIP, FAN].includes(primitive.getMode())) shown.push([node, primitive]);
      }
    });

    const materials = new Set(shown.flatMap(([, primitive]) => primitive.getMaterial() ?? []));
    const textures = await texturesOf(file, [...materials]);
    const model: Model = [];
    for (const [index, [node, primitive]] of shown.entries()) {
      const { positions, normals, matrices } = posed(node, primitive);
      const part = {
        ...shapeOf(primitive, positions, normals),
        material: finishOf(primitive.getMaterial(), textures),
      };
      for (const [copy, matrix] of matrices.entries()) {
        model.push(transformed(part, matrix));
        await pace((index + copy / matrices.length) / shown.length);
      }
    }
    return model;
  });
}
