import type { Vec2, Vec3 } from './math.ts';

export type Triangles = Record<'positions' | 'indices', ArrayLike<number>>;

/** The top of some triangles as seen from above, sampled on a grid, row by row. */
export class HeightRaster {
  readonly values: Float32Array<ArrayBuffer>;

  /** `corner` is the first sample's x and z. Where nothing is higher, a sample is `lowest`. */
  constructor(
    readonly corner: Vec2,
    readonly spacing: number,
    readonly size: Vec2,
    lowest: number,
  ) {
    this.values = new Float32Array(size[0] * size[1]).fill(lowest);
  }

  include({ positions, indices }: Triangles): void {
    const { corner, spacing } = this;
    const pointOf = (index: number): Vec3 => {
      const at = 3 * (indices[index] ?? 0);
      return [
        ((positions[at] ?? 0) - corner[0]) / spacing,
        positions[at + 1] ?? 0,
        ((positions[at + 2] ?? 0) - corner[1]) / spacing,
      ];
    };
    for (let first = 0; first < indices.length; first += 3)
      this.raise(pointOf(first), pointOf(first + 1), pointOf(first + 2));
  }

  private raise(a: Vec3, b: Vec3, c: Vec3): void {
    const { values, size } = this;
    const area = (p: Vec3, q: Vec3, x: number, z: number): number =>
      (q[0] - p[0]) * (z - p[2]) - (q[2] - p[2]) * (x - p[0]);
    const whole = area(a, b, c[0], c[2]);
    const firstX = Math.max(Math.ceil(Math.min(a[0], b[0], c[0])), 0);
    const firstZ = Math.max(Math.ceil(Math.min(a[2], b[2], c[2])), 0);
    const lastX = Math.min(Math.max(a[0], b[0], c[0]), size[0] - 1);
    const lastZ = Math.min(Math.max(a[2], b[2], c[2]), size[1] - 1);
    // A sample on a shared edge must not slip between both triangles.
    const slack = 1e-6;
    for (let z = firstZ; z <= lastZ; z++) {
      for (let x = firstX; x <= lastX; x++) {
        // Barycentric coordinates.
        const u = area(b, c, x, z) / whole;
        const v = area(c, a, x, z) / whole;
        const isInside = u >= -slack && v >= -slack && u + v <= 1 + slack;
        if (!isInside) continue;
        const height = u * a[1] + v * b[1] + (1 - u - v) * c[1];
        values[z * size[0] + x] = Math.max(values[z * size[0] + x] ?? height, height);
      }
    }
  }
}
