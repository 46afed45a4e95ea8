// How the car stands on the snow: its wheels on the surface, and its body on springs above them.
import { axesOf, type Placement, place, turn } from '../../core/geometry.ts';
import { add, cross, direction, mix, scale, type Vec2, type Vec3 } from '../../core/math.ts';
import { type CarState, WHEELBASE, wheelAngle } from './driving.ts';
import { HALF_TRACK, SPARE, WHEEL_RADIUS } from './model.ts';

/** Ahead of and to the right of the car's middle: front left, front right, rear left, rear right. */
export const WHEELS: Vec2[] = [1, -1].flatMap((end) =>
  [-1, 1].map((side): Vec2 => [(end * WHEELBASE) / 2, side * HALF_TRACK]),
);

/** The time constant with which the body follows the wheels, in seconds. */
const SPRING_LAG = 0.09;
/** The time constant with which the camera follows the heading, in seconds. */
const CAMERA_LAG = 0.7;
/** Slope by which the body leans for each m/s² of acceleration. */
const LEAN = 0.005;
/** The hardest deceleration that it leans for, in m/s². A crash stops the car in one step. */
const HARDEST_STOP = 15;
/** The size of the spare wheel, relative to the others. */
const SPARE_SCALE = 0.85;

export function wheelPlaces({ x, z, heading }: CarState): Vec2[] {
  const [cos, sin] = [Math.cos(heading), Math.sin(heading)];
  return WHEELS.map(([ahead, right]) => [x + ahead * cos - right * sin, z + ahead * sin + right * cos]);
}

export class Chassis {
  body: Placement = { position: [0, 0, 0], axes: axesOf([1, 0, 0]) };
  /** Where each tyre meets the snow. */
  contacts: Vec3[] = [];
  /** Where a camera that trails the car is attached: level, and slow to turn. */
  boom: Placement = this.body;
  /** The body's slope forward (pitch) and to the right (roll). */
  private slopes: Vec2 = [0, 0];
  private last: CarState | undefined;
  private boomHeading = 0;

  /** Forgets how the car was moving. */
  reset(): void {
    this.last = undefined;
  }

  /** `heights` are those of the snow under each wheel. */
  settle(car: CarState, heights: number[], dt: number): void {
    const { x, z, heading, speed } = car;
    const [frontLeft = 0, frontRight = 0, rearLeft = 0, rearRight = 0] = heights;
    const last = this.last ?? car;
    // The share of the way to its goal that a value goes in this step. After a reset it goes all the way.
    const follow = (lag: number): number => (this.last ? 1 - Math.exp(-dt / lag) : 1);
    const perSecond = dt > 0 ? 1 / dt : 0;
    const pitch =
      (frontLeft + frontRight - rearLeft - rearRight) / (2 * WHEELBASE) +
      LEAN * Math.max((speed - last.speed) * perSecond, -HARDEST_STOP);
    const roll =
      (frontRight + rearRight - frontLeft - rearLeft) / (4 * HALF_TRACK) +
      LEAN * speed * (heading - last.heading) * perSecond;
    this.slopes = [
      mix(this.slopes[0], pitch, follow(SPRING_LAG)),
      mix(this.slopes[1], roll, follow(SPRING_LAG)),
    ];
    const y = (frontLeft + frontRight + rearLeft + rearRight) / 4;

    const ahead = add(direction(heading), [0, this.slopes[0], 0]);
    const right = add(direction(heading + Math.PI / 2), [0, this.slopes[1], 0]);
    this.body = { position: [x, y, z], axes: axesOf(ahead, cross(right, ahead)) };
    this.contacts = wheelPlaces(car).map(([x, z], wheel) => [x, heights[wheel] ?? y, z]);
    this.boomHeading = mix(this.boomHeading, heading, follow(CAMERA_LAG));
    const boomHeight = mix(this.boom.position[1], y, follow(2 * SPRING_LAG));
    this.boom = { position: [x, boomHeight, z], axes: axesOf(direction(this.boomHeading)) };
    this.last = { ...car };
  }

  /** The four wheels, steered and turned by the metres rolled, and the spare. */
  wheels(car: CarState, rolled: number): Placement[] {
    const { body } = this;
    const spin = rolled / WHEEL_RADIUS;
    const running = this.contacts.map((contact, wheel): Placement => {
      const steered = wheel < 2 ? wheelAngle(car) : 0;
      const spoke = add(scale(direction(steered), Math.sin(spin)), [0, Math.cos(spin), 0]);
      const axes = axesOf(turn(body, direction(steered + Math.PI / 2)), turn(body, spoke));
      return { position: add(contact, scale(body.axes[1], WHEEL_RADIUS)), axes };
    });
    const [x, y, z] = body.axes;
    const spare: Placement = {
      position: place(body, SPARE),
      axes: [scale(x, SPARE_SCALE), scale(y, SPARE_SCALE), scale(z, SPARE_SCALE)],
    };
    return [...running, spare];
  }
}
