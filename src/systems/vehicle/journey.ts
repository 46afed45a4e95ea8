import { radians, type Vec2 } from '../../core/math.ts';
import type { Options } from '../../core/options/schema.ts';
import type { Obstacle, Stroke, Terrain } from '../../core/terrain.ts';
import { Autopilot, FORESIGHT } from './autopilot.ts';
import { wheelPlaces } from './chassis.ts';
import { type CarState, drive, LONGEST_STEP, type Pedals } from './driving.ts';

const FIRST_HEADING = radians(262);
/** A track is laid in straight strokes no longer than this many metres. */
const STRIDE = 0.4;
/** Half the width of a track: the tyre, and the walls that it breaks. */
const TRACK_RADIUS = 0.27;
/** The share of the snow's depth that the rear wheels sink. */
const SINKING = 0.5;
/** The most that they sink, in metres. */
const DEEPEST = 0.22;
/** Front wheels sink this share as far, so that the rear ones print their tread over them. */
const FRONT_SHARE = 0.8;
/** Obstacles are looked up again after this many metres. */
const LOOKUP_SPACING = 8;
/** A longer step moves the car only this many seconds. */
const LONGEST_FRAME = 600;
/** Metres of tracks that lie behind the car when the scene opens. */
const APPROACH = 24;
/** The curvature of those tracks, in radians a metre. */
const APPROACH_BEND = 0.04;
const AT_REST: Pedals = { throttle: 0, steer: 0 };

/** Lists the obstacles within `reach` metres of a place. */
export type Surroundings = (x: number, z: number, reach: number) => Obstacle[];

/** The car's way over the map from where it started: who drives, what it hits, and the tracks that it leaves. */
export class Journey {
  readonly motion: CarState;
  /** Metres driven, in either direction. */
  distance = 0;
  /** Metres that the wheels have rolled forward, less those in reverse. */
  rolled = 0;
  private autopilot: Autopilot | undefined;
  private nearby: { x: number; z: number; version: number; obstacles: Obstacle[] } | undefined;
  /** Where each wheel's track ends, and how long it is. */
  private trackEnds: { at: Vec2; length: number }[] = [];

  constructor(
    [x, z]: Vec2,
    private readonly terrain: Terrain,
    private readonly surroundings: Surroundings,
    heading = FIRST_HEADING,
  ) {
    this.motion = { x, z, heading, speed: 0, steering: 0 };
    this.handBack();
  }

  /** How far each wheel sinks into untouched snow. */
  get sinking(): number[] {
    const depth = Math.min(SINKING * this.terrain.depthAt(this.motion.x, this.motion.z), DEEPEST);
    return [FRONT_SHARE, FRONT_SHARE, 1, 1].map((share) => share * depth);
  }

  /** Lets the autopilot drive again, until the next touch of a control. */
  handBack(): void {
    this.autopilot = new Autopilot(this.terrain, this.motion.heading);
  }

  resume({ motion, distance, rolled, trackEnds, autopilot }: Journey): void {
    Object.assign(this, { motion, distance, rolled, trackEnds, autopilot: undefined });
    if (autopilot) this.handBack();
  }

  /** Drives on, and returns the strokes that the wheels leave. `touched` is the user's input, if there is any. */
  advance(dt: number, touched: Pedals | undefined, tuning: Options['vehicle']): Stroke[] {
    if (touched) this.autopilot = undefined;
    const strokes = this.trackEnds.length === 0 ? this.startTracks(tuning.enabled && tuning.autopilot) : [];
    if (!tuning.enabled) return strokes;
    const autopilot = tuning.autopilot ? this.autopilot : undefined;
    const seconds = Math.min(dt, LONGEST_FRAME);
    const steps = Math.ceil(seconds / LONGEST_STEP - 1e-9);
    // Metres driven since tracks were last laid.
    let unlaid = 0;
    for (let step = 1; step <= steps; step++) {
      const obstacles = this.obstacles();
      const pedals = touched ?? autopilot?.pedalsFor(this.motion, obstacles, seconds / steps) ?? AT_REST;
      const rolled = drive(this.motion, pedals, tuning, obstacles, seconds / steps);
      this.rolled += rolled;
      this.distance += Math.abs(rolled);
      unlaid += Math.abs(rolled);
      const isLastStep = step === steps;
      if (unlaid >= STRIDE || (isLastStep && unlaid > 0)) {
        strokes.push(...this.layTracks(this.motion));
        unlaid = 0;
      }
    }
    return strokes;
  }

  private obstacles(): Obstacle[] {
    const { x, z } = this.motion;
    const { version } = this.terrain;
    if (
      this.nearby?.version !== version ||
      Math.hypot(x - this.nearby.x, z - this.nearby.z) > LOOKUP_SPACING
    ) {
      this.nearby = { x, z, version, obstacles: this.surroundings(x, z, FORESIGHT + LOOKUP_SPACING) };
    }
    return this.nearby.obstacles;
  }

  /** A car that is driving when the scene opens has left tracks already. */
  private startTracks(driving: boolean): Stroke[] {
    if (driving) return this.approach().flatMap((car) => this.layTracks(car));
    this.trackEnds = wheelPlaces(this.motion).map((at) => ({ at, length: 0 }));
    return [];
  }

  /** Where the car was at each stride of the bend that led here, earliest first. */
  private approach(): CarState[] {
    const way = [this.motion];
    let { x, z, heading } = this.motion;
    while (way.length * STRIDE < APPROACH) {
      x -= STRIDE * Math.cos(heading);
      z -= STRIDE * Math.sin(heading);
      way.unshift({ ...this.motion, x, z, heading });
      heading += APPROACH_BEND * STRIDE;
    }
    return way;
  }

  private layTracks(car: CarState): Stroke[] {
    const { sinking } = this;
    return wheelPlaces(car).map((to, wheel) => {
      const { at: from, length } = this.trackEnds[wheel] ?? { at: to, length: 0 };
      this.trackEnds[wheel] = { at: to, length: length + Math.hypot(to[0] - from[0], to[1] - from[1]) };
      return { from, to, radius: TRACK_RADIUS, depth: sinking[wheel] ?? 0, roundness: 0, rolled: length };
    });
  }
}
