// Overrides for twins that write a number, such as a height, in place of a colour, but keep their material's outline.
import * as THREE from 'three/webgpu';
import { isSolidFragment, type Vec4Node } from './nodes.ts';
import { type Overrides, originalMethodsOf } from './twins.ts';

/** Opaque and depth-tested, so that the nearest surface wins. */
export const MEASURING_STATE = {
  transparent: false,
  blending: THREE.NoBlending,
  depthTest: true,
  depthWrite: true,
  depthFunc: THREE.LessEqualDepth,
  polygonOffset: false,
  stencilWrite: false,
  alphaToCoverage: false,
  alphaHash: false,
};

function discardHoles(this: THREE.NodeMaterial, builder: THREE.NodeBuilder): void {
  originalMethodsOf(this).setupDiffuseColor.call(this, builder);
  THREE.TSL.Discard(isSolidFragment(this).not());
}

/** For a `NodeMaterial`. With `keepsHoles` it still evaluates its diffuse colour, and discards by the alpha. */
export function measuringOverrides(
  output: (builder: THREE.NodeBuilder) => Vec4Node,
  keepsHoles: boolean,
): Overrides {
  const nothing = (): void => {};
  return {
    ...MEASURING_STATE,
    fragmentNode: null,
    outputNode: null,
    mrtNode: null,
    // A dummy: three.js rewrites a material's uniforms for every draw only if that has a node.
    snowMeasureNode: THREE.TSL.float(0),
    setupOutput: output,
    setupDiffuseColor: keepsHoles ? discardHoles : nothing,
    setupLighting: () => THREE.TSL.vec3(0),
    setupDepth: nothing,
    setupVariants: nothing,
    setupAmbientOcclusion: nothing,
  };
}
