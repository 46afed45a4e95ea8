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

export interface Motion {
  x: number;
  z: number;
  /** In radians: 0 toward +x, and π/2 toward +z. */
  heading: number;
  /** In m/s; negative in reverse. */
  speed: number;
  /** From −1 to 1. */
  steering: number;
}

export const WHEELBASE = 2.76;
export const LONGEST_STEP = 1 / 120;
/** The top speed in reverse, as a share of that ahead. */
const REVERSE_SHARE = 0.4;
/** In radians, and the sideways acceleration in m/s² that the steering keeps within at speed. */
const FULL_LOCK = 0.6;
const GRIP = 11;
/** The body is three circles of this radius, this far apart. */
const BODY_RADIUS = 1.05;
const BODY_OFFSETS = [-1.25, 0, 1.25];

type Tuning = Options['vehicle'];

export function wheelAngle({ steering, speed }: Motion): number {
  return steering * Math.min(FULL_LOCK, Math.atan2(GRIP * WHEELBASE, speed * speed));
}

function nextSpeed(speed: number, throttle: number, tuning: Tuning, dt: number): number {
  if (throttle * speed < 0) return approach(speed, 0, tuning.braking * Math.abs(throttle) * dt);
  const goal = throttle * tuning.topSpeed * (throttle < 0 ? REVERSE_SHARE : 1);
  const limit = Math.abs(speed) > tuning.topSpeed ? tuning.braking : tuning.friction;
  return approach(speed, goal, (Math.abs(goal) > Math.abs(speed) ? tuning.acceleration : limit) * dt);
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
function collide(motion: Motion, obstacles: readonly Obstacle[]): void {
  const [aheadX, aheadZ] = [Math.cos(motion.heading), Math.sin(motion.heading)];
  for (const obstacle of obstacles) {
    for (const offset of BODY_OFFSETS) {
      const awayX = motion.x + aheadX * offset - obstacle.x;
      const awayZ = motion.z + aheadZ * offset - obstacle.z;
      const range = Math.max(Math.hypot(awayX, awayZ), 1e-6);
      const overlap = obstacle.radius + BODY_RADIUS - range;
      if (overlap <= 0) continue;
      motion.x += (awayX / range) * overlap;
      motion.z += (awayZ / range) * overlap;
      const headOn = clamp((-Math.sign(motion.speed) * (awayX * aheadX + awayZ * aheadZ)) / range, 0, 1);
      motion.speed *= 1 - headOn ** 2;
    }
  }
}

/** One step of at most `LONGEST_STEP`. Returns the metres rolled, negative in reverse. */
export function drive(
  motion: Motion,
  pedals: Pedals,
  tuning: Tuning,
  obstacles: readonly Obstacle[],
  dt: number,
): number {
  const speed = nextSpeed(motion.speed, pedals.throttle, tuning, dt);
  const rolled = ((motion.speed + speed) / 2) * dt;
  motion.speed = speed;
  motion.steering = nextSteering(motion.steering, pedals.steer, tuning, dt);

  // The rear axle follows the heading; the middle of the car swings out from it.
  const turned = (rolled * Math.tan(wheelAngle(motion))) / WHEELBASE;
  const course = motion.heading + turned / 2;
  const swing = (turned * WHEELBASE) / 2;
  motion.x += rolled * Math.cos(course) - swing * Math.sin(course);
  motion.z += rolled * Math.sin(course) + swing * Math.cos(course);
  motion.heading += turned;
  collide(motion, obstacles);
  return rolled;
}
