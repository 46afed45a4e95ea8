import type { Geometry } from '../../core/geometry.ts';
import { clamp, type Vec3 } from '../../core/math.ts';

/** Samples along a side, from -1 m to 1 m, as in wgsl/globe/relief.wgsl. */
const SIDE = 128;

const sampleOf = (metres: number): number => (0.5 * metres + 0.5) * (SIDE - 1);

/** The top of a mesh as seen from above, and `floor` wherever it is lower or absent. */
export class Heights {
  readonly values: Float32Array<ArrayBuffer>;

  constructor({ vertices, indices }: Geometry, floor: number) {
    this.values = new Float32Array(SIDE * SIDE).fill(floor);
    this.include({ positions: vertices.flatMap(({ position }) => position), indices });
  }

  include({ positions, indices }: Record<'positions' | 'indices', ArrayLike<number>>): void {
    const corner = (index: number): Vec3 => {
      const at = 3 * (indices[index] ?? 0);
      return [sampleOf(positions[at] ?? 0), positions[at + 1] ?? 0, sampleOf(positions[at + 2] ?? 0)];
    };
    for (let first = 0; first < indices.length; first += 3)
      this.raise(corner(first), corner(first + 1), corner(first + 2));
  }

  at(x: number, z: number): number {
    const nearest = (metres: number): number => clamp(Math.round(sampleOf(metres)), 0, SIDE - 1);
    return this.values[nearest(z) * SIDE + nearest(x)] ?? 0;
  }

  private raise(a: Vec3, b: Vec3, c: Vec3): void {
    const area = (p: Vec3, q: Vec3, x: number, z: number): number =>
      (q[0] - p[0]) * (z - p[2]) - (q[2] - p[2]) * (x - p[0]);
    const whole = area(a, b, c[0], c[2]);
    const last = (axis: 0 | 2): number => Math.min(Math.max(a[axis], b[axis], c[axis]), SIDE - 1);
    const first = (axis: 0 | 2): number => Math.max(Math.ceil(Math.min(a[axis], b[axis], c[axis])), 0);
    for (let z = first(2); z <= last(2); z++) {
      for (let x = first(0); x <= last(0); x++) {
        const [u, v] = [area(b, c, x, z) / whole, area(c, a, x, z) / whole];
        if (!(u >= 0 && v >= 0 && u + v <= 1)) continue;
        const height = u * a[1] + v * b[1] + (1 - u - v) * c[1];
        this.values[z * SIDE + x] = Math.max(this.values[z * SIDE + x] ?? height, height);
      }
    }
  }
}
