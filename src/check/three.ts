import * as THREE from 'three/webgpu';
import { createThreeSnow } from '../three/index.ts';
import { lightIn, pixelsOf } from './images.ts';
import { demand, SIZE, type Trial } from './trial.ts';

const DEPTH = 0.2;

/** A ball on a black floor, beside a slab. */
export async function checkThree(trial: Trial): Promise<string> {
  const renderer = new THREE.WebGPURenderer({ device: await trial.device() });
  renderer.setSize(...SIZE);
  const material = new THREE.MeshStandardMaterial({ color: 'black' });
  const ball = Object.assign(new THREE.Mesh(new THREE.SphereGeometry(0.5), material).translateY(0.55), {
    userData: { snow: 'press' },
  });
  const scene = new THREE.Scene().add(
    new THREE.AmbientLight('white', 2),
    new THREE.Mesh(new THREE.BoxGeometry(8, 1, 8), material).translateY(-0.5),
    new THREE.Mesh(new THREE.BoxGeometry(2, 0.2, 2), material).translateX(2).translateY(1.4),
    ball,
  );
  const camera = new THREE.PerspectiveCamera(50, SIZE[0] / SIZE[1]).translateY(3).translateZ(5).rotateX(-0.5);
  const snow = await createThreeSnow(renderer, scene, camera, {
    flakes: { count: 5000 },
    ground: { depth: DEPTH },
    emitters: [{ rate: 0, blend: 'additive' }],
  });
  trial.atEnd(() => renderer.dispose());
  snow.press({ from: [-2, 0], to: [-2, 1], radius: 0.3, depth: 0.1 });
  snow.render(0);
  const light = lightIn(trial.show(pixelsOf(renderer.domElement)));
  const { terrain, snow: depths } = await snow.readGround([
    [2, 0],
    [0, 0],
    [-2, 0],
  ]);
  snow.destroy();
  const found = [terrain[0] ?? 0, ...depths];
  const finding = `the slab is at ${found[0]?.toFixed(2)} m, and the snow on it, under a ball and in a press is ${Array.from(depths, (depth) => depth.toFixed(2)).join(', ')} m deep`;
  demand(
    [1.5, DEPTH, 0.05, 0.1].every((right, at) => Math.abs((found[at] ?? 0) - right) < 0.015),
    `${finding}, but those should be 1.5, 0.2, 0.05 and 0.1`,
  );
  demand(light > 0.15, 'no snow shows on the floor');
  return finding;
}
