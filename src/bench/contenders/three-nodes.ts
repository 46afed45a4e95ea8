// The workload in three.js's shading language. Whatever can be a constant is one, which spares it uniform reads.
import * as tsl from 'three/tsl';
import {
  type ComputeNode,
  type Node,
  NodeMaterial,
  type StorageBufferNode,
  type UniformNode,
  Vector4,
} from 'three/webgpu';
import { radians, type Vec2 } from '../../core/math.ts';
import { CAMERA, STEP_SECONDS, VOLUME } from '../workloads.ts';
import { FLUTTER_RATE, FLUTTER_SPEED, GRAVITY, MEAN_WIND, phasesAt, WAVES } from './model.ts';

const { float, vec2, vec3, vec4 } = tsl;

type Vec4Buffer = StorageBufferNode<'vec4'>;

/** What changes from frame to frame. */
export class Clock {
  readonly phases: UniformNode<'vec4', Vector4>[] = [tsl.uniform(new Vector4()), tsl.uniform(new Vector4())];
  readonly flutter = tsl.uniform(0);
  private step = 0;

  tick(): void {
    const phases = phasesAt(++this.step);
    for (const [index, { value }] of this.phases.entries()) value.fromArray(phases, 4 * index);
    this.flutter.value = (FLUTTER_RATE * this.step * STEP_SECONDS) % 1;
  }
}

function wave(turns: Node<'float'>): Node<'float'> {
  const phase = turns.sub(turns.floor()).sub(0.5).toVar();
  return phase.mul(float(8).sub(phase.abs().mul(16)));
}

export function stepNode(places: Vec4Buffer, motions: Vec4Buffer, clock: Clock, count: number): ComputeNode {
  return tsl
    .Fn(() => {
      const place = places.element(tsl.instanceIndex).toVar();
      const motion = motions.element(tsl.instanceIndex).toVar();
      const turns = clock.flutter.add(place.w.mul(1e5)).toVar();
      const flutter = vec3(wave(turns), 0, wave(turns.add(0.25))).mul(FLUTTER_SPEED);
      const steady = vec3(MEAN_WIND[0], motion.w.negate(), MEAN_WIND[2]).add(flutter).toVar();
      const phases = clock.phases.flatMap(({ x, y, z, w }) => [x, y, z, w]);
      for (const [index, { wavenumber, amplitude }] of WAVES.entries()) {
        steady.addAssign(
          vec3(...amplitude).mul(wave(place.xyz.dot(vec3(...wavenumber)).add(phases[index] ?? 0))),
        );
      }

      const lag = motion.w.div(GRAVITY).toVar();
      const lost = motion.xyz.sub(steady).mul(float(-STEP_SECONDS).div(lag).exp().oneMinus()).toVar();
      const moved = place.xyz.add(steady.mul(STEP_SECONDS)).add(lost.mul(lag)).toVar();
      const size = vec3(...VOLUME.size);
      places
        .element(tsl.instanceIndex)
        .assign(vec4(moved.sub(moved.div(size).add(0.5).floor().mul(size)), place.w));
      motions.element(tsl.instanceIndex).assign(vec4(motion.xyz.sub(lost), motion.w));
    })()
    .compute(count, [256]);
}

/** The same antialiased disc as the package draws. `corner` is a vertex of a shape around the unit circle. */
export function discMaterial(place: Node<'vec4'>, corner: Node<'vec2'>, [width, height]: Vec2): NodeMaterial {
  const focalLength = height / 2 / Math.tan(radians(CAMERA.fov) / 2);
  const fromEye = place.xyz.add(vec3(...VOLUME.center));
  const scale = float(focalLength).div(fromEye.z.negate().max(0.05));
  const radius = place.w.mul(0.5).mul(scale);
  const spread = radius.max(0.6);
  const fade = float(3)
    .sub(spread.mul(3 / (0.12 * Math.max(height, 360))))
    .saturate();
  const opacity = radius
    .mul(radius)
    .div(spread.mul(spread).add(1 / 12))
    .mul(fade);
  const offset = corner.mul(spread.add(0.5)).mul(fade.sign());
  const disc = tsl.varying(vec4(offset, spread, opacity));

  const material = new NodeMaterial();
  Object.assign(material, { transparent: true, depthTest: false, depthWrite: false });
  material.vertexNode = vec4(
    fromEye.xy
      .mul(scale)
      .add(offset)
      .mul(vec2(2 / width, 2 / height)),
    0.5,
    1,
  );
  material.fragmentNode = vec4(1, 1, 1, disc.z.sub(disc.xy.length()).add(0.5).saturate().mul(disc.w));
  return material;
}
