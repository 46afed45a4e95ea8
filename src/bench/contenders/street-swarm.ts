// three.js's own flakes in the street. Its kernel lights each once, and hides those under a roof by a map of heights,
// as its snow example does. The laws of light are the package's: see wgsl/world/lights.wgsl.
import * as tsl from 'three/tsl';
import * as THREE from 'three/webgpu';
import { type Job, VOLUME } from '../workloads.ts';
import { cameraFor, LAMP, LAMPS, SKY_LIGHT } from './street-scene.ts';
import { type Clock, discMaterial, stepNode } from './three-nodes.ts';
import { meshFor, type Style, type Swarm, scatteredBuffers } from './three-swarm.ts';

const { float, vec3, vec4 } = tsl;

const MAP_SIDE = 1024;
/** Heights are from this far below the eye, so that an empty texel stops nothing. */
const FLOOR = 100;
const GAINS = { sky: 1.5, lamp: 3, fill: 0.6 };

/** Drawn once, since nothing in the street moves. */
export function heightsOf(renderer: THREE.Renderer, scene: THREE.Scene): THREE.Texture {
  const [width, , depth] = VOLUME.size;
  const camera = new THREE.OrthographicCamera(-width / 2, width / 2, depth / 2, -depth / 2, 0, 2 * FLOOR);
  camera
    .translateY(FLOOR)
    .translateZ(VOLUME.center[2])
    .rotateX(-Math.PI / 2);
  const filters = { minFilter: THREE.NearestFilter, magFilter: THREE.NearestFilter };
  const target = new THREE.RenderTarget(MAP_SIDE, MAP_SIDE, {
    type: THREE.FloatType,
    format: THREE.RedFormat,
    ...filters,
  });
  const fragmentNode = vec4(tsl.positionWorld.y.add(FLOOR), 0, 0, 1);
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

function lampsAt(fromEye: THREE.Node<'vec3'>): THREE.Node<'float'> {
  const ray = fromEye.normalize().toVar();
  const sum = float(0).toVar();
  for (const lamp of LAMPS) {
    const offset = vec3(...lamp)
      .sub(fromEye)
      .toVar();
    const rangeSquared = offset.dot(offset).toVar();
    const window = rangeSquared
      .div(LAMP.reach ** 2)
      .pow2()
      .oneMinus()
      .saturate()
      .pow2();
    const behind = offset.dot(ray).mul(rangeSquared.inverseSqrt());
    const phase = float(0.25).div(behind.mul(0.78).oneMinus().pow2()).add(0.75);
    sum.addAssign(window.mul(phase).div(rangeSquared.add(0.09)));
  }
  return sum;
}

export function streetSwarm(
  style: Style,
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
    const open = place.y.add(FLOOR).step(tsl.textureLoad(heights, texel).x);
    const light = lamplight
      .mul(lampsAt(place.add(vec3(...VOLUME.center))))
      .add((GAINS.sky * SKY_LIGHT) / Math.PI);
    tints.element(tsl.instanceIndex).assign(vec4(light, open.mul(GAINS.fill)));
  });
  const { near, far } = cameraFor(job.size);
  const depthOf = (metres: THREE.Node<'float'>): THREE.Node<'float'> =>
    float(-near)
      .div(metres)
      .add(1)
      .mul(far / (far - near));
  const mesh = meshFor(style, count, (own, corner) =>
    discMaterial(own(places), corner, job.size, { tint: own(tints), depthOf }),
  );
  return { mesh, step, buffers: [places, motions, tints] };
}
