// What a host's scene holds in one frame, as far as snow cares.
import * as THREE from 'three/webgpu';

/** Some of its meshes, and a number that changes whenever they come, go, move or change their shape. */
export interface MeshSet {
  meshes: Set<THREE.Mesh>;
  signature: number;
}

export interface Survey {
  /** Those that snow lies on, and those that leave prints. */
  fixed: MeshSet;
  pressing: MeshSet;
  lights: THREE.Light[];
}

/** Metres by which a skin may stand off its bones. */
const FLESH = 0.5;

/** A sky's dome is seen from inside, and a glow or a line hides nothing. */
export const isSolid = ({ visible, depthWrite, side }: THREE.Material): boolean =>
  visible && depthWrite && side !== THREE.BackSide;

function numbersOf(mesh: THREE.Mesh): ArrayLike<number>[] {
  const { id, geometry, matrixWorld, morphTargetInfluences = [] } = mesh;
  const {
    instanceMatrix,
    skeleton,
    count = 1,
    instanceCount = 0,
  } = mesh as Partial<THREE.InstancedMesh & THREE.SkinnedMesh & Pick<THREE.BatchedMesh, 'instanceCount'>>;
  const { version = 0 } = (geometry.attributes.position ?? {}) as Partial<THREE.BufferAttribute>;
  return [
    [id, geometry.id, version, count, instanceCount, instanceMatrix?.version ?? 0],
    matrixWorld.elements,
    morphTargetInfluences,
    ...(skeleton?.bones ?? []).map((bone) => bone.matrixWorld.elements),
  ];
}

function include(set: MeshSet, mesh: THREE.Mesh): void {
  set.meshes.add(mesh);
  for (const numbers of numbersOf(mesh)) {
    // To a quarter of a millimetre, in FNV's manner.
    for (let at = 0; at < numbers.length; at++)
      set.signature =
        Math.imul(set.signature ^ (4096 * (numbers[at] as number)), 16_777_619) ^ (set.signature >>> 15);
  }
}

export function surveyScene(scene: THREE.Scene, camera: THREE.Camera): Survey {
  const survey: Survey = {
    fixed: { meshes: new Set(), signature: 0 },
    pressing: { meshes: new Set(), signature: 0 },
    lights: [],
  };
  const visit = (object: THREE.Object3D, outer: MeshSet | undefined): void => {
    if (!object.visible) return;
    const { snow } = object.userData;
    const set = snow === false ? undefined : outer && (snow === 'press' ? survey.pressing : outer);
    if (object.layers.test(camera.layers)) {
      const mesh = object as THREE.Mesh & { isLineSegments2?: true };
      if ((object as THREE.Light).isLight) survey.lights.push(object as THREE.Light);
      else if (set && mesh.isMesh && !mesh.isLineSegments2 && [mesh.material].flat().some(isSolid))
        include(set, mesh);
    }
    for (const child of object.children) visit(child, set);
  };
  if (scene.matrixWorldAutoUpdate) scene.updateMatrixWorld();
  visit(scene, survey.fixed);
  return survey;
}

/** Boxes that hold a mesh, or each of its instances, as it is posed now. */
export function boxesOf(mesh: THREE.Mesh): THREE.Box3[] {
  const {
    skeleton,
    instanceMatrix,
    count = 1,
    isBatchedMesh,
  } = mesh as Partial<THREE.InstancedMesh & THREE.SkinnedMesh & Pick<THREE.BatchedMesh, 'isBatchedMesh'>>;
  if (isBatchedMesh) return [new THREE.Box3().setFromObject(mesh)];
  const { position } = mesh.geometry.attributes;
  const own = mesh.geometry.boundingBox?.clone() ?? (position ? boundsOf(position) : new THREE.Box3());
  const placed = (matrix: THREE.Matrix4): THREE.Box3 => own.clone().applyMatrix4(matrix);
  if (skeleton) {
    const joints = skeleton.bones.map((bone) => new THREE.Vector3().setFromMatrixPosition(bone.matrixWorld));
    return [new THREE.Box3().setFromPoints(joints).expandByScalar(FLESH).union(placed(mesh.matrixWorld))];
  }
  if (!instanceMatrix) return [placed(mesh.matrixWorld)];
  return Array.from({ length: count }, (_, index) =>
    placed(new THREE.Matrix4().fromArray(instanceMatrix.array, 16 * index).premultiply(mesh.matrixWorld)),
  );
}

type Positions = THREE.BufferAttribute | THREE.InterleavedBufferAttribute;

/** Kept here, since `computeBoundingBox` would change the host's geometry. */
const knownBounds = new WeakMap<Positions, { version: number; box: THREE.Box3 }>();

function boundsOf(positions: Positions): THREE.Box3 {
  const { version } = 'data' in positions ? positions.data : positions;
  const known = knownBounds.get(positions);
  if (known?.version === version) return known.box;
  const box = new THREE.Box3().setFromBufferAttribute(positions as THREE.BufferAttribute);
  knownBounds.set(positions, { version, box });
  return box;
}
