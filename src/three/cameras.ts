import * as THREE from 'three/webgpu';
import { type Camera, cameraOf } from '../layer/camera.ts';
import type { HeightView } from '../snow/lying/host.ts';
import { type AnyRenderer, isClassic } from './renderers.ts';
import type { SceneWatch } from './scene/watch.ts';
import type { Space } from './space.ts';

/** Converts a three.js camera to the snow's own kind, in metres with y up. */
export function cameraInMetres(
  renderer: AnyRenderer,
  camera: THREE.Camera,
  { space, groundLevel }: SceneWatch,
  projection = camera.projectionMatrix,
): Camera {
  const { near, far } = camera as Partial<THREE.PerspectiveCamera>;
  const matrices = {
    viewMatrix: new THREE.Matrix4().multiplyMatrices(camera.matrixWorldInverse, space.worldFromMetres)
      .elements,
    projectionMatrix: projection.elements,
    logarithmicDepth: !isClassic(renderer) && renderer.logarithmicDepthBuffer,
    planes: near && far ? ([near, far] as const) : undefined,
  };
  return cameraOf(matrices, groundLevel);
}

/** Aims an orthographic camera straight down from a height map's ceiling, with −z at the top of its picture. */
export function aimFromAbove(camera: THREE.OrthographicCamera, view: HeightView, space: Space): void {
  const { corner, texel, texels, base, ceiling } = view;
  const unitsOf = (metres: number): number => metres / space.unit;
  camera.left = 0;
  camera.top = 0;
  camera.right = unitsOf(texels[0] * texel);
  camera.bottom = unitsOf(-texels[1] * texel);
  camera.near = 0;
  camera.far = unitsOf(ceiling - base);
  camera.updateProjectionMatrix();
  camera.position.set(...space.placeOut([corner[0], ceiling, corner[1]]));
  camera.rotation.x = space.up === 'z' ? 0 : -Math.PI / 2;
}
