import paintLayout from 'wgsl-struct:meshes/draw/Paint';
import type { Pose } from '../../core/camera/view.ts';
import type { Start } from '../../core/files/document.ts';
import { type Placement, place, turn } from '../../core/geometry.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import type { Bindings } from '../../core/gpu/pipeline.ts';
import { type StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import {
  add,
  direction,
  linearColor,
  mix,
  radians,
  roundedTo,
  scale,
  smoothstep,
  subtract,
  type Vec2,
  type Vec3,
  wrap,
} from '../../core/math.ts';
import type { Options } from '../../core/options/schema.ts';
import type { VehicleStats } from '../../core/readings.ts';
import type { Settings } from '../../core/settings.ts';
import type { Stroke, Terrain } from '../../core/terrain.ts';
import type { Prop } from '../../core/world.ts';
import type { OwnEmitter } from '../../snow/emitters/emitters.ts';
import { Chassis, WHEELS, wheelPlaces } from './chassis.ts';
import type { Pedals } from './driving.ts';
import { Journey, type Surroundings } from './journey.ts';
import { lampsOf } from './lamps.ts';
import { DRIVER_EYE } from './model.ts';
import { sprayOf } from './spray.ts';

/** Metres above the snow at which an orbiting camera looks. */
const LOOK_AT_HEIGHT = 2.1;
/** The slope of the driver's view in a wide picture. */
const WIDE_GAZE = -0.13;
/** In a tall picture the driver looks up, or the bonnet would fill it. */
const TALL_GAZE = 0.17;
/** Flakes streak by this share of the camera's speed: all of it would read as rain. */
const STREAK_SHARE = 0.45;
/** The speed in m/s at which the wheels throw all that they can. */
const FULL_SPRAY_SPEED = 9;
/** The range of the snow's depth over which the spray grows from none to full, in metres. */
const SPRAYING_DEPTHS = [0.03, 0.15] as const;
/** Where spray leaves a wheel, in metres from where the tyre meets the snow. */
const SPRAY_OFFSET = { behind: 0.45, up: 0.25, outward: 0.1 };
/** The spray's velocity, as shares of the car's speed. */
const THROW = { forward: 0.15, up: 0.34, outwardAtFront: 0.34, outwardAtRear: 0.14 };
/** Upward speed that the spray has besides, in m/s. */
const LEAST_LIFT = 1;
/** The capsule that stands for the car among the world's bodies, in the car's axes. */
const CAPSULE = { start: [-1.3, 0.9, 0], end: [1.3, 0.9, 0], radius: 0.97, opacity: 0.7 } as const;

/** The car: where it is, where its cameras are, and its lights. */
export class Vehicle {
  readonly bindings: Bindings;
  /** Whether the camera last aimed goes with the car. */
  carriesCamera = true;
  private journey: Journey;
  private readonly chassis = new Chassis();
  private readonly paint: StructBuffer;
  private tuning: Options['vehicle'] | undefined;
  private landVersion = 0;
  /** True with plain shading. */
  private isCoarse = false;
  /** The slope at which the driver looks. */
  private gaze = 0;

  constructor(
    gpu: Gpu,
    private readonly terrain: Terrain,
    private readonly surroundings: Surroundings,
  ) {
    this.paint = uniforms(gpu, paintLayout);
    this.bindings = { paint: this.paint.buffer };
    this.journey = new Journey([0, 0], terrain, surroundings);
  }

  get stats(): VehicleStats | undefined {
    const { motion, distance } = this.journey;
    const heading = wrap((motion.heading * 180) / Math.PI, 360);
    return this.tuning?.enabled
      ? { position: this.chassis.body.position, heading, speed: motion.speed, distance }
      : undefined;
  }

  /** Where it is, to a centimetre and a tenth of a degree. */
  get start(): Start {
    const { x, z, heading } = this.journey.motion;
    return {
      place: [roundedTo(x, 2), roundedTo(z, 2)],
      heading: roundedTo(wrap(heading / radians(1), 360), 1),
    };
  }

  get cameraVelocity(): Vec3 {
    const { heading, speed } = this.journey.motion;
    return scale(direction(heading), this.carriesCamera ? STREAK_SHARE * speed : 0);
  }

  get wheelPlaces(): Vec2[] {
    return wheelPlaces(this.journey.motion);
  }

  get parts(): Record<'body' | 'wheel', Placement[]> {
    const { chassis, journey } = this;
    return this.tuning?.enabled
      ? { body: [chassis.body], wheel: chassis.wheels(journey.motion, journey.rolled) }
      : { body: [], wheel: [] };
  }

  /** What the wheels are throwing up: up and outward, and left behind. */
  get spray(): OwnEmitter[] {
    const { body, contacts } = this.chassis;
    const { x, z, speed } = this.journey.motion;
    const pace = Math.min(Math.abs(speed), 2 * FULL_SPRAY_SPEED);
    const snowy = smoothstep(...SPRAYING_DEPTHS, this.terrain.depthAt(x, z));
    const strength = this.tuning?.enabled ? snowy * Math.min(pace / FULL_SPRAY_SPEED, 1) : 0;
    return WHEELS.flatMap(([ahead, right], wheel) => {
      const outward = Math.sign(right);
      const { behind, up } = SPRAY_OFFSET;
      const offset = turn(body, [-behind * Math.sign(speed), up, SPRAY_OFFSET.outward * outward]);
      const mouth = add(contacts[wheel] ?? body.position, offset);
      const outwardShare = ahead > 0 ? THROW.outwardAtFront : THROW.outwardAtRear;
      const velocity = turn(body, [
        THROW.forward * speed,
        LEAST_LIFT + THROW.up * pace,
        outwardShare * pace * outward,
      ]);
      return sprayOf(mouth, scale(body.axes[0], speed), velocity, strength, this.isCoarse);
    });
  }

  configure({ options: { vehicle, camera }, detail, size: [width, height] }: Settings): void {
    if (!this.tuning) this.carriesCamera = vehicle.enabled && camera.mode !== 'free';
    this.gaze = mix(WIDE_GAZE, TALL_GAZE, smoothstep(1, 2, height / width));
    this.isCoarse = detail.shading === 'plain';
    if (vehicle.autopilot && this.tuning?.autopilot === false) this.journey.handBack();
    this.tuning = vehicle;
    const { color, specular, shininess, headlights } = vehicle;
    this.paint.write({
      color: linearColor(color),
      specular: linearColor(specular),
      shininess,
      lampsLit: Number(headlights),
    });
  }

  restartAt(home: Vec2, heading: number): void {
    this.journey = new Journey(home, this.terrain, this.surroundings, heading);
    this.chassis.reset();
  }

  resume({ journey, chassis }: Vehicle): void {
    this.journey.resume(journey);
    Object.assign(this.chassis, chassis);
    this.landVersion = this.terrain.version;
  }

  /**
   * Drives on, and returns the strokes that the wheels leave. `measured` is the depth of the snow that lately
   * lay under each wheel: where someone has dug deeper than a wheel would sink, it drops in, and it rides up a drift.
   */
  drive(dt: number, pedals: Pedals | undefined, measured: ArrayLike<number> = []): Stroke[] {
    const { journey, chassis, terrain } = this;
    const strokes = this.tuning ? journey.advance(dt, pedals, this.tuning) : [];
    const heights = this.wheelPlaces.map(([x, z], wheel) => {
      const depth = terrain.depthAt(x, z);
      const lying = measured[wheel] ?? depth;
      const afterSinking = Math.max(lying, depth) - (journey.sinking[wheel] ?? 0);
      return terrain.bareAt(x, z) + Math.min(lying, afterSinking);
    });
    if (this.landVersion !== terrain.version) chassis.reset();
    this.landVersion = terrain.version;
    chassis.settle(journey.motion, heights, dt);
    return strokes;
  }

  /** The camera's pose. In `orbit` mode it trails the car, in `follow` it rides in it, and in `free` it ignores it. */
  aim(camera: Options['camera']): Pose {
    const { body, boom } = this.chassis;
    this.carriesCamera = Boolean(this.tuning?.enabled) && camera.mode !== 'free';
    if (!this.carriesCamera) return camera;
    if (camera.mode === 'follow')
      return { position: place(body, DRIVER_EYE), target: place(body, add(DRIVER_EYE, [1, this.gaze, 0])) };
    const target = place(boom, [0, LOOK_AT_HEIGHT, 0]);
    return { position: add(target, turn(boom, subtract(camera.position, camera.target))), target };
  }

  /** Its lights and its body. `night` runs from 0 to 1. */
  asProp(night: number): Prop {
    const { body } = this.chassis;
    if (!this.tuning?.enabled) return {};
    const velocity = scale(body.axes[0], this.journey.motion.speed);
    // By day the headlights are too faint to be worth their cost with plain shading.
    const castsLight = this.tuning.headlights && (night > 0 || !this.isCoarse);
    return {
      lights: castsLight ? lampsOf(body, night) : [],
      bodies: [{ ...CAPSULE, start: place(body, CAPSULE.start), end: place(body, CAPSULE.end), velocity }],
    };
  }
}
