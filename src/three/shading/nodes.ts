// Types and helpers that the snow's TSL (three.js Shading Language) modules share.
import * as THREE from 'three/webgpu';

export type Float = THREE.Node<'float'>;
export type Vec2Node = THREE.Node<'vec2'>;
export type Vec3Node = THREE.Node<'vec3'>;
export type Vec4Node = THREE.Node<'vec4'>;

/** With what three.js's declarations leave out. */
export type Builder = THREE.NodeBuilder & { shaderStage: string; isFlatShading(): boolean };

/** Settings for a float texture that is read without filtering. */
export const UNFILTERED_FLOATS = {
  type: THREE.FloatType,
  minFilter: THREE.NearestFilter,
  magFilter: THREE.NearestFilter,
};
export const TILING = { wrapS: THREE.RepeatWrapping, wrapT: THREE.RepeatWrapping };

/** Wraps one of our GPU textures for three.js. */
export function wrapped(source: GPUTexture, settings: THREE.TextureParameters): THREE.Texture {
  const { width, height, depthOrArrayLayers: depth } = source;
  return Object.assign(new THREE.ExternalTexture(source), settings, {
    image: { width, height, depth },
    isArrayTexture: depth > 1,
    generateMipmaps: false,
  });
}

/** As `ramp` in wgsl/lib/math.wgsl: rises smoothly from 0 at `start` to 1 at `end`, which may be the lower. */
export function ramp(start: number, end: number, value: Float): Float {
  return THREE.TSL.smoothstep(0, 1, value.sub(start).div(end - start));
}

/** three.js's declarations lack this form of `Loop`. */
export const loopWhile = (condition: THREE.Node<'bool'>, body: () => void): void =>
  Reflect.apply(THREE.TSL.Loop, undefined, [condition, body]);

/** A fragment is a hole if its alpha is below this share of its material's opacity. */
export const HOLE_SHARE = 0.4;
/** The threshold if a node gives the opacity. It is low, so that glass is no hole. */
const HOLE_ALPHA = 0.1;

/** Whether a fragment is part of its surface, and not a hole in it. Call it once the diffuse colour is set. */
export function isSolidFragment(material: THREE.NodeMaterial): THREE.Node<'bool'> {
  const { diffuseColor, materialOpacity, float } = THREE.TSL;
  return diffuseColor.a.greaterThan(
    material.opacityNode ? float(HOLE_ALPHA) : materialOpacity.mul(HOLE_SHARE),
  );
}
