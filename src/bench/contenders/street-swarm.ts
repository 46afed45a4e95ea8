// The street's flakes, done in three.js alone. The compute kernel lights each flake once, and hides those under a roof
// by a height map, as three.js's snow example does. The lighting is the package's: see wgsl/world/lights.wgsl.
import EVEN_SHARE from 'wgsl-const:world/lights/EVEN_SHARE';
import FORWARDNESS from 'wgsl-const:world/lights/FORWARDNESS';
import * as tsl from 'three/tsl';
import * as THREE from 'three/webgpu';
import { type Job, VOLUME } from '../workloads.ts';
import { cameraFor, LAMP, LAMPS, SKY_LIGHT } from './street-scene.ts';
import { type Clock, discMaterial, stepNode } from './three-nodes.ts';
import { type DrawStyle, meshFor, type Swarm, scatteredBuffers } from './three-swarm.ts';

const { float, vec3, vec4 } = tsl;

const MAP_SIDE = 1024;
/** In metres. It is added to the heights in the map, so that an empty texel, which is 0, lies below every flake. */
const HEIGHT_OFFSET = 100;
/** Factors on the light that a flake gets from the sky and from lamps. */
const GAINS = { sky: 1.5, lamp: 3 };
const FLAKE_OPACITY = 0.6;
/** In m². It keeps the inverse-square falloff finite at a lamp. */
const LAMP_RADIUS_SQUARED = 0.09;

/** Renders the scene's height map from above. It is drawn once, since nothing in the street moves. */
export function heightsOf(renderer: THREE.Renderer, scene: THREE.Scene): THREE.Texture {
  const [width, , depth] = VOLUME.size;
  const camera = new THREE.OrthographicCamera(
    -width / 2,
    width / 2,
    depth / 2,
    -depth / 2,
    0,
    2 * HEIGHT_OFFSET,
  );
  camera
    .translateY(HEIGHT_OFFSET)
    .translateZ(VOLUME.center[2])
    .rotateX(-Math.PI / 2);
  const filters = { minFilter: THREE.NearestFilter, magFilter: THREE.NearestFilter };
  const target = new THREE.RenderTarget(MAP_SIDE, MAP_SIDE, {
    type: THREE.FloatType,
    format: THREE.RedFormat,
    ...filters,
  });
  const fragmentNode = vec4(tsl.positionWorld.y.add(HEIGHT_OFFSET), 0, 0, 1);
  scene.overrideMaterial = Object.assign(new THREE.NodeMaterial(), {
    fragmentNode,
    blending: THREE.NoBlending,
  });
  renderer.setRenderTarget(target);
  renderer.render(scene, camera);
  renderer.setRenderTarget(null);
  scene.overrideMaterial = null;
  return target.texture;
}

/** The sum over the lamps of their falloff times a flake's phase function, as `lightsInAir` has it in the shader. */
function lampsAt(fromEye: THREE.Node<'vec3'>): THREE.Node<'float'> {
  const ray = fromEye.normalize().toVar();
  const sum = float(0).toVar();
  for (const lamp of LAMPS) {
    const offset = vec3(...lamp)
      .sub(fromEye)
      .toVar();
    const rangeSquared = offset.dot(offset).toVar();
    // Fades to 0 at the lamp's reach, as in glTF's `KHR_lights_punctual`.
    const withinReach = rangeSquared
      .div(LAMP.reach ** 2)
      .pow2()
      .oneMinus()
      .saturate()
      .pow2();
    // 1 where the lamp is straight behind the flake, which scatters most of its light forward.
    const cosScattering = offset.dot(ray).mul(rangeSquared.inverseSqrt());
    const phase = float(1 - EVEN_SHARE)
      .div(cosScattering.mul(FORWARDNESS).oneMinus().pow2())
      .add(EVEN_SHARE);
    sum.addAssign(withinReach.mul(phase).div(rangeSquared.add(LAMP_RADIUS_SQUARED)));
  }
  return sum;
}

export function streetSwarm(
  style: DrawStyle,
  count: number,
  job: Job,
  clock: Clock,
  heights: THREE.Texture,
): Swarm {
  const [places, motions] = scatteredBuffers(count, job);
  const tints = tsl.instancedArray(count, 'vec4');
  const lamplight = vec3(LAMP.color.r, LAMP.color.g, LAMP.color.b).mul(
    (GAINS.lamp * LAMP.intensity) / Math.PI,
  );
  const step = stepNode(places, motions, clock, count, (place) => {
    const texel = tsl.ivec2(place.xz.div(VOLUME.size[0]).add(0.5).mul(MAP_SIDE));
    // 1 above the height map, and 0 under a roof.
    const open = place.y.add(HEIGHT_OFFSET).step(tsl.textureLoad(heights, texel).x);
    const light = lamplight
      .mul(lampsAt(place.add(vec3(...VOLUME.center))))
      .add((GAINS.sky * SKY_LIGHT) / Math.PI);
    tints.element(tsl.instanceIndex).assign(vec4(light, open.mul(FLAKE_OPACITY)));
  });
  const { near, far } = cameraFor(job.size);
  // The depth buffer's value, from 0 to 1, for a distance along the view axis.
  const depthOf = (metres: THREE.Node<'float'>): THREE.Node<'float'> =>
    float(-near)
      .div(metres)
      .add(1)
      .mul(far / (far - near));
  const mesh = meshFor(style, count, (read, corner) =>
    discMaterial(read(places), corner, job.size, { tint: read(tints), depthOf }),
  );
  return { mesh, step, buffers: [places, motions, tints] };
}
