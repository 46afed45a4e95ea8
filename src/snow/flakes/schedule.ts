// Which flakes are advanced and lit in a step. See wgsl/flakes/slices.wgsl.
import { perAxis, subtract, type Vec3 } from '../../core/math.ts';

/** As in wgsl/flakes/slices.wgsl. */
export const SLICE_COUNT = 32;
/** In seconds: every slice has a turn this often. It is about the time in which a flake takes up the wind's speed. */
export const PERIOD = 0.1;

/** Some slices in a row, which may wrap around from the last to the first. */
export interface SliceRun {
  first: number;
  count: number;
}

const ALL_SLICES: SliceRun = { first: 0, count: SLICE_COUNT };

/** Where the flakes' volume is. */
export interface Whereabouts {
  origin: Vec3;
  size: Vec3;
  /** A point that moves with the eye and with the volume's shells, and how far it may go along each axis between turns. */
  focus: Vec3;
  leeway: Vec3;
}

/** What has happened since a slice was last advanced. */
export interface SliceState {
  /** Of the volume's origin. */
  shift: Vec3;
  seconds: number;
}

export interface Turn {
  advanced: SliceRun;
  /** Of every slice: at the start of the step, and once those have been advanced. */
  before: SliceState[];
  after: SliceState[];
}

interface Slice extends Pick<Whereabouts, 'origin' | 'focus'> {
  /** Since it was last advanced. */
  seconds: number;
}

const includes = ({ first, count }: SliceRun, index: number): boolean =>
  (index - first + SLICE_COUNT) % SLICE_COUNT < count;

/** The turns depend on the steps and on the camera alone, so drawing never changes how flakes move. */
export class FlakeSchedule {
  private slices: Slice[] | undefined;
  /** In slices, from 0 up to their count: the turns that have been taken. */
  private cursor = 0;
  private unsettled = false;
  /** Those whose turn has come since the last picture. */
  private unlit = ALL_SLICES;

  /** Without `coasts`, every slice is advanced in every step, and only their lighting takes turns. */
  constructor(private readonly coasts: boolean) {}

  /** Call when all flakes are about to be seeded. */
  restart(): void {
    this.slices = undefined;
    this.cursor = 0;
    this.relight();
  }

  /** Has the next step respawn every flake that needs it, as after a change of the ground. */
  unsettle(): void {
    this.unsettled = true;
  }

  /** Has the next picture light every flake anew. */
  relight(): void {
    this.unlit = ALL_SLICES;
  }

  step(dt: number, where: Whereabouts): Turn {
    const fresh = (): Slice => ({ origin: where.origin, focus: where.focus, seconds: 0 });
    const slices = this.slices ?? Array.from({ length: SLICE_COUNT }, fresh);
    const due = this.takeTurns(dt);
    const overtaken = this.unsettled || slices.some((slice) => hasOutrun(where, slice));
    const advanced = overtaken || !this.coasts ? ALL_SLICES : due;
    this.unsettled = false;
    this.unlit = overtaken ? ALL_SLICES : joined(this.unlit, due);
    this.slices = slices.map((slice, index) =>
      includes(advanced, index) ? fresh() : { ...slice, seconds: slice.seconds + dt },
    );
    const stateOf = ({ origin, seconds }: Slice): SliceState => ({
      shift: shiftSince(origin, where),
      seconds,
    });
    return { advanced, before: slices.map(stateOf), after: this.slices.map(stateOf) };
  }

  /** The slices that a picture must light first. A still one is all lit for its own instant, which serves no other. */
  takeUnlit(isStill: boolean): SliceRun {
    if (isStill) {
      this.relight();
      return ALL_SLICES;
    }
    const { unlit } = this;
    this.unlit = { first: Math.floor(this.cursor), count: 0 };
    return unlit;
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

function hasOutrun({ focus, leeway }: Whereabouts, slice: Slice): boolean {
  return leeway.some(
    (most, axis) => Math.abs((focus[axis] as number) - (slice.focus[axis] as number)) > most,
  );
}

/** Whole laps change nothing, and would cost the flakes their precision after a long jump. */
function shiftSince(earlierOrigin: Vec3, { origin, size }: Whereabouts): Vec3 {
  const moved = subtract(origin, earlierOrigin);
  return perAxis((axis) => moved[axis] % size[axis]);
}
