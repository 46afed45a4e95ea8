// Builds triangle meshes from rings of points.
import type { Triangles } from './height-raster.ts';
import { add, cross, dot, length, normalize, scale, subtract, type Vec2, type Vec3 } from './math.ts';
import type { Pace } from './pacing.ts';

/** See `MeshVertex` in wgsl/meshes/mesh.wgsl. */
export interface Material {
  color: Vec3;
  snow?: number;
  openness?: number;
  painted?: number;
  gloss?: number;
  glow?: number;
  uv?: Vec2;
}

export interface Vertex extends Material {
  position: Vec3;
  normal: Vec3;
}

export interface Geometry {
  vertices: Vertex[];
  indices: number[];
  /** The same shape in fewer triangles, for plain shading. */
  coarse?: Geometry;
}

export const trianglesIn = ({ vertices, indices }: Geometry): Record<keyof Triangles, number[]> => ({
  positions: vertices.flatMap(({ position }) => position),
  indices,
});

/** A rigid transform: the directions of the local x, y and z axes, and the position of the local origin. */
export interface Placement {
  axes: readonly [Vec3, Vec3, Vec3];
  position: Vec3;
}

export function turn({ axes }: Pick<Placement, 'axes'>, [x, y, z]: Vec3): Vec3 {
  return add(add(scale(axes[0], x), scale(axes[1], y)), scale(axes[2], z));
}

export const place = (placement: Placement, point: Vec3): Vec3 =>
  add(placement.position, turn(placement, point));

/** A placement's rotation, padded as a mat3x3f is. */
export const matrixOf = ({ axes }: Pick<Placement, 'axes'>): number[] => axes.flatMap((axis) => [...axis, 0]);

/** Axes with x along `ahead` and y as near `up` as that allows. */
export function axesOf(ahead: Vec3, up: Vec3 = [0, 1, 0]): Placement['axes'] {
  const x = normalize(ahead);
  const z = normalize(cross(x, up), [0, 0, 1]);
  return [x, cross(z, x), z];
}

export interface SkinOptions {
  /** True to join each ring's ends. */
  closed?: boolean;
  /** Faces that meet at more than this many radians keep a sharp edge. */
  crease?: number;
}

type Corner = [ring: number, index: number];

/** The triangles between consecutive rings. They face outward if each ring runs anticlockwise about the way to the next. */
function trianglesOf(rings: number, points: number, closed: boolean): [Corner, Corner, Corner][] {
  const triangles: [Corner, Corner, Corner][] = [];
  for (let ring = 0; ring + 1 < rings; ring++) {
    for (let index = 0; index < (closed ? points : points - 1); index++) {
      const next = (index + 1) % points;
      triangles.push(
        [
          [ring, index],
          [ring, next],
          [ring + 1, next],
        ],
        [
          [ring, index],
          [ring + 1, next],
          [ring + 1, index],
        ],
      );
    }
  }
  return triangles;
}

export class GeometryBuilder implements Geometry {
  readonly vertices: Vertex[] = [];
  readonly indices: number[] = [];

  /** `isCoarse` is true for a coarse mesh, in which builders leave out what a very small picture would not show. */
  constructor(readonly isCoarse = false) {}

  /** Adds a copy of another mesh, `size` times as large. */
  include(other: Geometry, placement: Placement, size = 1): void {
    const { vertices, indices } = this.isCoarse ? (other.coarse ?? other) : other;
    const first = this.vertices.length;
    for (const vertex of vertices) {
      const position = place(placement, scale(vertex.position, size));
      this.vertices.push({ ...vertex, position, normal: turn(placement, vertex.normal) });
    }
    for (const index of indices) this.indices.push(first + index);
  }

  /** Joins rings of equally many vertices, which come with their normals. */
  join(rings: Vertex[][], closed: boolean): void {
    const first = this.vertices.length;
    const points = rings[0]?.length ?? 0;
    this.vertices.push(...rings.flat());
    for (const [ring, index] of trianglesOf(rings.length, points, closed).flat())
      this.indices.push(first + ring * points + index);
  }

  /** Stretches a skin over rings of equally many points. */
  skin(
    rings: Vec3[][],
    materialAt: (ring: number, index: number, normal: Vec3) => Material,
    { closed = true, crease = 0.9 }: SkinOptions = {},
  ): void {
    const pointAt = ([ring, index]: Corner): Vec3 => rings[ring]?.[index] ?? [0, 0, 0];
    const faces = trianglesOf(rings.length, rings[0]?.length ?? 0, closed)
      .map((corners) => {
        const [a, b, c] = [pointAt(corners[0]), pointAt(corners[1]), pointAt(corners[2])];
        const area = cross(subtract(b, a), subtract(c, a));
        return { corners, area, facing: normalize(area) };
      })
      .filter(({ area }) => length(area) > 1e-9);
    const numberOf = ([ring, index]: Corner): number => ring * (rings[0]?.length ?? 0) + index;
    /** The faces that meet at each corner, by its number. */
    const around: (typeof faces)[] = [];
    /** The vertices made for each corner so far: one for each normal, so more than one on a sharp edge. */
    const made: number[][] = [];
    for (const face of faces) {
      for (const at of face.corners.map(numberOf)) {
        around[at] ??= [];
        around[at].push(face);
      }
    }

    for (const { corners, facing } of faces) {
      for (const corner of corners) {
        const at = numberOf(corner);
        const smooth = (around[at] ?? []).filter((other) => dot(other.facing, facing) >= Math.cos(crease));
        const normal = normalize(smooth.map(({ area }) => area).reduce(add, [0, 0, 0]), facing);
        const hasThisNormal = (index: number): boolean =>
          normal.every((part, axis) => part === this.vertices[index]?.normal[axis]);
        let index = made[at]?.find(hasThisNormal);
        if (index === undefined) {
          index = this.vertices.length;
          this.vertices.push({ position: pointAt(corner), normal, ...materialAt(...corner, normal) });
          made[at] = [...(made[at] ?? []), index];
        }
        this.indices.push(index);
      }
    }
  }

  /** A skin whose two ends are closed by lids. */
  solid(rings: Vec3[][], material: Material | ((normal: Vec3) => Material), crease?: number): void {
    const lid = (ring: Vec3[] = []): Vec3[] => ring.map(() => scale(ring.reduce(add), 1 / ring.length));
    const materialAt = (_: number, __: number, normal: Vec3): Material =>
      typeof material === 'function' ? material(normal) : material;
    this.skin([lid(rings[0]), ...rings, lid(rings.at(-1))], materialAt, { crease });
  }
}

/** Builds a mesh, and its coarse twin. */
export function withCoarse(build: (mesh: GeometryBuilder) => void): Geometry {
  const [fine, coarse] = [new GeometryBuilder(), new GeometryBuilder(true)];
  build(fine);
  build(coarse);
  return { vertices: fine.vertices, indices: fine.indices, coarse };
}

export type BuildStep = (mesh: GeometryBuilder) => void;

/** The same for a mesh that takes long to build. The page may draw between its steps. */
export async function withCoarseInSteps(steps: BuildStep[], pace: Pace): Promise<Geometry> {
  const fine = new GeometryBuilder();
  const coarse = new GeometryBuilder(true);
  for (const [index, step] of steps.entries()) {
    step(fine);
    step(coarse);
    await pace(index / steps.length);
  }
  return { vertices: fine.vertices, indices: fine.indices, coarse };
}
