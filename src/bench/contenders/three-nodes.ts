// The workload in three.js's shading language. Whatever can be a constant is one, which spares it uniform reads.
import LARGEST_RADIUS from 'wgsl-const:flakes/projection/LARGEST_RADIUS';
import NEAREST_DEPTH from 'wgsl-const:flakes/projection/NEAREST_DEPTH';
import SMALLEST_PICTURE from 'wgsl-const:flakes/projection/SMALLEST_PICTURE';
import THINNEST_RADIUS from 'wgsl-const:flakes/projection/THINNEST_RADIUS';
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

export type Vec4Buffer = StorageBufferNode<'vec4'>;

/** The uniforms that change from frame to frame. */
export class Clock {
  readonly phases: UniformNode<'vec4', Vector4>[] = [tsl.uniform(new Vector4()), tsl.uniform(new Vector4())];
  readonly flutter = tsl.uniform(0);
  readonly seconds = tsl.uniform(0);
  private step = 0;

  tick(): void {
    const phases = phasesAt(++this.step);
    for (const [index, { value }] of this.phases.entries()) value.fromArray(phases, 4 * index);
    this.seconds.value = this.step * STEP_SECONDS;
    this.flutter.value = (FLUTTER_RATE * this.seconds.value) % 1;
  }
}

/** A cheap stand-in for a sine, the same as `wave` in cpu.ts. */
function wave(turns: Node<'float'>): Node<'float'> {
  const phase = turns.sub(turns.floor()).sub(0.5).toVar();
  return phase.mul(float(8).sub(phase.abs().mul(16)));
}

/** The mean wind and its waves, at a place from the volume's centre. */
export function windAt(place: Node<'vec3'>, clock: Clock): Node<'vec3'> {
  const wind = vec3(...MEAN_WIND).toVar();
  const phases = clock.phases.flatMap(({ x, y, z, w }) => [x, y, z, w]);
  for (const [index, { wavenumber, amplitude }] of WAVES.entries())
    wind.addAssign(vec3(...amplitude).mul(wave(place.dot(vec3(...wavenumber)).add(phases[index] ?? 0))));
  return wind;
}

/** The kernel for one time step, as `advance` in cpu.ts. `after` may append code that uses the flake's new position. */
export function stepNode(
  places: Vec4Buffer,
  motions: Vec4Buffer,
  clock: Clock,
  count: number,
  after?: (place: Node<'vec3'>) => void,
): ComputeNode {
  return tsl
    .Fn(() => {
      const place = places.element(tsl.instanceIndex).toVar();
      const motion = motions.element(tsl.instanceIndex).toVar();
      // The diameter is random, so it serves to give each flake a phase of its own.
      const turns = clock.flutter.add(place.w.mul(1e5)).toVar();
      const flutter = vec2(wave(turns), wave(turns.add(0.25))).mul(FLUTTER_SPEED);
      const steady = windAt(place.xyz, clock)
        .add(vec3(flutter.x, motion.w.negate(), flutter.y))
        .toVar();
      // With linear drag, the velocity relaxes exponentially to the steady one, with the time constant `lag`.
      const lag = motion.w.div(GRAVITY).toVar();
      const lost = motion.xyz.sub(steady).mul(float(-STEP_SECONDS).div(lag).exp().oneMinus()).toVar();
      const moved = place.xyz.add(steady.mul(STEP_SECONDS)).add(lost.mul(lag)).toVar();
      const size = vec3(...VOLUME.size);
      const wrapped = moved.sub(moved.div(size).add(0.5).floor().mul(size)).toVar();
      places.element(tsl.instanceIndex).assign(vec4(wrapped, place.w));
      motions.element(tsl.instanceIndex).assign(vec4(motion.xyz.sub(lost), motion.w));
      after?.(wrapped);
    })()
    .compute(count, [256]);
}

interface Projection {
  /** The flake's position relative to the eye. */
  fromEye: Node<'vec3'>;
  /** The picture's scale at the flake's depth. */
  pixelsPerMetre: Node<'float'>;
}

export function projectionOf(place: Node<'vec4'>, [, height]: Vec2): Projection {
  const fromEye = place.xyz.add(vec3(...VOLUME.center));
  const focalLength = height / 2 / Math.tan(radians(CAMERA.fov) / 2);
  return { fromEye, pixelsPerMetre: float(focalLength).div(fromEye.z.negate().max(NEAREST_DEPTH)) };
}

/** A blended material with no depth test, whose vertex lies at `pixel`, measured from the middle of the picture. */
export function materialAt(
  pixel: Node<'vec2'>,
  [width, height]: Vec2,
  depth: Node<'float'> = float(0.5),
): NodeMaterial {
  const vertexNode = vec4(pixel.mul(vec2(2 / width, 2 / height)), depth, 1);
  return Object.assign(new NodeMaterial(), {
    transparent: true,
    depthTest: false,
    depthWrite: false,
    vertexNode,
  });
}

/** What a flake needs to be drawn inside a scene. */
interface InScene {
  /** Its colour and opacity. */
  tint: Node<'vec4'>;
  /** Converts its distance to a value for the scene's depth test. */
  depthOf(metres: Node<'float'>): Node<'float'>;
}

/**
 * The same antialiased disc as the package draws: see `discOf`, `withinFillLimit` and `coverage` in
 * wgsl/flakes/projection.wgsl. `corner` is a vertex of a shape around the unit circle.
 */
export function discMaterial(
  place: Node<'vec4'>,
  corner: Node<'vec2'>,
  size: Vec2,
  inScene?: InScene,
): NodeMaterial {
  const { fromEye, pixelsPerMetre } = projectionOf(place, size);
  const radius = place.w.mul(0.5).mul(pixelsPerMetre);
  const drawnRadius = radius.max(THINNEST_RADIUS);
  const largestRadius = LARGEST_RADIUS * Math.max(size[1], SMALLEST_PICTURE);
  // Fades out over the last third of the way to the largest radius.
  const fillFade = float(3)
    .sub(drawnRadius.mul(3 / largestRadius))
    .saturate();
  const fade = inScene ? fillFade.mul(inScene.tint.w) : fillFade;
  // Keeps the flake's total light. An edge one pixel wide adds 1/12 to the square of the radius.
  const opacity = radius
    .mul(radius)
    .div(drawnRadius.mul(drawnRadius).add(1 / 12))
    .mul(fade);
  // The sign collapses an invisible flake to a point, so that it costs no fill.
  const offset = corner.mul(drawnRadius.add(0.5)).mul(fade.sign());
  const disc = tsl.varying(vec4(offset, drawnRadius, opacity));
  const covered = disc.z.sub(disc.xy.length()).add(0.5).saturate().mul(disc.w);
  return Object.assign(
    materialAt(fromEye.xy.mul(pixelsPerMetre).add(offset), size, inScene?.depthOf(fromEye.z.negate())),
    {
      depthTest: inScene !== undefined,
      fragmentNode: vec4(inScene ? tsl.varying(inScene.tint.xyz) : vec3(1), covered),
    },
  );
}
