// Which flakes are advanced and lit in a step. See wgsl/flakes/slices.wgsl.
import SLICE_COUNT from 'wgsl-const:flakes/slices/SLICE_COUNT';
import { perAxis, subtract, type Vec3 } from '../../core/math.ts';

/** In seconds: every slice has a turn this often. It is about the time in which a flake takes up the wind's speed. */
export const PERIOD = 0.1;

/** A range of slices, which may wrap around from the last to the first. */
export interface SliceRun {
  first: number;
  count: number;
}

const ALL_SLICES: SliceRun = { first: 0, count: SLICE_COUNT };

/** The position and the size of the flakes' volume, in metres. */
export interface VolumeState {
  origin: Vec3;
  size: Vec3;
  /** A point that moves with the eye and with the volume's shells. */
  focus: Vec3;
  /** How far `focus` may move along each axis between a slice's turns. Beyond that, all slices are advanced. */
  leeway: Vec3;
}

/** What has happened since a slice was last advanced. */
export interface SliceState {
  /** How far the volume's origin has moved. */
  shift: Vec3;
  seconds: number;
}

export interface ScheduledStep {
  advanced: SliceRun;
  /** The state of every slice at the start of the step, and after the `advanced` ones have had their turn. */
  before: SliceState[];
  after: SliceState[];
}

interface Slice extends Pick<VolumeState, 'origin' | 'focus'> {
  /** Since it was last advanced. */
  seconds: number;
}

const includes = ({ first, count }: SliceRun, index: number): boolean =>
  (index - first + SLICE_COUNT) % SLICE_COUNT < count;

/** The turns depend on the steps and on the camera alone, so drawing never changes how flakes move. */
export class FlakeSchedule {
  private slices: Slice[] | undefined;
  /** The slice whose turn is next. The fraction carries over to the next step. */
  private cursor = 0;
  private unsettled = false;
  /** The slices whose cached light is out of date, because they have had a turn since the last picture. */
  private stale = ALL_SLICES;

  /** Without `coasts`, every slice is advanced in every step, and only their lighting takes turns. */
  constructor(private readonly coasts: boolean) {}

  /** Call when all flakes are about to be seeded. */
  restart(): void {
    this.slices = undefined;
    this.cursor = 0;
    this.relight();
  }

  /**
   * Makes the next step advance all slices, so that every flake that needs it respawns, as after the ground
   * changes.
   */
  unsettle(): void {
    this.unsettled = true;
  }

  /** Makes the next picture light every flake again. */
  relight(): void {
    this.stale = ALL_SLICES;
  }

  step(dt: number, where: VolumeState): ScheduledStep {
    const fresh = (): Slice => ({ origin: where.origin, focus: where.focus, seconds: 0 });
    const slices = this.slices ?? Array.from({ length: SLICE_COUNT }, fresh);
    const due = this.takeTurns(dt);
    const needsAll = this.unsettled || slices.some((slice) => hasMovedTooFar(where, slice));
    const advanced = needsAll || !this.coasts ? ALL_SLICES : due;
    this.unsettled = false;
    this.stale = needsAll ? ALL_SLICES : joined(this.stale, due);
    this.slices = slices.map((slice, index) =>
      includes(advanced, index) ? fresh() : { ...slice, seconds: slice.seconds + dt },
    );
    const stateOf = ({ origin, seconds }: Slice): SliceState => ({
      shift: shiftSince(origin, where),
      seconds,
    });
    return { advanced, before: slices.map(stateOf), after: this.slices.map(stateOf) };
  }

  /**
   * Returns the slices to light before a picture, and marks them as lit. A still picture lights all of them for
   * that instant only, so they stay stale for the next.
   */
  takeStale(isStill: boolean): SliceRun {
    if (isStill) {
      this.relight();
      return ALL_SLICES;
    }
    const { stale } = this;
    this.stale = { first: Math.floor(this.cursor), count: 0 };
    return stale;
  }

  private takeTurns(dt: number): SliceRun {
    const first = Math.floor(this.cursor);
    const end = this.cursor + SLICE_COUNT * Math.min(dt / PERIOD, 1);
    this.cursor = end % SLICE_COUNT;
    return { first, count: dt >= PERIOD ? SLICE_COUNT : Math.floor(end) - first };
  }
}

/** `later` starts where `earlier` ends. */
function joined(earlier: SliceRun, later: SliceRun): SliceRun {
  return { first: earlier.first, count: Math.min(earlier.count + later.count, SLICE_COUNT) };
}

function hasMovedTooFar({ focus, leeway }: VolumeState, slice: Slice): boolean {
  return leeway.some(
    (most, axis) => Math.abs((focus[axis] as number) - (slice.focus[axis] as number)) > most,
  );
}

/**
 * Modulo the volume's size. Whole laps change nothing, and would cost the flakes their precision after a long
 * jump.
 */
function shiftSince(earlierOrigin: Vec3, { origin, size }: VolumeState): Vec3 {
  const moved = subtract(origin, earlierOrigin);
  return perAxis((axis) => moved[axis] % size[axis]);
}
