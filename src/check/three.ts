import * as THREE from 'three/webgpu';
import { createThreeSnow } from '../three/index.ts';
import { lightIn, pixelsOf } from './images.ts';
import { demand, SIZE, type Trial } from './trial.ts';

const DEPTH = 0.2;

/** A ball on black ground, beside a raised slab. */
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
  const [slabHeight = 0] = terrain;
  const [onSlab = 0, underBall = 0, inPress = 0] = depths;
  const depthsText = Array.from(depths, (depth) => depth.toFixed(2)).join(', ');
  const finding = `the slab is at ${slabHeight.toFixed(2)} m, and the snow on it, under a ball and in a press is ${depthsText} m deep`;
  const isNear = (found: number, right: number): boolean => Math.abs(found - right) < 0.015;
  demand(
    isNear(slabHeight, 1.5) && isNear(onSlab, DEPTH) && isNear(underBall, 0.05) && isNear(inPress, 0.1),
    `${finding}, but those should be 1.5, 0.2, 0.05 and 0.1`,
  );
  demand(light > 0.15, 'no snow shows on the floor');
  return finding;
}
