// The script of docs/examples/three.html. three.js renders into a target, the layer adds snow, and three.js shows it.
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { texture } from 'three/tsl';
import * as THREE from 'three/webgpu';
import { messageOf } from '../core/error.ts';
import { createSnowLayer } from '../layer/index.ts';
import { buildYard } from './yard.ts';

/** three.js has no typed way to its device and textures. */
interface Backend {
  device?: GPUDevice;
  get(texture: THREE.Texture): { texture: GPUTexture };
}

async function start(canvas: HTMLCanvasElement): Promise<void> {
  const renderer = await new THREE.WebGPURenderer({ canvas, reversedDepthBuffer: true }).init();
  const backend = renderer.backend as unknown as Backend;
  const { device } = backend;
  if (!device) throw new Error('This example needs a browser with WebGPU.');
  renderer.toneMapping = THREE.ACESFilmicToneMapping;
  renderer.shadowMap.enabled = true;

  const scene = buildYard();
  const camera = new THREE.PerspectiveCamera(50, 1, 0.1, 500);
  camera.position.set(-0.6, 1.6, 5.4);
  const controls = Object.assign(new OrbitControls(camera, canvas), { maxPolarAngle: 1.65, maxDistance: 10 });
  controls.target.set(0.4, 1.55, 0);

  const depthTexture = new THREE.DepthTexture(1, 1, THREE.FloatType);
  const target = new THREE.RenderTarget(1, 1, { type: THREE.HalfFloatType, samples: 4, depthTexture });
  const output = new THREE.RenderPipeline(renderer, texture(target.texture));
  const snow = await createSnowLayer(
    { device, colorFormat: 'rgba16float' },
    { color: '#e4ecff', brightness: 1.8 },
  );

  const calm = matchMedia('(prefers-reduced-motion: reduce)');
  const timer = new THREE.Timer();
  const resize = (): void => {
    renderer.setPixelRatio(Math.min(devicePixelRatio, 2));
    renderer.setSize(innerWidth, innerHeight, false);
    target.setSize(canvas.width, canvas.height);
    camera.aspect = innerWidth / innerHeight;
    camera.updateProjectionMatrix();
  };
  addEventListener('resize', resize);
  resize();

  await renderer.setAnimationLoop(() => {
    controls.update();
    renderer.setRenderTarget(target);
    renderer.render(scene, camera);

    const encoder = device.createCommandEncoder();
    snow.record(encoder, {
      color: backend.get(target.texture).texture,
      depth: backend.get(depthTexture).texture,
      viewMatrix: camera.matrixWorldInverse.elements,
      projectionMatrix: camera.projectionMatrix.elements,
      dt: calm.matches ? 0 : timer.update().getDelta(),
    });
    device.queue.submit([encoder.finish()]);

    renderer.setRenderTarget(null);
    output.render();
  });
}

const canvas = document.querySelector('canvas');
if (canvas)
  start(canvas).catch((error) => document.querySelector('[role=status]')?.replaceChildren(messageOf(error)));
