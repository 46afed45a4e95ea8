// A skinned figure in a red coat, who walks up and down the street.
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';
import * as THREE from 'three/webgpu';
import type { Vec3 } from '../core/math.ts';

/** In metres: the height of the hips with straight legs, and while walking. */
const HIPS = 0.88;
const WALKING_HIPS = 0.93 * HIPS;
/** In metres: the length of one step. */
const PACE = 0.62;
/** In metres: the half axes of the ellipse that it walks along. */
const PATH = { x: 5.5, z: 0.8 };
/** In m/s. */
const SPEED = 1;

/** Each bone's parent, and its position in that. The hips come first, and then a thigh, a shin and an arm for each side. */
const BONES: [parent: number, place: Vec3][] = [
  [-1, [0, HIPS, 0]],
  ...[0.11, -0.11].flatMap((x, side): [number, Vec3][] => [
    [0, [x, 0, 0]],
    [1 + 3 * side, [0, -HIPS / 2, 0]],
    [0, [2.3 * x, 0.55, 0]],
  ]),
];

function limb(
  geometry: THREE.BufferGeometry,
  color: string,
  bone: number,
  place: Vec3,
): THREE.BufferGeometry {
  const { count } = geometry.translate(...place).getAttribute('position');
  const each = (values: number[]): number[] => Array(count).fill(values).flat();
  return geometry
    .setAttribute('color', new THREE.Float32BufferAttribute(each(new THREE.Color(color).toArray()), 3))
    .setAttribute('skinIndex', new THREE.Uint16BufferAttribute(each([bone, 0, 0, 0]), 4))
    .setAttribute('skinWeight', new THREE.Float32BufferAttribute(each([1, 0, 0, 0]), 4));
}

function buildBody(): THREE.BufferGeometry {
  const coat = '#b5261c';
  const cloth = '#1d2233';
  const wool = '#e8d9b0';
  return mergeGeometries([
    limb(new THREE.CylinderGeometry(0.19, 0.26, 0.72, 14).scale(1, 1, 0.75), coat, 0, [0, 1.1, 0]),
    limb(new THREE.SphereGeometry(0.2).scale(1.15, 0.55, 0.75), coat, 0, [0, 1.44, 0]),
    limb(new THREE.TorusGeometry(0.09, 0.05).rotateX(Math.PI / 2), wool, 0, [0, 1.54, 0]),
    limb(new THREE.SphereGeometry(0.11), '#d9a182', 0, [0, 1.66, 0.01]),
    limb(new THREE.SphereGeometry(0.12, 14, 8, 0, 2 * Math.PI, 0, 1.5), wool, 0, [0, 1.68, 0]),
    ...[1, -1].flatMap((sign, side) => [
      limb(new THREE.CapsuleGeometry(0.08, 0.36), cloth, 1 + 3 * side, [0.11 * sign, 0.66, 0]),
      limb(new THREE.CapsuleGeometry(0.065, 0.32), cloth, 2 + 3 * side, [0.11 * sign, 0.27, 0]),
      limb(new THREE.BoxGeometry(0.12, 0.1, 0.27), '#2a1c14', 2 + 3 * side, [0.11 * sign, 0.05, 0.04]),
      limb(new THREE.CapsuleGeometry(0.06, 0.48), coat, 3 + 3 * side, [0.27 * sign, 1.17, 0]),
    ]),
  ]);
}

export class Walker {
  readonly mesh = new THREE.SkinnedMesh(buildBody(), new THREE.MeshStandardMaterial({ vertexColors: true }));
  private readonly bones = BONES.map(() => new THREE.Bone());
  private walked = 0;
  private bearing = 2.6;

  constructor() {
    const { mesh, bones } = this;
    for (const [index, [parent, place]] of BONES.entries()) {
      bones[index]?.position.set(...place);
      (bones[parent] ?? mesh).add(bones[index] as THREE.Bone);
    }
    mesh.updateMatrixWorld();
    mesh.bind(new THREE.Skeleton(bones));
    mesh.castShadow = true;
  }

  advance(dt: number): void {
    const { mesh, bones } = this;
    const towardX = PATH.x * Math.sin(this.bearing);
    const towardZ = -PATH.z * Math.cos(this.bearing);
    this.bearing -= (SPEED * dt) / Math.hypot(towardX, towardZ);
    this.walked += SPEED * dt;
    mesh.position.set(PATH.x * Math.cos(this.bearing), 0, PATH.z * Math.sin(this.bearing) - 1.4);
    mesh.rotation.y = Math.atan2(towardX, towardZ);
    for (const side of [0, 1]) {
      // For half a cycle the foot stands still on the ground, and then it is lifted and swung forward.
      const phase = (this.walked / (2 * PACE) + side / 2) % 1;
      const swing = Math.max(2 * phase - 1, 0);
      const ahead = PACE * (swing > 0 ? THREE.MathUtils.smootherstep(swing, 0, 1) - 0.5 : 0.5 - 2 * phase);
      const below = WALKING_HIPS - 0.3 * Math.sqrt(Math.sin(Math.PI * swing));
      // Two-bone inverse kinematics puts the foot `ahead` of the hip and `below` it. The arm swings the other way.
      const bend = Math.acos(Math.min(Math.hypot(ahead, below) / HIPS, 1));
      const thighAngle = -Math.atan2(ahead, below) - bend;
      const kneeAngle = 2 * bend;
      const armAngle = ahead;
      const angles = [thighAngle, kneeAngle, armAngle];
      for (const [joint, angle] of angles.entries()) bones[1 + 3 * side + joint]?.rotation.set(angle, 0, 0);
    }
    bones[0]?.position.setY(WALKING_HIPS);
  }
}
