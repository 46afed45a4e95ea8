import * as THREE from 'three/webgpu';
import { asSnowError, SnowError } from '../core/error.ts';
import type { ThreeSnow } from './api.ts';
import type { Backend } from './backend.ts';
import { deviceOf } from './internals.ts';
import type { ThreeSnowOptions } from './options.ts';
import { type AnyRenderer, isClassic } from './renderers.ts';
import { checkCamera, Winter } from './winter.ts';

/** The oldest revision that this has been run with, as in package.json. */
const OLDEST = 183;

function checkArguments(renderer: AnyRenderer, scene: THREE.Scene, camera: THREE.Camera): void {
  if (Number.parseInt(THREE.REVISION, 10) < OLDEST)
    throw new SnowError(
      'unsupported',
      `This is three.js r${THREE.REVISION}, and the snow needs r${OLDEST} or later. Run "npm install three@0.${OLDEST}".`,
    );
  if (typeof renderer?.setRenderTarget !== 'function')
    throw new SnowError('unsupported', 'renderer must be a WebGPURenderer or a WebGLRenderer of three.js.');
  if (!scene?.isScene) throw new SnowError('invalid-option', 'scene must be a Scene of three.js.');
  checkCamera(camera);
}

/** Imports only the backend that is needed. */
async function startBackend(
  renderer: AnyRenderer,
  scene: THREE.Scene,
  device: GPUDevice | undefined,
): Promise<Backend> {
  if (device)
    return (await import('./webgpu/backend.ts')).startOnWebGpu(renderer as THREE.Renderer, scene, device);
  return (await import('./webgl/backend.ts')).startOnWebGl(renderer, scene);
}

/** The device may outlive the snow, so its `lost` promise must not keep that alive. */
function watchForLoss(device: GPUDevice, held: WeakRef<Winter>): void {
  void device.lost.then(({ message }) => {
    const advice = 'Make a new renderer, and a new snow for it.';
    held.deref()?.lose(new SnowError('device-lost', `The renderer has lost its GPU (${message}). ${advice}`));
  });
}

export async function startWinter(
  renderer: AnyRenderer,
  scene: THREE.Scene,
  camera: THREE.Camera,
  options: ThreeSnowOptions,
): Promise<Winter> {
  let winter: Winter | undefined;
  try {
    checkArguments(renderer, scene, camera);
    const device = isClassic(renderer) ? undefined : deviceOf(await renderer.init());
    winter = new Winter(renderer, scene, camera, await startBackend(renderer, scene, device));
    if (device) watchForLoss(device, new WeakRef(winter));
    await winter.set(options);
    return winter;
  } catch (error) {
    winter?.destroy();
    throw asSnowError(error);
  }
}

/** Makes it winter in a three.js scene. Call its `render` in place of the renderer's. */
export function createThreeSnow(
  renderer: AnyRenderer,
  scene: THREE.Scene,
  camera: THREE.Camera,
  options: ThreeSnowOptions = {},
): Promise<ThreeSnow> {
  return startWinter(renderer, scene, camera, options);
}
