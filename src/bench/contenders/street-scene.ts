// The scene of the street workload: two rows of houses with wide roofs, and eight lamps between them.
import * as THREE from 'three/webgpu';
import type { Vec2, Vec3 } from '../../core/math.ts';
import { CAMERA } from '../workloads.ts';

/** The ground's height in metres. It is just under the volume, so that the ground stops no flake. */
const GROUND = -10.2;

export const SKY_LIGHT = 0.35;
export const LAMP = { color: new THREE.Color('#ffc878'), intensity: 14, reach: 22 };
export const LAMPS = [-10, -18, -26, -34].flatMap((z) => [-5, 5].map((x): Vec3 => [x, -3, z]));

export function buildScene(): THREE.Scene {
  const material = new THREE.MeshLambertMaterial({ color: '#39322e' });
  const box = (size: Vec3, position: Vec3): THREE.Mesh => {
    const mesh = new THREE.Mesh(new THREE.BoxGeometry(...size), material);
    mesh.position.set(...position);
    return mesh;
  };
  const houseAt = (x: number, z: number): THREE.Mesh[] => {
    const walls = box([7, 9, 6], [x, GROUND + 4.5, z]);
    const roof = box([11, 0.4, 8], [x, GROUND + 9.2, z]);
    return [walls, roof];
  };
  const houses = [-13, -23, -33].flatMap((z) => [-13, 13].flatMap((x) => houseAt(x, z)));
  const lamps = LAMPS.map((position) => {
    const lamp = new THREE.PointLight(LAMP.color, LAMP.intensity, LAMP.reach);
    lamp.position.set(...position);
    return lamp;
  });
  return Object.assign(new THREE.Scene(), { background: new THREE.Color('#000000') }).add(
    box([80, 0.2, 60], [0, GROUND - 0.1, -20]),
    new THREE.AmbientLight('#ffffff', SKY_LIGHT),
    ...houses,
    ...lamps,
  );
}

export const cameraFor = ([width, height]: Vec2): THREE.PerspectiveCamera =>
  new THREE.PerspectiveCamera(CAMERA.fov, width / height, 0.05, 200);
