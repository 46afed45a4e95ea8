import type { Placement } from '../../core/geometry.ts';
import {
  add,
  blend,
  clamp,
  cross,
  dot,
  length,
  mix,
  normalize,
  perAxis,
  radians,
  scale,
  subtract,
  type Vec3,
} from '../../core/math.ts';
import { BASE_RADIUS, DESK_HEIGHT } from './furniture.ts';

/** How far it can be dragged, in metres. */
const REACH = 1.2;
/** Time constants in seconds, with which it follows a drag, goes back to its place, and turns over. */
const DRAG_LAG = 0.06;
const RETURN_LAG = 0.25;
const TURNING_LAG = 0.45;
/** Radians by which it leans for each metre that it trails the hand. */
const LEAN = 0.6;
/** A shake twists it to and fro about the vertical, by at most this many radians. */
const TWIST = 0.3;
/** The twist's angular frequency, in rad/s. */
const TWIST_RATE = 17;
/** The time constant with which the twist dies away, in seconds. */
const TWIST_DECAY = 0.3;
/** The strength of shaking in each m/s of change in its velocity, and in each radian that it is turned. */
const JOLT_STRENGTH = 0.09;
const TURN_STRENGTH = 0.25;

/** Rodrigues' formula. `rotation` lies along the axis, and its length is the angle in radians. */
function rotated(vector: Vec3, rotation: Vec3): Vec3 {
  const axis = normalize(rotation);
  const angle = length(rotation);
  const alongAxis = scale(axis, dot(axis, vector));
  return add(
    add(alongAxis, scale(subtract(vector, alongAxis), Math.cos(angle))),
    scale(cross(axis, vector), Math.sin(angle)),
  );
}

/** Where the globe is held: on the desk, in a drag, or turned over. */
export class Hand {
  placement: Placement = {
    position: [0, 0, 0],
    axes: [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ],
  };
  /** In degrees. */
  wantedTilt = 0;
  /** In radians. Unset before the first step, so that it starts at the wanted tilt. */
  private tilt: number | undefined;
  /** The offset that a drag asks for, while one lasts. */
  private wanted: Vec3 | undefined;
  private offset: Vec3 = [0, 0, 0];
  private velocity: Vec3 = [0, 0, 0];
  private twist = { size: 0, phase: 0 };

  /** Whether a ray from outside the globe meets it. */
  isUnder(origin: Vec3, ray: Vec3): boolean {
    const toCenter = subtract(this.placement.position, origin);
    return length(toCenter) > 1 && dot(toCenter, ray) > 0 && length(cross(toCenter, ray)) < 1;
  }

  drag(by: Vec3): void {
    const wanted = add(this.wanted ?? this.offset, by);
    this.wanted = perAxis((axis) => clamp(wanted[axis], axis === 1 ? 0 : -REACH, REACH));
  }

  letGo(): void {
    this.wanted = undefined;
  }

  wobble(strength: number): void {
    this.twist.size = Math.max(this.twist.size, TWIST * Math.min(strength, 1));
  }

  /** Moves it on, and returns the strength of the shaking that this gave the water. */
  move(dt: number): number {
    const shareWithin = (lag: number): number => 1 - Math.exp(-dt / lag);
    const before = this.offset;
    const tiltBefore = this.tilt ?? radians(this.wantedTilt);
    this.offset = blend(before, this.wanted ?? [0, 0, 0], shareWithin(this.wanted ? DRAG_LAG : RETURN_LAG));
    this.tilt = mix(tiltBefore, radians(this.wantedTilt), shareWithin(TURNING_LAG));
    this.twist = {
      size: this.twist.size * (1 - shareWithin(TWIST_DECAY)),
      phase: this.twist.phase + TWIST_RATE * dt,
    };
    const velocity = dt > 0 ? scale(subtract(this.offset, before), 1 / dt) : this.velocity;
    const jolt = length(subtract(velocity, this.velocity));
    this.velocity = velocity;

    const lean = scale(cross([0, 1, 0], velocity), LEAN * DRAG_LAG);
    const rotations: Vec3[] = [
      [0, this.twist.size * Math.sin(this.twist.phase), 0],
      [0, 0, -this.tilt],
      lean,
    ];
    const rotatedAxis = (along: Vec3): Vec3 => rotations.reduce(rotated, along);
    const upward = rotatedAxis([0, 1, 0]);
    // It rises as far as keeps the edge of its base off the desk.
    const lowest = DESK_HEIGHT * upward[1] - BASE_RADIUS * Math.hypot(upward[0], upward[2]);
    const [x, y, z] = this.offset;
    this.placement = {
      position: [x, Math.max(y, DESK_HEIGHT - lowest), z],
      axes: [rotatedAxis([1, 0, 0]), upward, rotatedAxis([0, 0, 1])],
    };
    return JOLT_STRENGTH * jolt + TURN_STRENGTH * Math.abs(this.tilt - tiltBefore);
  }
}
