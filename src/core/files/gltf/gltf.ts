// The triangles, colours and textures of a glTF scene, in its rest pose. No library reads a large file with pauses.
import type { GLTF } from '@gltf-transform/core';
import { mat4d, vec3d } from 'wgpu-matrix';
import { scale, type Vec3 } from '../../math.ts';
import type { Pace } from '../../pacing.ts';
import { orDamaged, refusal, type UserFile } from '../file.ts';
import type { Model } from '../forms.ts';
import { copiesOf, originNear } from '../placing.ts';
import { Accessors, MESHOPT } from './accessors.ts';
import { openContainer } from './container.ts';
import { isInvisible, materialsOf } from './materials.ts';
import { DRACO, shapeOf } from './primitive.ts';
import { checkUnpackedSize, matrixFrom, type PlacedPrimitive, sceneOf } from './scene.ts';

const SUPPORTED_EXTENSIONS = [
  ...MESHOPT,
  DRACO,
  'EXT_mesh_gpu_instancing',
  'EXT_texture_avif',
  'EXT_texture_webp',
  'KHR_mesh_quantization',
  'KHR_node_visibility',
  'KHR_texture_transform',
];
/** Extensions that may be ignored even if required: they give a model's look or its place on Earth, not its shape. */
const IGNORABLE_EXTENSIONS = /^(KHR_(materials|lights)_|KHR_texture_basisu$|CESIUM_RTC$)/;

function checkExtensions(file: UserFile, { extensionsRequired = [] }: GLTF.IGLTF): void {
  const needed = extensionsRequired.find(
    (name) => !SUPPORTED_EXTENSIONS.includes(name) && !IGNORABLE_EXTENSIONS.test(name),
  );
  if (needed)
    throw refusal(
      file,
      `needs the glTF extension ${String(needed).slice(0, 80)}, which is not supported. Export it without.`,
    );
}

/** Returns a function that gives the world matrix of each instance of a primitive. */
async function instanceMatricesOf(
  { matrix, instances, copies }: PlacedPrimitive,
  accessors: Accessors,
): Promise<(copy: number) => Float64Array> {
  const instanceAttribute = async (
    name: string,
    width: number,
  ): Promise<(copy: number) => number[] | undefined> => {
    const values =
      instances[name] === undefined ? undefined : await accessors.read(instances[name], width, copies);
    return (copy) => values && [...values.subarray(width * copy, width * (copy + 1))];
  };
  const translation = await instanceAttribute('TRANSLATION', 3);
  const rotation = await instanceAttribute('ROTATION', 4);
  const scale = await instanceAttribute('SCALE', 3);
  return (copy) =>
    mat4d.multiply(
      matrix,
      matrixFrom({ translation: translation(copy), rotation: rotation(copy), scale: scale(copy) }),
    );
}

export function decodeGltf(file: UserFile, given: UserFile[], outerPace: Pace): Promise<Model> {
  // Progress is counted in primitives: the steps within one all report the same share.
  let share = 0;
  const pace: Pace = () => outerPace(share);
  return orDamaged(file, 'glTF file', async () => {
    const container = await openContainer(file, given, pace);
    const { json } = container;
    checkExtensions(file, json);
    const scene = await sceneOf(file.name, json, pace);
    checkUnpackedSize(file.name, json);
    const materialOf = ({ primitive }: PlacedPrimitive): GLTF.IMaterial | undefined =>
      json.materials?.[primitive.material ?? -1];
    const visible = scene.shown.filter((shown) => !isInvisible(materialOf(shown)));
    const accessors = new Accessors(container, pace);
    const materials = await materialsOf(
      file,
      container,
      accessors,
      new Set(visible.flatMap((shown) => materialOf(shown) ?? [])),
    );
    const usesDraco = visible.some(({ primitive }) => primitive.extensions?.[DRACO]);
    const decodeDraco = usesDraco ? (await import('./draco.ts')).createDracoDecoder() : undefined;

    const model: Model = [];
    let origin: Vec3 | undefined;
    for (const shown of visible) {
      share = model.length / visible.length;
      const { shape, isSkinned } = await shapeOf(shown, { accessors, scene, decodeDraco });
      const matrixOf = isSkinned ? () => mat4d.identity() : await instanceMatricesOf(shown, accessors);
      // The origin is chosen once, from the model's first vertex in world space.
      const [x = 0, y = 0, z = 0] = vec3d.transformMat4(shape.positions, matrixOf(0));
      origin ??= originNear([x || 0, y || 0, z || 0]);
      const toOrigin = mat4d.translation([...scale(origin, -1)]);
      const part = { ...shape, material: materials.get(materialOf(shown)) as Model[number]['material'] };
      model.push(
        await copiesOf(
          part,
          isSkinned ? 1 : shown.copies,
          (copy) => mat4d.multiply(toOrigin, matrixOf(copy)),
          pace,
        ),
      );
    }
    return model;
  });
}
