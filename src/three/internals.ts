// All that is used of three.js beyond its documented API: but for the steps of a material that shading/ replaces.
import * as THREE from 'three/webgpu';
import { SnowError } from '../core/error.ts';

/** The oldest revision that this has been run with. */
const OLDEST = 183;

interface Backend {
  device?: GPUDevice;
  get(owner: object): { texture?: GPUTexture; buffer?: GPUBuffer };
}

const backendOf = (renderer: THREE.Renderer): Backend => renderer.backend as unknown as Backend;

/** Starts the renderer if need be. */
export async function deviceOf(renderer: THREE.Renderer): Promise<GPUDevice> {
  if (Number.parseInt(THREE.REVISION, 10) < OLDEST)
    throw new SnowError(
      'unsupported',
      `This is three.js r${THREE.REVISION}, and the snow needs r${OLDEST} or later. Run "npm install three@latest".`,
    );
  if (!renderer?.isRenderer)
    throw new SnowError(
      'unsupported',
      'The snow needs a WebGPURenderer. Import that from "three/webgpu", in place of WebGLRenderer.',
    );
  await renderer.init();
  const { device } = backendOf(renderer);
  if (device) return device;
  throw new SnowError(
    'unsupported',
    'This renderer has fallen back to WebGL, and the snow needs WebGPU. Leave out forceWebGL, serve the page over HTTPS or from localhost, ' +
      'and where the browser has no WebGPU, catch this error and call renderer.render.',
  );
}

/** The texture must be a target that has been rendered to. */
export const gpuTextureOf = (renderer: THREE.Renderer, texture: THREE.Texture): GPUTexture =>
  backendOf(renderer).get(texture).texture as GPUTexture;

/** An attribute whose values are in a buffer that kernels fill, with no copy on the CPU. */
export function attributeOver(
  renderer: THREE.Renderer,
  buffer: GPUBuffer,
  Values: typeof Float32Array | typeof Uint32Array,
  itemSize: number,
): THREE.BufferAttribute {
  const attribute = new THREE.BufferAttribute(new Values(itemSize), itemSize);
  backendOf(renderer).get(attribute).buffer = buffer;
  return Object.assign(attribute, { count: buffer.size / (itemSize * Values.BYTES_PER_ELEMENT) });
}

/** The arguments of an indirect draw, in such a buffer. */
export function indirectOver(
  renderer: THREE.Renderer,
  buffer: GPUBuffer,
): THREE.IndirectStorageBufferAttribute {
  const attribute = new THREE.IndirectStorageBufferAttribute(new Uint32Array(5), 5);
  backendOf(renderer).get(attribute).buffer = buffer;
  return attribute;
}

interface BatchInternals {
  matrices: THREE.DataTexture;
  instances: { active: boolean; visible: boolean; geometryIndex: number }[];
}

/** Its public methods take one instance at a time, and throw for one that was deleted. */
export const batchInternalsOf = (mesh: THREE.BatchedMesh): BatchInternals => ({
  matrices: Reflect.get(mesh, '_matricesTexture'),
  instances: Reflect.get(mesh, '_instanceInfo'),
});

/** The variable that holds the diffuse share of a standard material's colour. TSL finds it by its name. */
export const diffuseContribution = (): THREE.Node<'vec3'> =>
  THREE.TSL.property('vec3', 'DiffuseContribution');

/** Has each drawing of a pass go through `wrap`. Returns a function that undoes that. */
export function aroundPass(scenePass: THREE.PassNode, wrap: (draw: () => void) => void): () => void {
  const own = Object.getOwnPropertyDescriptor(scenePass, 'updateBefore');
  const { updateBefore } = scenePass;
  scenePass.updateBefore = (frame) => void wrap(() => updateBefore.call(scenePass, frame));
  return () =>
    own
      ? Object.defineProperty(scenePass, 'updateBefore', own)
      : Reflect.deleteProperty(scenePass, 'updateBefore');
}
