// Twins that draw a number in place of a colour, with their material's outline.
import * as THREE from 'three/webgpu';
import { isSolidFragment, type Vec4Node } from './nodes.ts';
import { type Overrides, replacedIn } from './twins.ts';

/** The nearest surface wins. */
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
  replacedIn(this).setupDiffuseColor.call(this, builder);
  THREE.TSL.Discard(isSolidFragment(this).not());
}

/** The steps of such a `NodeMaterial`. One that `keepsHoles` works out its colour, for its alpha. */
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
    // A material with a node has its uniforms written for every draw.
    snowMeasureNode: THREE.TSL.float(0),
    setupOutput: output,
    setupDiffuseColor: keepsHoles ? discardHoles : nothing,
    setupLighting: () => THREE.TSL.vec3(0),
    setupDepth: nothing,
    setupVariants: nothing,
    setupAmbientOcclusion: nothing,
  };
}
