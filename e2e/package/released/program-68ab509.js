// A program written against what the release of commit 68ab509 added. Never edit it to make a test pass.
import { Canvas } from '@react-three/fiber';
import { createElement } from 'react';
import { createRoot } from 'react-dom/client';
import * as THREE from 'three/webgpu';
import { createSnow, SnowError } from 'webgpu-snow';
import { SnowError as FiberError, Snow } from 'webgpu-snow/fiber';
import { createThreeSnow, SnowError as ThreeError } from 'webgpu-snow/three';

const TETRAHEDRON = 'v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n';

/** `options` has every option of that release. */
export async function useScenes(options) {
  const small = { scene: 'flakes', size: [32, 18], autoplay: false, flakes: { count: 100 } };
  const snow = await createSnow(new OffscreenCanvas(1, 1), small);
  await snow.set({ emitters: [{ rate: 0 }] });
  snow.emit(0, { count: 7, position: [0, 0, -3] });
  await snow.step(0.01);
  const emitted = (await snow.readEmitter(0)).size.length;
  let secondsLeft;
  snow.on('progress', (progress) => {
    secondsLeft = progress.secondsLeft;
  });
  const { signal } = new AbortController();
  const film = await snow.video({ seconds: 0.2, fps: 10, size: [32, 32], signal });
  const filmed = { type: film.type, secondsLeft };
  const hints = { size: 2, position: [1, 2], turn: 30, up: 'z' };
  await snow.load('scenery', new File([TETRAHEDRON], 'house.obj'), hints);
  await snow.set({ ...options, ...small });
  const given = snow.options;
  snow.destroy();
  return { emitted, filmed, given };
}

export async function useThree(options) {
  const renderer = await new THREE.WebGPURenderer().init();
  renderer.setSize(48, 32);
  const scene = new THREE.Scene();
  const addBox = (size, position, role) => {
    const box = new THREE.Mesh(new THREE.BoxGeometry(...size), new THREE.MeshStandardMaterial());
    box.position.set(...position);
    box.userData.snow = role;
    scene.add(box);
  };
  addBox([20, 1, 20], [0, -0.5, 0]);
  addBox([0.6, 0.6, 0.6], [2, 0.3, 0], 'press');
  addBox([3, 0.2, 3], [0, 2, 0], false);
  const camera = new THREE.PerspectiveCamera();
  camera.position.set(0, 3, 6);
  camera.lookAt(0, 0, 0);
  const snow = await createThreeSnow(renderer, scene, camera, { ...options, flakes: { count: 50 } });
  const given = snow.options;
  await snow.set({ flakes: { count: 100 } });
  snow.render();
  snow.press({ from: [-2, 0], to: [-2, 1], radius: 0.4, depth: 0.1 });
  snow.emit(0, { count: 3 });
  for (let frame = 0; frame < 3; frame++) snow.render(0.01);
  const flakes = (await snow.readFlakes()).diameter.length;
  const ground = await snow.readGround([
    [0, 0],
    [-2, 0.5],
  ]);
  const isNode = snow.node(THREE.TSL.pass(scene, camera)).isNode;
  snow.destroy();
  return { given, flakes, depths: [...ground.snow], isNode };
}

export async function useFiber() {
  const root = createRoot(document.querySelector('#root'));
  const snow = await new Promise((resolve) => {
    const ref = (made) => void (made && resolve(made));
    const gl = (props) => new THREE.WebGPURenderer(props).init();
    const props = { ref, flakes: { count: 100 }, weather: { rate: 2 } };
    root.render(createElement(Canvas, { gl, style: { height: 40 } }, createElement(Snow, props)));
  });
  const { rate } = snow.options.weather;
  root.unmount();
  return { rate, hasOneError: ThreeError === SnowError && FiberError === SnowError };
}
