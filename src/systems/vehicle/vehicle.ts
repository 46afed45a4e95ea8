import beamsShader from 'wgsl:vehicle/beams';
import paintLayout from 'wgsl-struct:meshes/draw/Paint';
import carLayout from 'wgsl-struct:vehicle/car/Car';
import type { Pose, View } from '../../core/camera/view.ts';
import { type Placement, place, turn } from '../../core/geometry.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { ADDITIVE, type Bindings, Painter } from '../../core/gpu/pipeline.ts';
import { type StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import {
  add,
  direction,
  linearColor,
  mix,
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
import type { Obstacle, Stroke, Terrain } from '../../core/terrain.ts';
import type { OwnEmitter } from '../emitters/emitters.ts';
import { Chassis, WHEELS, wheelPlaces } from './chassis.ts';
import type { Pedals } from './driving.ts';
import { Journey, type Surroundings } from './journey.ts';
import { DRIVER_EYE, LAMPS } from './model.ts';
import { sprayOf } from './spray.ts';

/** At night. By day the eye is less sensitive, and they seem this share as bright. */
const LAMP_COLOR: Vec3 = [5, 4, 2.6];
const LAMPS_BY_DAY = 0.07;
/** Metres above the snow at which an orbiting camera looks. */
const LOOK_AT_HEIGHT = 2.1;
/** Flakes streak by this share of the camera's speed: all of it would read as rain. */
const STREAK_SHARE = 0.45;
/** The speed in m/s at which the wheels throw all that they can. */
const FULL_SPRAY_SPEED = 9;
/** Metres of snow from which they throw any, and all. */
const SPRAYING_DEPTHS = [0.03, 0.15] as const;
/** As the wind meets it, in metres. */
const BULK = { radius: 1.5, height: 1.9 };

/** The car: where it is, where its cameras are, and its lights. */
export class Vehicle {
  readonly bindings: Bindings;
  /** Whether the camera last aimed goes with the car. */
  carriesCamera = true;
  /** Shrinks its shadow along each axis, for a user's model. */
  smallness: Vec3 = [1, 1, 1];
  private journey: Journey;
  private readonly chassis = new Chassis();
  private readonly uniforms: StructBuffer;
  private readonly paint: StructBuffer;
  private tuning: Options['vehicle'] | undefined;
  private landVersion = 0;
  private night = 0;
  private sparing = false;

  private constructor(
    gpu: Gpu,
    private readonly view: View,
    private readonly terrain: Terrain,
    private readonly surroundings: Surroundings,
    private readonly beams: Painter,
  ) {
    this.uniforms = uniforms(gpu, carLayout);
    this.paint = uniforms(gpu, paintLayout);
    this.bindings = { car: this.uniforms.buffer, paint: this.paint.buffer };
    this.journey = new Journey([0, 0], terrain, surroundings);
  }

  static async create(
    gpu: Gpu,
    view: View,
    format: GPUTextureFormat,
    terrain: Terrain,
    surroundings: Surroundings,
  ): Promise<Vehicle> {
    const beams = await Painter.compile(gpu, beamsShader, { targets: [{ format, blend: ADDITIVE }] });
    return new Vehicle(gpu, view, terrain, surroundings, beams);
  }

  get stats(): VehicleStats | undefined {
    const { motion, distance } = this.journey;
    const heading = wrap((motion.heading * 180) / Math.PI, 360);
    return this.tuning?.enabled
      ? { position: this.chassis.body.position, heading, speed: motion.speed, distance }
      : undefined;
  }

  get cameraVelocity(): Vec3 {
    const { heading, speed } = this.journey.motion;
    return scale(direction(heading), this.carriesCamera ? STREAK_SHARE * speed : 0);
  }

  get obstacle(): Required<Obstacle> | undefined {
    const { x, z } = this.journey.motion;
    return this.tuning?.enabled ? { x, z, ...BULK } : undefined;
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
      const mouth = add(
        contacts[wheel] ?? body.position,
        turn(body, [-0.45 * Math.sign(speed), 0.25, 0.1 * outward]),
      );
      const velocity = turn(body, [
        0.15 * speed,
        1 + 0.34 * pace,
        (ahead > 0 ? 0.34 : 0.14) * pace * outward,
      ]);
      return sprayOf(mouth, scale(body.axes[0], speed), velocity, strength, this.sparing);
    });
  }

  configure({ options: { vehicle }, detail }: Settings): void {
    this.sparing = detail.shading === 'plain';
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
      return terrain.bareAt(x, z) + Math.min(lying, Math.max(lying, depth) - (journey.sinking[wheel] ?? 0));
    });
    if (this.landVersion !== terrain.version) chassis.reset();
    this.landVersion = terrain.version;
    chassis.settle(journey.motion, heights, dt);
    return strokes;
  }

  /** Orbit trails the car, follow rides in it, and free has nothing to do with it. */
  aim(camera: Options['camera']): Pose {
    const { body, boom } = this.chassis;
    this.carriesCamera = Boolean(this.tuning?.enabled) && camera.mode !== 'free';
    if (!this.carriesCamera) return camera;
    if (camera.mode === 'follow')
      return { position: place(body, DRIVER_EYE), target: place(body, add(DRIVER_EYE, [10, -1.3, 0])) };
    const target = place(boom, [0, LOOK_AT_HEIGHT, 0]);
    return { position: add(target, turn(boom, subtract(camera.position, camera.target))), target };
  }

  /** Tells shaders where the car is. Call once the view is placed. */
  show(night: number): void {
    const { body } = this.chassis;
    const { eye } = this.view;
    const lit = this.tuning?.enabled && this.tuning.headlights;
    this.night = lit ? night : 0;
    this.uniforms.write({
      carFromWorld: ([0, 1, 2] as const).flatMap((column) => [...body.axes.map((axis) => axis[column]), 0]),
      position: subtract(body.position, eye),
      smallness: this.smallness,
      presence: Number(this.tuning?.enabled),
      lamps: subtract(place(body, LAMPS), eye),
      lampColor: scale(LAMP_COLOR, lit ? mix(LAMPS_BY_DAY, 1, night) : 0),
    });
  }

  /** The glow of the headlights in the air, which shows only after dark. */
  drawBeams(pass: GPURenderPassEncoder, scene: Bindings): void {
    if (this.night > 0.2) this.beams.cover(pass, { ...this.view.bindings, ...this.bindings, ...scene });
  }
}
