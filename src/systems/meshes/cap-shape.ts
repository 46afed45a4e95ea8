// The sheet of snow that can lie on a model: a grid over its topmost surfaces, cut wherever they end or step.
// wgsl/meshes/cap.wgsl raises it by the depth, so it is made only once.
import { boundsOf } from '../../core/files/placing.ts';
import { HeightRaster, type Triangles } from '../../core/height-raster.ts';
import { clamp, smoothstep } from '../../core/math.ts';

/** Metres between samples, at least and at most, unless that takes more than so many along a side. */
const SPACINGS = [0.02, 0.15] as const;
const USUAL_SAMPLES = 150;
const MOST_SAMPLES = 700;
/** Snow covers a step of this many metres, such as a tile's. */
const BURIED_STEP = 0.08;
/** Slopes from which snow starts to slide off, and from which none stays: 50° and 63°. */
const SLIDING = [1.2, 2] as const;
const SMOOTHING_ROUNDS = 6;

/** See `CapVertex` in wgsl/meshes/cap.wgsl. */
type CapVertex = Record<'position' | 'inward' | 'slope', number[]> &
  Record<'inset' | 'smoothing' | 'share', number>;

interface CapShape {
  vertices: CapVertex[];
  indices: number[];
}

class Sheet {
  readonly columns: number;
  /** For each sample, how many of the four cells around it snow lies on. */
  readonly cellsAround: Uint8Array;
  /** The first sample of each such cell. */
  readonly cells: number[] = [];
  /** The samples inside the sheet, and those on its edge. */
  readonly inner: number[] = [];
  readonly edge: number[] = [];

  constructor(readonly tops: HeightRaster) {
    const { values, spacing } = tops;
    this.columns = tops.size[0];
    this.cellsAround = new Uint8Array(values.length);
    for (let first = 0; first + this.columns + 1 < values.length; first++) {
      const corners = this.cornersOf(first);
      const heights = corners.map((at) => values[at] as number);
      if (!(Math.max(...heights) - Math.min(...heights) <= BURIED_STEP + SLIDING[1] * spacing)) continue;
      this.cells.push(first);
      for (const at of corners) this.cellsAround[at] = (this.cellsAround[at] as number) + 1;
    }
    for (const [at, count] of this.cellsAround.entries())
      if (count > 0) (count === 4 ? this.inner : this.edge).push(at);
  }

  cornersOf(first: number): [number, number, number, number] {
    return [first, first + 1, first + this.columns, first + this.columns + 1];
  }

  /** A sample's neighbour, or itself if the sheet is cut between them. */
  toward(at: number, step: number): number {
    const { values, spacing } = this.tops;
    const rise = Math.abs((values[at + step] as number) - (values[at] as number));
    return this.cellsAround[at + step] && rise <= BURIED_STEP + SLIDING[1] * spacing ? at + step : at;
  }

  /** Averages each inner sample with its neighbours, some times over. */
  smoothed(given: Float32Array, rounds: number): Float32Array {
    let values = given;
    for (let round = 0; round < rounds; round++) {
      const [before, { columns }] = [values, this];
      const read = (at: number): number => before[at] as number;
      values = before.slice();
      for (const at of this.inner)
        values[at] =
          (2 * read(at) + read(at - 1) + read(at + 1) + read(at - columns) + read(at + columns)) / 6;
    }
    return values;
  }

  gradientOf(values: Float32Array, at: number): number[] {
    return [1, this.columns].map((step) => {
      const [ahead, behind] = [this.toward(at, step), this.toward(at, -step)];
      return (
        ((values[ahead] as number) - (values[behind] as number)) /
        (((ahead - behind) / step) * this.tops.spacing || 1)
      );
    });
  }

  /** Metres from the nearest edge, by a chamfer of two sweeps (Borgefors 1986). */
  insets(): Float32Array {
    const { columns, inner, tops } = this;
    const insets = new Float32Array(tops.values.length);
    for (const at of inner) insets[at] = Infinity;
    for (const way of [1, -1]) {
      for (const at of way > 0 ? inner : inner.toReversed()) {
        const via = (step: number, cells: number): number =>
          (insets[at - way * step] as number) + cells * tops.spacing;
        insets[at] = Math.min(
          via(0, 0),
          via(1, 1),
          via(columns, 1),
          via(columns - 1, Math.SQRT2),
          via(columns + 1, Math.SQRT2),
        );
      }
    }
    return this.smoothed(insets, 2);
  }

  /** A sample's place. One on the edge is the mean of those along the edge near it, which evens out the grid's steps. */
  positionOf(at: number): number[] {
    const { columns, tops } = this;
    const along = (from: number): number[] =>
      [0, 1, -1, columns, -columns]
        .map((step) => this.toward(from, step))
        .filter((one, index) => (index === 0 || one !== from) && this.cellsAround[one] !== 4);
    const samples = this.cellsAround[at] === 4 ? [at] : along(at).flatMap(along);
    const meanOf = (value: (one: number) => number): number =>
      samples.reduce((sum, one) => sum + value(one), 0) / samples.length;
    return [
      tops.corner[0] + tops.spacing * meanOf((one) => one % columns),
      meanOf((one) => tops.values[one] as number),
      tops.corner[1] + tops.spacing * meanOf((one) => Math.floor(one / columns)),
    ];
  }
}

/** Its outermost samples miss the model, so that every edge lies inside it. */
function topsOf(parts: Triangles[], samples: number): HeightRaster {
  const { low, size } = boundsOf(parts);
  const longest = Math.max(size[0], size[2]);
  const spacing = Math.max(clamp(longest / samples, ...SPACINGS), longest / MOST_SAMPLES);
  const [columns, rows] = [Math.floor(size[0] / spacing) + 3, Math.floor(size[2] / spacing) + 3];
  const firstOf = (axis: 0 | 2, count: number): number =>
    low[axis] + (size[axis] - (count - 1) * spacing) / 2;
  const tops = new HeightRaster([firstOf(0, columns), firstOf(2, rows)], spacing, [columns, rows], -Infinity);
  for (const part of parts) tops.include(part);
  return tops;
}

/** `samples` is about how many there are along the model's longer side. */
export function capShapeOf(parts: Triangles[], samples = USUAL_SAMPLES): CapShape {
  const sheet = new Sheet(topsOf(parts, samples));
  const { values } = sheet.tops;
  const [insets, evened] = [sheet.insets(), sheet.smoothed(values, SMOOTHING_ROUNDS)];
  const used = [...sheet.inner, ...sheet.edge].sort((a, b) => a - b);
  const vertices = used.map((at) => {
    const [towardX = 0, towardZ = 0] = sheet.gradientOf(insets, at);
    const steepness = Math.max(Math.hypot(towardX, towardZ), 0.5);
    const inward = [towardX / steepness, towardZ / steepness];
    const slope = sheet.gradientOf(evened, at);
    const share = 1 - smoothstep(...SLIDING, Math.hypot(...slope));
    const smoothing = (evened[at] as number) - (values[at] as number);
    return { position: sheet.positionOf(at), inset: insets[at] as number, inward, slope, smoothing, share };
  });
  const vertexOf = new Map(used.map((at, vertex) => [at, vertex]));
  const indices = sheet.cells.flatMap((first) => {
    const [a = 0, b = 0, c = 0, d = 0] = sheet.cornersOf(first).map((at) => vertexOf.get(at));
    const insetOf = (vertex: number): number => vertices[vertex]?.inset ?? 0;
    // The diagonal runs along the edge rather than across it.
    return Math.abs(insetOf(a) - insetOf(d)) <= Math.abs(insetOf(b) - insetOf(c))
      ? [a, c, d, a, d, b]
      : [a, c, b, b, c, d];
  });
  return { vertices, indices };
}
