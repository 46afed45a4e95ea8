// An ordinary three.js scene: a street at dusk, with no snow in it. Its numbers are in metres, and chosen by eye.
import * as THREE from 'three/webgpu';
import { randomStream, type Vec3 } from '../core/math.ts';

const DUSK = '#43557f';
const TRIM = '#d8d2c4';
export const IRON = '#14161b';
export const TIMBER = '#4a3424';
export const LAMPLIGHT = '#ffc878';

const materials = new Map<string, THREE.Material>();
const glow = new THREE.MeshBasicMaterial({ color: new THREE.Color(2.4, 1.15, 0.32) });

export function part(geometry: THREE.BufferGeometry, color: string, position: Vec3): THREE.Mesh {
  const material = materials.get(color) ?? new THREE.MeshStandardMaterial({ color, roughness: 0.9 });
  materials.set(color, material);
  const mesh = new THREE.Mesh(geometry, color === LAMPLIGHT ? glow : material);
  mesh.position.set(...position);
  return Object.assign(mesh, { castShadow: true, receiveShadow: true });
}

export const box = (size: Vec3, color: string, position: Vec3): THREE.Mesh =>
  part(new THREE.BoxGeometry(...size), color, position);

function lampAt(intensity: number, position: Vec3): THREE.PointLight {
  const light = new THREE.PointLight(LAMPLIGHT, intensity, 22);
  light.position.set(...position);
  return light;
}

function windowAt([x, y, z]: Vec3, lit: boolean): THREE.Mesh[] {
  return [
    box([1.06, 1.26, 0.08], TRIM, [x, y, z]),
    box([0.86, 1.06, 0.1], lit ? LAMPLIGHT : '#1b2438', [x, y, z]),
    box([0.05, 1.06, 0.13], TIMBER, [x, y, z]),
    box([0.86, 0.05, 0.13], TIMBER, [x, y + 0.15, z]),
  ];
}

function porch(front: number): THREE.Object3D[] {
  return [
    box([3.8, 0.16, 1.9], TIMBER, [0, 0.08, front + 0.95]),
    box([4.2, 0.12, 2.3], '#33302f', [0, 2.62, front + 1.1]).rotateX(0.16),
    ...[-1.8, 1.8].map((x) => box([0.13, 2.4, 0.13], TRIM, [x, 1.25, front + 1.8])),
    part(new THREE.SphereGeometry(0.08), LAMPLIGHT, [0.85, 2.05, front + 0.15]),
    lampAt(7, [0.85, 2, front + 0.7]),
  ];
}

/** Its gable faces +z. */
function house(color: string, width: number, eaves: number, random: () => number): THREE.Group {
  const half = width / 2;
  const rise = 0.36 * width;
  const front = 3.5;
  const outline = [
    [-half, 0],
    [half, 0],
    [half, eaves],
    [0, eaves + rise],
    [-half, eaves],
  ].map(([x, y]) => new THREE.Vector2(x, y));
  const pitch = Math.atan2(rise, half);
  const rows = eaves > 4 ? [1.55, 4] : [1.55];
  const side = new THREE.Group()
    .rotateY(-Math.PI / 2)
    .add(...rows.flatMap((y) => [-1.6, 1.6].flatMap((x) => windowAt([x, y, half], random() < 0.5))));
  return new THREE.Group().add(
    part(
      new THREE.ExtrudeGeometry(new THREE.Shape(outline), { depth: 2 * front, bevelEnabled: false }),
      color,
      [0, 0, -front],
    ),
    ...[-1, 1].map((sign) =>
      box([(half + 0.5) / Math.cos(pitch), 0.16, 2 * front + 0.8], '#33302f', [
        (sign * (half + 0.5)) / 2,
        eaves + rise - ((half + 0.5) / 2) * Math.tan(pitch) + 0.08,
        0,
      ]).rotateZ(-sign * pitch),
    ),
    box([0.6, 1.8, 0.6], '#6b3b2c', [-0.4 * half, eaves + rise - 0.1, 0.8]),
    box([1.2, 2.2, 0.08], TRIM, [0, 1.1, front]),
    box([0.95, 2.05, 0.12], '#23402f', [0, 1.05, front]),
    ...rows.flatMap((y) =>
      [-0.6, 0.6].flatMap((share) => windowAt([share * half, y, front], random() < 0.7)),
    ),
    part(new THREE.CircleGeometry(0.3), LAMPLIGHT, [0, eaves + 0.35 * rise, front + 0.02]),
    side,
  );
}

function streetLamp(x: number, z: number): THREE.Group {
  const lamp = new THREE.Group().add(
    part(new THREE.CylinderGeometry(0.04, 0.075, 3.3), IRON, [0, 1.65, 0]),
    part(new THREE.CylinderGeometry(0.18, 0.1, 0.38, 6), LAMPLIGHT, [0, 3.48, 0]),
    part(new THREE.ConeGeometry(0.3, 0.16, 6), IRON, [0, 3.75, 0]),
    lampAt(34, [0, 3.4, 0]),
  );
  return lamp.translateX(x).translateZ(z);
}

function instances(
  geometry: THREE.BufferGeometry,
  color: string,
  places: [Vec3, size: number][],
): THREE.InstancedMesh {
  const mesh = new THREE.InstancedMesh(geometry, part(geometry, color, [0, 0, 0]).material, places.length);
  for (const [index, [place, size]] of places.entries())
    mesh.setMatrixAt(index, new THREE.Matrix4().makeScale(size, size, size).setPosition(...place));
  return Object.assign(mesh, { castShadow: true, receiveShadow: true });
}

function firs(random: () => number): THREE.InstancedMesh {
  const tiers = Array.from({ length: 46 }, (_, tree) => {
    const x = -34 + 1.9 * tree;
    // Every fourth tree stands across the street from the houses.
    const z = (tree % 4 ? -19 : 17) - 9 * random();
    const size = 1 + 0.7 * random();
    return [0, 1, 2, 3, 4, 5].map((tier): [Vec3, number] => [
      [x, size * (1.5 + 1.15 * tier - 0.05 * tier ** 2), z],
      size * (1 - 0.16 * tier),
    ]);
  });
  return instances(new THREE.ConeGeometry(2.1, 2.1, 9), '#12291f', tiers.flat());
}

function furniture(): THREE.Object3D[] {
  const pickets = Array.from({ length: 34 }, (_, at): [Vec3, number] => [[4.4 + 0.28 * at, 0.5, -4.4], 1]);
  const bench = new THREE.Group().add(
    ...[-0.18, -0.06, 0.06, 0.18].map((z) => box([1.8, 0.04, 0.1], TIMBER, [0, 0.52, z])),
    ...[0.76, 0.94].map((y) => box([1.8, 0.12, 0.05], TIMBER, [0, y, -0.28])),
    ...[-0.75, 0.75].map((x) => box([0.06, 0.5, 0.42], IRON, [x, 0.25, 0])),
    ...[-0.75, 0.75].map((x) => box([0.06, 1, 0.05], IRON, [x, 0.5, -0.32])),
  );
  return [
    instances(new THREE.BoxGeometry(0.12, 1, 0.04), TRIM, pickets),
    bench.translateX(-4.2).translateZ(-3.6),
    part(new THREE.CylinderGeometry(0.36, 0.33, 0.9), '#3c2b1e', [3.3, 0.45, -4.6]),
  ];
}

/** It leaves the street toward +z. */
export function buildSideRoad(): THREE.Group {
  const dashes = [0, 1, 2, 3, 4, 5].map((index) => box([0.1, 0.02, 1], TRIM, [0, 0, 1.2 + 2.4 * index]));
  const asphalt = box([3.4, 0.2, 70], '#25262b', [0, -0.095, 35]);
  return new THREE.Group()
    .add(asphalt, ...dashes)
    .translateX(-0.6)
    .translateZ(2.8);
}

export function buildStreet(): THREE.Scene {
  const random = randomStream(5);
  const scene = Object.assign(new THREE.Scene(), {
    background: new THREE.Color(DUSK),
    fog: new THREE.FogExp2(DUSK, 0.021),
  });
  const afterglow = Object.assign(new THREE.DirectionalLight('#b4c6ff', 0.6), { castShadow: true });
  afterglow.position.set(-30, 16, 8);
  Object.assign(afterglow.shadow.camera, { left: -24, right: 24, top: 24, bottom: -24 });
  afterglow.shadow.normalBias = 0.08;
  const houses = ['#7c2a22', '#b58a3e', '#35536b', '#a8a191', '#5e2f38'].map((color, index) =>
    house(color, 6 + (index % 2), index % 2 ? 3 : 5.2, random)
      .translateX(-9.5 + 9.3 * index)
      .translateZ(-10),
  );
  houses[1]?.add(...porch(3.5));
  return scene.add(
    afterglow,
    new THREE.HemisphereLight('#7fa6e6', '#4a5f80', 1.05),
    box([160, 0.2, 160], '#3d4429', [0, -0.12, 0]),
    box([160, 0.2, 5.6], '#2b2c30', [0, -0.1, 0]),
    box([160, 0.2, 1.6], '#6a6762', [0, -0.07, -3.6]),
    ...houses,
    ...[-2.2, 8, 18].map((x) => streetLamp(x, -3.1)),
    ...furniture(),
    firs(random),
  );
}
