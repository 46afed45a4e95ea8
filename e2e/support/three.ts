// A three.js scene of plain boxes, as `window.boxes`: a floor whose top is at 0, and a slab 4 m square whose top is 3 m up.
import * as THREE from 'three/webgpu';
import { createThreeSnow } from '../../src/three/index.ts';

const STILL = { wind: { speed: 0, gust: 0, turbulence: 0 } };

function box(size, position, color = '#000') {
  const mesh = new THREE.Mesh(new THREE.BoxGeometry(...size), new THREE.MeshLambertMaterial({ color }));
  mesh.position.set(...position);
  return mesh;
}

async function boxes(options = {}, { camera = new THREE.PerspectiveCamera(50, 1.6), ...settings } = {}) {
  const renderer = await new THREE.WebGPURenderer(settings).init();
  renderer.setSize(160, 100);
  const [floor, slab] = [box([14, 1, 14], [0, -0.5, 0]), box([4, 0.2, 4], [0, 2.9, 0])];
  const sky = new THREE.AmbientLight('#fff', 2);
  const scene = new THREE.Scene().add(floor, slab, sky);
  scene.background = new THREE.Color('#000');
  const look = (from, at) => {
    camera.position.set(...from);
    camera.lookAt(...at);
  };
  look([0, 5, 6], [0, 1, 0]);
  const pixels = () => {
    const { width, height } = renderer.domElement;
    const pen = new OffscreenCanvas(width, height).getContext('2d');
    pen.drawImage(renderer.domElement, 0, 0);
    return pen.getImageData(0, 0, width, height);
  };
  const start = (chosen) =>
    createThreeSnow(renderer, scene, camera, { ...STILL, flakes: { count: 0 }, ...chosen });
  const snow = options && (await start(options));
  const draw = (dt = 0) => {
    snow.render(dt);
    return pixels();
  };
  const depthsAt = async (...points) => [...(await snow.readGround(points)).snow];
  return { renderer, scene, camera, floor, slab, sky, snow, look, start, draw, pixels, depthsAt };
}

Object.assign(window, { THREE, box, boxes, createThreeSnow });
