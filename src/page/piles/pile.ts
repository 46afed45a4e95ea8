// The snow on one outline: how it grows, slides, breaks off and is brushed away. Lengths are pixels.
import { clamp, hashCell, mix, smoothstep, type Vec2 } from '../../core/math.ts';
import type { Outline } from './outline.ts';

/** The steepest slope of an outline that snow lies on, as rise over run. */
const STEEPEST = 1.2;
/** The steepest slope that snow stands at by itself. */
const REPOSE = 0.7;
/** The share of a steeper slope's excess that slides in a second, and the most that slides in one step. */
const SLIDING_RATE = 20;
const MOST_SLIDING = 0.25;
/** A column's room is the most snow that it holds. It is a constant share of the deepest, plus two octaves of noise. */
const EVEN_SHARE = 0.55;
const COARSE_SHARE = 0.3;
const COARSE_WAVELENGTH = 90;
const FINE_SHARE = 0.15;
const FINE_WAVELENGTH = 31;
/** Snow comes down in patches of this width, which change each time that this depth has fallen. */
const PATCH_WIDTH = 14;
const PATCH_DEPTH = 1.5;
/** An end breaks off when it has filled this share of its room. */
const BREAKING_FULLNESS = 0.93;
/** The share of its snow that a broken end keeps. */
const KEPT_AT_BREAK = 0.55;
/** The break tapers off between these distances from the end, in units of the pile's greatest depth. */
const BREAK_TAPER = [0.5, 2.2] as const;
/** The pointer takes all within the first distance, and nothing beyond the second. */
const BRUSH = [6.4, 16] as const;
/** The share of its room that a pile fills while it is out of sight. */
const FILLED_UNSEEN = 0.85;

/** Smooth noise along a line, from 0 to 1, with a new value at each whole number. */
export function valueNoise(at: number, salt: number): number {
  const cell = Math.floor(at);
  return mix(hashCell(cell, salt), hashCell(cell + 1, salt), smoothstep(0, 1, at - cell)) / 2 ** 32;
}

/** Is told of snow that leaves a column. `side` is −1 or 1 if it broke off the left or right end, and 0 if brushed. */
export type Shed = (area: number, place: Vec2, side: number) => void;

export class Pile {
  readonly depths: Float32Array;
  readonly deepest: number;
  /** For each column, the distance to the nearer end of the unbroken stretch that it is in; 0 if no snow can lie. */
  readonly inward: Float32Array;
  /** The most that any depth may have changed since it was painted. */
  change = Infinity;
  private readonly rooms: Float32Array;
  private fallen = 0;

  /** It takes over the snow of an `earlier` one, stretched to fit. */
  constructor(
    readonly outline: Outline,
    depth: number,
    readonly salt: number,
    earlier?: Pile,
  ) {
    const { length } = outline.tops;
    this.deepest = Math.min(depth, outline.deepest);
    this.inward = new Float32Array(length);
    this.rooms = new Float32Array(length);
    for (let start = 0, end = 1; start < length; start = end++) {
      while (end < length && this.joins(end - 1)) end++;
      if (end - start > 1) this.measureStretch(start, end);
    }
    const old = earlier?.depths ?? [];
    this.depths = this.rooms.map((room, column) =>
      Math.min(room, old[Math.floor(((column + 0.5) / length) * old.length)] ?? 0),
    );
  }

  /** Whether a column's top runs on into the next one's, gently enough to hold snow. */
  joins(column: number): boolean {
    const { tops, spacing } = this.outline;
    return Math.abs((tops[column + 1] ?? Number.NaN) - (tops[column] ?? Number.NaN)) <= STEEPEST * spacing;
  }

  /** Adds the snow that fell while it was out of sight. */
  catchUp(missed: number): void {
    const share = FILLED_UNSEEN * (1 - Math.exp(-missed / this.deepest));
    this.update((depth, column) => Math.max(depth, share * (this.rooms[column] ?? 0)));
  }

  advance(fall: number, dt: number, shed: Shed): void {
    const { rooms, outline, salt } = this;
    this.fallen += fall;
    const patches = salt + Math.floor(this.fallen / PATCH_DEPTH);
    this.update((depth, column) => {
      const share = 0.45 + 1.1 * valueNoise((column * outline.spacing) / PATCH_WIDTH, patches);
      return Math.min(depth + fall * share + this.inflow(column, dt), rooms[column] ?? 0);
    });
    if (outline.breaks && fall > 0) for (const side of [-1, 1]) this.breakEnd(side, shed);
  }

  /** The pointer's path is from the element's top left corner. */
  brush([fromX, fromY]: Vec2, [toX, toY]: Vec2, shed: Shed): void {
    const [dx, dy] = [toX - fromX, toY - fromY];
    this.take(0, shed, (column) => {
      const [x, y] = this.middleOf(column);
      const along = clamp(((x - fromX) * dx + (y - fromY) * dy) / (dx * dx + dy * dy), 0, 1);
      const gap = Math.hypot(x - fromX - along * dx, y - fromY - along * dy);
      return smoothstep(...BRUSH, gap - (this.depths[column] ?? 0) / 2);
    });
  }

  /** Room is uneven, and rounded off toward the ends. A narrow stretch holds a cap no taller than it is wide. */
  private measureStretch(start: number, end: number): void {
    const { spacing } = this.outline;
    const half = ((end - start) * spacing) / 2;
    const radius = Math.min(this.deepest, half);
    for (let column = start; column < end; column++) {
      const along = column * spacing;
      const inward = Math.min(column + 0.5 - start, end - column - 0.5) * spacing;
      const uneven =
        EVEN_SHARE +
        COARSE_SHARE * valueNoise(along / COARSE_WAVELENGTH, this.salt) +
        FINE_SHARE * valueNoise(along / FINE_WAVELENGTH, ~this.salt);
      const rounding = Math.sqrt(1 - (1 - Math.min(inward / radius, 1)) ** 2);
      this.inward[column] = inward;
      this.rooms[column] = Math.min(this.deepest, 1.2 * half) * uneven * rounding;
    }
  }

  private middleOf(column: number): Vec2 {
    const { left, spacing, tops } = this.outline;
    return [left + (column + 0.5) * spacing, (tops[column] ?? 0) - (this.depths[column] ?? 0) / 2];
  }

  /** The depth that slides into a column from its neighbours. A cut edge slides; the steeper rounded ends hold. */
  private inflow(column: number, dt: number): number {
    const { depths, rooms, outline } = this;
    const from = (other: number): number => {
      if (!this.joins(Math.min(column, other))) return 0;
      const rise = (depths[other] ?? 0) - (depths[column] ?? 0);
      const stands = Math.max(REPOSE * outline.spacing, Math.abs((rooms[other] ?? 0) - (rooms[column] ?? 0)));
      return rise - clamp(rise, -stands, stands);
    };
    return (from(column - 1) + from(column + 1)) * Math.min(SLIDING_RATE * dt, MOST_SLIDING);
  }

  private breakEnd(side: number, shed: Shed): void {
    const { inward, deepest, depths, rooms } = this;
    // The column that decides: the outermost one that is clear of the end's rounding.
    const gauge =
      side < 0
        ? inward.findIndex((reach) => reach >= deepest)
        : inward.findLastIndex((reach) => reach >= deepest);
    if (!((depths[gauge] ?? 0) > BREAKING_FULLNESS * (rooms[gauge] ?? Infinity))) return;
    this.take(side, shed, (column) => {
      const onSide = side * (column - inward.length / 2) > 0;
      return onSide ? mix(KEPT_AT_BREAK, 1, smoothstep(...BREAK_TAPER, (inward[column] ?? 0) / deepest)) : 1;
    });
  }

  private take(side: number, shed: Shed, shareKept: (column: number) => number): void {
    this.update((depth, column) => {
      const kept = depth > 0 ? depth * shareKept(column) : 0;
      if (kept < depth) shed((depth - kept) * this.outline.spacing, this.middleOf(column), side);
      return kept;
    });
  }

  private update(next: (depth: number, column: number) => number): void {
    const depths = this.depths.map(next);
    this.change += depths.reduce(
      (most, depth, column) => Math.max(most, Math.abs(depth - (this.depths[column] ?? 0))),
      0,
    );
    this.depths.set(depths);
  }
}
