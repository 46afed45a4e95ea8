// An ordinary Babylon.js scene: a bus shelter and a lamp at night. Its numbers are in metres, and chosen by eye.
import type { WebGPUEngine } from '@babylonjs/core/Engines/webgpuEngine.js';
import { HemisphericLight } from '@babylonjs/core/Lights/hemisphericLight.js';
import { SpotLight } from '@babylonjs/core/Lights/spotLight.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { Color3, Color4 } from '@babylonjs/core/Maths/math.color.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { Scene } from '@babylonjs/core/scene.js';
import { radians, type Vec3 } from '../core/math.ts';

export const LAMP = {
  position: [3.2, 4.2, 0.6],
  direction: [0, -1, 0],
  angle: 50,
  color: '#ffc27a',
  intensity: 14,
} as const;

const NIGHT = '#0d1526';
const SNOW = '#eef3ff';
const STEEL = '#8f9db3';
const TIMBER = '#e09a58';

const BOXES: [color: string, size: Vec3, center: Vec3][] = [
  [SNOW, [200, 0.1, 200], [0, -0.05, 0]],
  ['#7d8494', [4.6, 0.02, 3.2], [-0.6, 0, 0]],
  [STEEL, [4.8, 0.12, 3.4], [-0.6, 2.6, 0]],
  [SNOW, [4.76, 0.14, 3.36], [-0.6, 2.73, 0]],
  ['#5d8a80', [4.4, 2.6, 0.06], [-0.6, 1.3, -1.5]],
  ...[-2.8, 1.6].flatMap((x) =>
    [-1.5, 1.5].map((z): [string, Vec3, Vec3] => [STEEL, [0.1, 2.6, 0.1], [x, 1.3, z]]),
  ),
  [TIMBER, [3.2, 0.07, 0.45], [-0.6, 0.5, -1.1]],
  [TIMBER, [3.2, 0.3, 0.05], [-0.6, 0.95, -1.42]],
  [STEEL, [0.11, 4.5, 0.11], [4.3, 2.25, 0.6]],
  [STEEL, [1.5, 0.1, 0.26], [3.6, 4.45, 0.6]],
  [LAMP.color, [0.5, 0.07, 0.2], [3.2, 4.37, 0.6]],
];

export function buildBusStop(engine: WebGPUEngine): Scene {
  const scene = Object.assign(new Scene(engine), {
    useRightHandedSystem: true,
    clearColor: Color4.FromHexString(`${NIGHT}ff`),
    fogMode: Scene.FOGMODE_EXP2,
    fogColor: Color3.FromHexString(NIGHT),
    fogDensity: 0.035,
  });
  Object.assign(new HemisphericLight('sky', Vector3.Up(), scene), {
    diffuse: new Color3(0.24, 0.3, 0.46),
    groundColor: new Color3(0.3, 0.3, 0.36),
  });
  const lamp = new SpotLight(
    'lamp',
    new Vector3(...LAMP.position),
    new Vector3(...LAMP.direction),
    radians(160),
    7,
    scene,
  );
  lamp.diffuse = Color3.FromHexString(LAMP.color).scale(0.8);
  for (const [hex, [width, height, depth], middle] of BOXES) {
    const color = Color3.FromHexString(hex);
    const material = Object.assign(new StandardMaterial(hex, scene), {
      diffuseColor: color,
      specularColor: Color3.Black(),
    });
    if (hex === LAMP.color) material.emissiveColor = Color3.White();
    Object.assign(CreateBox(hex, { width, height, depth }, scene), { material }).position.set(...middle);
  }
  return scene;
}
