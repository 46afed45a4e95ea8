// What is used of three.js beyond its documented API.
// The rest is in webgpu/open-pass.ts, temporal.ts, webgl/glsl.ts and the twins.
import * as THREE from 'three/webgpu';

interface Backend {
  device?: GPUDevice;
  get(owner: object): { texture?: GPUTexture; buffer?: GPUBuffer };
}

const backendOf = (renderer: THREE.Renderer): Backend => renderer.backend as unknown as Backend;

/** A renderer that has fallen back to WebGL has none. */
export const deviceOf = (renderer: THREE.Renderer): GPUDevice | undefined => backendOf(renderer).device;

/** The texture must be a target that has been rendered to. */
export const gpuTextureOf = (renderer: THREE.Renderer, texture: THREE.Texture): GPUTexture =>
  backendOf(renderer).get(texture).texture as GPUTexture;

/** Wraps a buffer that our kernels fill as an attribute, with no copy on the CPU. */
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

/** Wraps a buffer that holds the five arguments of an indexed indirect draw. */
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

/** Reads private fields, since the public methods take one instance at a time and throw for a deleted one. */
export const batchInternalsOf = (mesh: THREE.BatchedMesh): BatchInternals => ({
  matrices: Reflect.get(mesh, '_matricesTexture'),
  instances: Reflect.get(mesh, '_instanceInfo'),
});

/** The variable that holds the diffuse share of a standard material's colour. TSL finds it by its name. */
export const diffuseContribution = (): THREE.Node<'vec3'> =>
  THREE.TSL.property('vec3', 'DiffuseContribution');
