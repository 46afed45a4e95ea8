// A three.js scene of plain boxes, as `window.boxes`: a floor whose top is at 0, and a slab 4 m square whose top is 3 m up.
import { WebGLRenderer } from 'three';
import * as THREE from 'three/webgpu';
import { createThreeSnow } from '../../src/three/index.ts';

const STILL = { wind: { speed: 0, gust: 0, turbulence: 0 } };

function box(size, position, color = '#000') {
  const mesh = new THREE.Mesh(new THREE.BoxGeometry(...size), new THREE.MeshLambertMaterial({ color }));
  mesh.position.set(...position);
  return mesh;
}

/** With `classic`, it is drawn by a `WebGLRenderer`. */
async function boxes(
  options = {},
  { camera = new THREE.PerspectiveCamera(50, 1.6), classic, ...settings } = {},
) {
  const renderer = classic ? new WebGLRenderer(settings) : await new THREE.WebGPURenderer(settings).init();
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
    createThreeSnow(renderer, scene, camera, {
      ...STILL,
      quality: 'medium',
      flakes: { count: 0 },
      ...chosen,
    });
  const snow = options && (await start(options));
  const draw = (dt = 0) => {
    snow.render(dt);
    return pixels();
  };
  const depthsAt = async (...points) => [...(await snow.readGround(points)).snow];
  /** The colour where a point of the world shows, in a picture of the present view. */
  const colorAt = (image, point) => {
    const { x, y } = new THREE.Vector3(...point).project(camera);
    return kit.color(
      image,
      Math.round((image.width * (1 + x)) / 2) - 1,
      Math.round((image.height * (1 - y)) / 2) - 1,
      2,
      2,
    );
  };
  /** Whether it is white there, seen from nearly straight above it and so many metres off. */
  const isSnowyAt = (point, range = 2) => {
    look([point[0], point[1] + range, point[2] + 0.01 * range], point);
    return Math.min(...colorAt(draw(), point)) > 0.3;
  };
  return {
    colorAt,
    isSnowyAt,
    renderer,
    scene,
    camera,
    floor,
    slab,
    sky,
    snow,
    look,
    start,
    draw,
    pixels,
    depthsAt,
  };
}

/** The same with a floor alone, and snow of some depth that neither grows nor fills its tracks. */
async function yard(depth = 0.12, settings = {}) {
  const made = await boxes({ weather: { rate: 0 }, ground: { depth, refill: 0 } }, settings);
  made.scene.remove(made.slab);
  return made;
}

const marked = (object, snow) => Object.assign(object, { userData: { snow } });

/** An emitter of one disc that stays where it is. */
const disc = (position, more) => ({
  ...{ position, onGround: false, rate: 0, burst: 1, lifetime: [99, 99], size: [1, 1], sprite: 'disc' },
  ...{ velocityMin: [0, 0, 0], velocityMax: [0, 0, 0], fadeIn: 0, fadeOut: 0, ...more },
});

Object.assign(window, { disc, yard, marked, THREE, box, boxes, createThreeSnow });
