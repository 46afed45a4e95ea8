// How the car moves over the map: a bicycle model, in steps short enough that the frame rate does not matter.
import { approach, clamp } from '../../core/math.ts';
import type { Options } from '../../core/options/schema.ts';
import type { Obstacle } from '../../core/terrain.ts';

/** What the driver asks for, each from −1 to 1. */
export interface Pedals {
  /** Negative brakes, and then reverses. */
  throttle: number;
  /** Positive turns right. */
  steer: number;
}

export interface CarState {
  x: number;
  z: number;
  /** In radians: 0 toward +x, and π/2 toward +z. */
  heading: number;
  /** In m/s; negative in reverse. */
  speed: number;
  /** From −1 to 1. */
  steering: number;
}

/** Metres between the axles. */
export const WHEELBASE = 2.76;
/** In seconds. */
export const LONGEST_STEP = 1 / 120;
/** The top speed in reverse, as a share of that ahead. */
const REVERSE_SHARE = 0.4;
/** The largest angle of the front wheels, in radians. */
const FULL_LOCK = 0.6;
/** At speed, steering is limited to this sideways acceleration, in m/s². */
const GRIP = 11;
/** For collisions, the body is three circles of this radius, in metres. */
const BODY_RADIUS = 1.05;
/** Metres from the car's middle forward to each circle. */
const BODY_OFFSETS = [-1.25, 0, 1.25];

type Tuning = Options['vehicle'];

/** Radians by which the front wheels are turned to the right. */
export function wheelAngle({ steering, speed }: CarState): number {
  return steering * Math.min(FULL_LOCK, Math.atan2(GRIP * WHEELBASE, speed * speed));
}

function nextSpeed(speed: number, throttle: number, tuning: Tuning, dt: number): number {
  if (throttle * speed < 0) return approach(speed, 0, tuning.braking * Math.abs(throttle) * dt);
  const goal = throttle * tuning.topSpeed * (throttle < 0 ? REVERSE_SHARE : 1);
  const deceleration = Math.abs(speed) > tuning.topSpeed ? tuning.braking : tuning.friction;
  const isSpeedingUp = Math.abs(goal) > Math.abs(speed);
  return approach(speed, goal, (isSpeedingUp ? tuning.acceleration : deceleration) * dt);
}

function nextSteering(
  steering: number,
  wanted: number,
  { steerTime, returnTime }: Tuning,
  dt: number,
): number {
  const returning = (wanted - steering) * steering < 0;
  return approach(steering, wanted, dt / Math.max(returning ? returnTime : steerTime, 1e-6));
}

/** Pushes the car out of whatever it has run into, and takes away the speed with which it did. */
function collide(car: CarState, obstacles: readonly Obstacle[]): void {
  const [aheadX, aheadZ] = [Math.cos(car.heading), Math.sin(car.heading)];
  for (const obstacle of obstacles) {
    for (const offset of BODY_OFFSETS) {
      const awayX = car.x + aheadX * offset - obstacle.x;
      const awayZ = car.z + aheadZ * offset - obstacle.z;
      const range = Math.max(Math.hypot(awayX, awayZ), 1e-6);
      const overlap = obstacle.radius + BODY_RADIUS - range;
      if (overlap <= 0) continue;
      car.x += (awayX / range) * overlap;
      car.z += (awayZ / range) * overlap;
      const headOn = clamp((-Math.sign(car.speed) * (awayX * aheadX + awayZ * aheadZ)) / range, 0, 1);
      car.speed *= 1 - headOn ** 2;
    }
  }
}

/** One step of at most `LONGEST_STEP`. Returns the metres rolled, negative in reverse. */
export function drive(
  car: CarState,
  pedals: Pedals,
  tuning: Tuning,
  obstacles: readonly Obstacle[],
  dt: number,
): number {
  const speed = nextSpeed(car.speed, pedals.throttle, tuning, dt);
  const rolled = ((car.speed + speed) / 2) * dt;
  car.speed = speed;
  car.steering = nextSteering(car.steering, pedals.steer, tuning, dt);

  // The rear axle follows the heading; the middle of the car swings out from it.
  const turned = (rolled * Math.tan(wheelAngle(car))) / WHEELBASE;
  const course = car.heading + turned / 2;
  const swing = (turned * WHEELBASE) / 2;
  car.x += rolled * Math.cos(course) - swing * Math.sin(course);
  car.z += rolled * Math.sin(course) + swing * Math.cos(course);
  car.heading += turned;
  collide(car, obstacles);
  return rolled;
}
