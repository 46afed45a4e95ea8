// Where a glTF primitive's vertices are when nothing is played: morphed, skinned, and placed once or as instances.
import type { Accessor, Node, Primitive } from '@gltf-transform/core';
import type { InstancedMesh } from '@gltf-transform/extensions';
import { mat4d, quatd } from 'wgpu-matrix';

type Vectors = Record<'positions', Float32Array> & Record<'normals', Float32Array | undefined>;

/** The first `width` numbers of each element. */
export function valuesOf(accessor: Accessor | null, width: number, count: number): Float32Array | undefined {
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

function morphed(node: Node, primitive: Primitive, name: string, count: number): Float32Array | undefined {
  const values = valuesOf(primitive.getAttribute(name), 3, count);
  const weights = node.getWeights().length > 0 ? node.getWeights() : (node.getMesh()?.getWeights() ?? []);
  for (const [index, target] of primitive.listTargets().entries()) {
    const weight = weights[index];
    const shifts = weight ? valuesOf(target.getAttribute(name), 3, count) : undefined;
    if (weight && shifts) values?.set(values.map((value, at) => value + weight * (shifts[at] as number)));
  }
  return values;
}

/** Moves each vertex by the weighted mean of its joints. False if the primitive has none. */
function skin(node: Node, primitive: Primitive, { positions, normals }: Vectors): boolean {
  const count = positions.length / 3;
  const [joints, weights] = ['JOINTS_0', 'WEIGHTS_0'].map((name) =>
    valuesOf(primitive.getAttribute(name), 4, count),
  );
  const own = node.getSkin();
  if (!own || !joints || !weights) return false;
  const matrices = own
    .listJoints()
    .map((joint, index) =>
      mat4d.multiply(
        joint.getWorldMatrix(),
        own.getInverseBindMatrices()?.getElement(index, []) ?? mat4d.identity(),
      ),
    );
  const mean = new Float64Array(16);
  for (let vertex = 0; vertex < count; vertex++) {
    const shares = weights.subarray(4 * vertex, 4 * vertex + 4);
    const total = shares.reduce((a, b) => a + b);
    mean.fill(0);
    for (const [at, weight] of shares.entries()) {
      const share = total > 0 ? weight / total : Number(at === 0);
      const matrix = matrices[joints[4 * vertex + at] as number];
      if (share && !matrix) throw new Error('a vertex names a joint that is not there');
      if (share && matrix) mat4d.add(mean, mat4d.multiplyScalar(matrix, share), mean);
    }
    for (const [vectors, shift] of [
      [positions, 1],
      [normals, 0],
    ] as const) {
      const [x = 0, y = 0, z = 0] = vectors?.subarray(3 * vertex, 3 * vertex + 3) ?? [];
      const along = (axis: number): number =>
        x * (mean[axis] as number) +
        y * (mean[4 + axis] as number) +
        z * (mean[8 + axis] as number) +
        shift * (mean[12 + axis] as number);
      vectors?.set([along(0), along(1), along(2)], 3 * vertex);
    }
  }
  return true;
}

function instancesOf(node: Node): Float64Array[] {
  const instancing = node.getExtension<InstancedMesh>('EXT_mesh_gpu_instancing');
  const count = Math.max(1, ...(instancing?.listAttributes().map((accessor) => accessor.getCount()) ?? []));
  return Array.from({ length: count }, (_, index) => {
    const part = (name: string, usual: number[]): number[] =>
      instancing?.getAttribute(name)?.getElement(index, []) ?? usual;
    const turn = mat4d.fromQuat(quatd.normalize(part('ROTATION', [0, 0, 0, 1])));
    const own = mat4d.scale(
      mat4d.multiply(mat4d.translation(part('TRANSLATION', [0, 0, 0])), turn),
      part('SCALE', [1, 1, 1]),
    );
    return mat4d.multiply(node.getWorldMatrix(), own);
  });
}

/** Its vertices, and the matrix of each copy. A skin's joints place it in the world, whatever its own node says. */
export function posed(node: Node, primitive: Primitive): Vectors & { matrices: Float64Array[] } {
  const count = primitive.getAttribute('POSITION')?.getCount() ?? 0;
  const [positions = new Float32Array(), normals] = ['POSITION', 'NORMAL'].map((name) =>
    morphed(node, primitive, name, count),
  );
  const skinned = skin(node, primitive, { positions, normals });
  return { positions, normals, matrices: skinned ? [mat4d.identity()] : instancesOf(node) };
}
