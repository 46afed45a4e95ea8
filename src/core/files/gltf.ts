// The triangles, colours and textures of a glTF scene, in its rest pose.
import type { Accessor, Material, Node, Primitive, Texture } from '@gltf-transform/core';
import type { Transform } from '@gltf-transform/extensions';
import { welded } from './corners.ts';
import { orDamaged, type Pace, type UserFile } from './file.ts';
import type { Model, ModelPart } from './forms.ts';
import { openGltf } from './gltf-document.ts';
import { transformed } from './placing.ts';
import { textureDecoder } from './textures.ts';

const [TRIANGLES, STRIP, FAN] = [4, 5, 6];
/** Nothing is blended, so a material that is mostly clear is drawn as dark glass. */
const GLASS: ModelPart['material'] = { color: [0.02, 0.03, 0.04], roughness: 0, metalness: 0 };

/** The first `width` numbers of each element. */
function valuesOf(accessor: Accessor | null, width: number, count: number): Float32Array | undefined {
  if (!accessor) return undefined;
  if (accessor.getCount() < count || accessor.getElementSize() < width)
    throw new Error('an attribute is too short');
  const values = new Float32Array(count * width);
  const element: number[] = [];
  for (let index = 0; index < count; index++) {
    accessor.getElement(index, element);
    for (let part = 0; part < width; part++) values[width * index + part] = element[part] as number;
  }
  return values;
}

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

function shapeOf(primitive: Primitive): Omit<ModelPart, 'material'> {
  const count = primitive.getAttribute('POSITION')?.getCount() ?? 0;
  const triples = (name: string): Float32Array | undefined =>
    valuesOf(primitive.getAttribute(name), 3, count);
  const [positions = new Float32Array(), normals, colors] = ['POSITION', 'NORMAL', 'COLOR_0'].map(triples);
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

function finishOf(
  material: Material | null,
  textures: Map<Texture | null, ImageData>,
): ModelPart['material'] {
  if (!material) return { color: [0.8, 0.8, 0.8], roughness: 0.6, metalness: 0 };
  const [red, green, blue, alpha] = material.getBaseColorFactor();
  if (material.getAlphaMode() === 'BLEND' && alpha < 0.5) return GLASS;
  const texture = textures.get(material.getBaseColorTexture());
  return {
    color: [red, green, blue],
    roughness: material.getRoughnessFactor(),
    metalness: material.getMetallicFactor(),
    texture,
  };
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

    const painted = new Map(
      shown.map(([, primitive]) => [primitive.getMaterial()?.getBaseColorTexture(), primitive.getMaterial()]),
    );
    const decode = textureDecoder(file, painted.size);
    const textures = new Map<Texture | null, ImageData>();
    for (const [texture, material] of painted) {
      const bytes = texture?.getImage();
      if (!texture || !bytes) continue;
      const name = `The texture ${(texture.getURI() || texture.getName()).slice(0, 80) || textures.size + 1} of ${file.name}`;
      textures.set(texture, await decode({ bytes, name }, material?.getAlphaMode() === 'OPAQUE'));
    }

    const model: Model = [];
    for (const [node, primitive] of shown) {
      model.push(
        transformed(
          { ...shapeOf(primitive), material: finishOf(primitive.getMaterial(), textures) },
          node.getWorldMatrix(),
        ),
      );
      await pace(model.length / shown.length);
    }
    return model;
  });
}
