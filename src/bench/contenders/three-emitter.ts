// The emitter's particles in three.js. They are additive or of one colour, so they need no sorting.
import NEAREST_DEPTH from 'wgsl-const:flakes/projection/NEAREST_DEPTH';
import * as tsl from 'three/tsl';
import {
  AdditiveBlending,
  type ComputeNode,
  type Node,
  type NodeMaterial,
  NormalBlending,
} from 'three/webgpu';
import { linearColor, mix, randomStream, type Vec2 } from '../../core/math.ts';
import type { Emitter } from '../../core/options/emitter.ts';
import { type Job, STEP_SECONDS, VOLUME } from '../workloads.ts';
import { emitterOf, type ParticleLook } from './model.ts';
import { type Clock, materialAt, projectionOf, type Vec4Buffer, windAt } from './three-nodes.ts';
import { meshFor, type Swarm, scatteredBuffers } from './three-swarm.ts';

const { float, vec3, vec4 } = tsl;

/** In pixels, as in wgsl/emitters/atlas.wgsl. A smaller particle is drawn this large, and fainter. */
const SMALLEST_RADIUS = 0.9;

/**
 * Each slot's velocity (xyz) and lifetime (w). A slot keeps these and its size, so a birth needs only a
 * random position.
 */
function livesOf(count: number, { velocityMin, velocityMax, lifetime }: Emitter): Float32Array {
  const random = randomStream(2);
  const least = [...velocityMin, lifetime[0]];
  const most = [...velocityMax, lifetime[1]];
  return new Float32Array(4 * count).map((_, at) => mix(least[at % 4] ?? 0, most[at % 4] ?? 0, random()));
}

function stepOf(places: Vec4Buffer, lives: Vec4Buffer, clock: Clock, count: number): ComputeNode {
  return tsl
    .Fn(() => {
      const place = places.element(tsl.instanceIndex).toVar();
      const life = lives.element(tsl.instanceIndex).toVar();
      const moved = place.xyz.add(windAt(place.xyz, clock).add(life.xyz).mul(STEP_SECONDS));
      const seed = tsl.instanceIndex.mul(3).add(tsl.uint(clock.seconds.mul(1e6)));
      const reborn = vec3(tsl.hash(seed), tsl.hash(seed.add(1)), tsl.hash(seed.add(2)))
        .sub(0.5)
        .mul(vec3(...VOLUME.size));
      const born = clock.seconds.mod(life.w).lessThan(STEP_SECONDS);
      places.element(tsl.instanceIndex).assign(vec4(tsl.select(born, reborn, moved), place.w));
    })()
    .compute(count, [256]);
}

function spriteMaterial(
  place: Node<'vec4'>,
  fade: Node<'float'>,
  corner: Node<'vec2'>,
  size: Vec2,
  { palette, blend }: Emitter,
): NodeMaterial {
  const { fromEye, pixelsPerMetre } = projectionOf(place, size);
  const radius = place.w.mul(0.5).mul(pixelsPerMetre);
  const drawnRadius = radius.max(SMALLEST_RADIUS);
  const opacity = radius.div(drawnRadius).pow2().mul(fade).mul(fromEye.z.negate().step(NEAREST_DEPTH));
  const sprite = tsl.varying(vec3(corner, opacity));
  const soft = sprite.xy.dot(sprite.xy).oneMinus().saturate().pow2();
  // The sign collapses an invisible particle to a point, so that it costs no fill.
  const material = materialAt(
    fromEye.xy.mul(pixelsPerMetre).add(corner.mul(drawnRadius.mul(opacity.sign()))),
    size,
  );
  const [rim = vec3(1), core] = palette.map((color) => vec3(...linearColor(color)));
  return Object.assign(material, {
    fragmentNode: vec4(core ? tsl.mix(rim, core, soft) : rim, soft.mul(sprite.z)),
    blending: blend === 'additive' ? AdditiveBlending : NormalBlending,
  });
}

export function emitterSwarm(count: number, job: Job, clock: Clock, look: ParticleLook): Swarm {
  const emitter = emitterOf(job, look);
  const [places] = scatteredBuffers(count, job);
  const lives = tsl.instancedArray(livesOf(count, emitter), 'vec4');
  const mesh = meshFor('triangles', count, (read, corner) => {
    const lifeLeft = float(1).sub(clock.seconds.div(read(lives).w).fract());
    return spriteMaterial(read(places), lifeLeft.div(emitter.fadeOut).saturate(), corner, job.size, emitter);
  });
  return { mesh, step: stepOf(places, lives, clock, count), buffers: [places, lives] };
}
