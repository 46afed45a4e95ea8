import * as THREE from 'three/webgpu';
import { measuringOverrides } from '../shading/measuring.ts';
import { NodeSwapper } from '../shading/node-swapper.ts';
import type { Dialect, Program } from './dialect.ts';

function materialOf({ vertex, fragment }: Program): THREE.Material {
  const { Fn, attribute, varyingProperty, modelViewMatrix, cameraProjectionMatrix, viewportSize } = THREE.TSL;
  const passed = [varyingProperty('vec4', 'snowFirst'), varyingProperty('vec4', 'snowSecond')] as const;
  const place = Fn(() => {
    const [inView, first, second] = vertex({
      position: attribute<'vec3'>('position', 'vec3'),
      traits: attribute<'vec4'>('traits', 'vec4'),
      viewFromModel: modelViewMatrix,
      projection: cameraProjectionMatrix,
      pixelsHigh: viewportSize.y,
    });
    passed[0].assign(first);
    passed[1].assign(second);
    return inView;
  })();
  const material = new THREE.NodeMaterial();
  material.setupPositionView = () => place;
  material.outputNode = Fn(() => fragment(...passed))();
  return Object.assign(material, { fog: false });
}

/** For a `WebGPURenderer` that has fallen back to WebGL. */
export function nodeDialect(renderer: THREE.Renderer): Dialect {
  const { vec4, positionView, screenCoordinate } = THREE.TSL;
  return {
    materialOf,
    measuring: (measure) =>
      measuringOverrides(() => vec4(measure(positionView.z.negate(), screenCoordinate.xy)), true),
    swapperFor: (inputs, watch) => new NodeSwapper(renderer, inputs, watch),
    understands: (material) => !('isShaderMaterial' in material),
  };
}
