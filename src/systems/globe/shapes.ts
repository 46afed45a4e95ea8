// Solids for building the globe. Those inside it need small triangles, since refraction bends straight edges.
import type { GeometryBuilder, Material, SkinOptions } from '../../core/geometry.ts';
import { add, blend, direction, length, scale, subtract, type Vec2, type Vec3 } from '../../core/math.ts';

/** The longest edge inside the globe, in metres, in a fine mesh and in a coarse one. */
const LONGEST_EDGE = { fine: 0.05, coarse: 0.2 };

/** The `count + 1` even steps from 0 to 1. */
export const steps = (count: number): number[] =>
  Array.from({ length: count + 1 }, (_, step) => step / count);

/** The rings of a surface of revolution about the vertical through `center`, from a profile of [radius, height] that runs upward. */
export function revolved(profile: readonly Vec2[], segments: number, center: Vec3 = [0, 0, 0]): Vec3[][] {
  return profile.map(([radius, height]) =>
    Array.from({ length: segments }, (_, index) =>
      add(add(center, scale(direction((-2 * Math.PI * index) / segments), radius)), [0, height, 0]),
    ),
  );
}

/** Adds such a surface to a mesh. */
export function lathe(
  mesh: GeometryBuilder,
  profile: readonly Vec2[],
  center: Vec3,
  material: Material,
  options?: SkinOptions,
): void {
  mesh.skin(revolved(profile, mesh.isCoarse ? 6 : 14, center), () => material, options);
}

/** A profile along a circle about the origin, between two angles in radians, in `count` segments. */
export const arcOf = (radius: number, from: number, to: number, count: number): Vec2[] =>
  steps(count).map((share) => {
    const angle = from + (to - from) * share;
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  });

export function ball(mesh: GeometryBuilder, center: Vec3, radius: number, material: Material): void {
  lathe(mesh, arcOf(radius, -Math.PI / 2, Math.PI / 2, mesh.isCoarse ? 4 : 8), center, material);
}

/** An outline swept along a line, with both ends shut. It must run anticlockwise about `sweep`. */
export function prism(
  mesh: GeometryBuilder,
  outline: Vec3[],
  sweep: Vec3,
  material: Material | ((normal: Vec3) => Material),
): void {
  const longest = LONGEST_EDGE[mesh.isCoarse ? 'coarse' : 'fine'];
  const segmentsBetween = (a: Vec3, b: Vec3): number => Math.ceil(length(subtract(b, a)) / longest);
  const subdivided = outline.flatMap((from, index) => {
    const to = outline[(index + 1) % outline.length] ?? from;
    return steps(segmentsBetween(from, to))
      .slice(0, -1)
      .map((share) => blend(from, to, share));
  });
  const rings = steps(segmentsBetween([0, 0, 0], sweep)).map((share) =>
    subdivided.map((point) => add(point, scale(sweep, share))),
  );
  mesh.solid(rings, material, 0.7);
}

/** An axis-aligned box between two corners. */
export function block(
  mesh: GeometryBuilder,
  [x0, y0, z0]: Vec3,
  [x1, y1, z1]: Vec3,
  material: Material | ((normal: Vec3) => Material),
): void {
  const outline: Vec3[] = [
    [x0, y0, z0],
    [x0, y1, z0],
    [x0, y1, z1],
    [x0, y0, z1],
  ];
  prism(mesh, outline, [x1 - x0, 0, 0], material);
}
