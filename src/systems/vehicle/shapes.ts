// Rings and solids for building the car. Its axes are x ahead, y up and z to its right.
import { axesOf, type GeometryBuilder, type Material, place } from '../../core/geometry.ts';
import { length, subtract, type Vec3 } from '../../core/math.ts';

/** A rectangle across the car at `x`, with cut corners. Its top may be narrower than its bottom. */
export function section(
  x: number,
  bottom: number,
  top: number,
  halfWidth: number,
  bevel: number,
  halfTop = halfWidth,
): Vec3[] {
  const half: [y: number, z: number][] = [
    [top, halfTop - bevel],
    [top - 0.3 * bevel, halfTop - 0.3 * bevel],
    [top - bevel, halfTop],
    [bottom + 0.5 * bevel, halfWidth],
    [bottom, halfWidth - 0.5 * bevel],
  ];
  return [...half.map(([y, z]): Vec3 => [x, y, z]), ...half.toReversed().map(([y, z]): Vec3 => [x, y, -z])];
}

/** A bar between two points, `height` and `width` thick. */
export function bar(
  mesh: GeometryBuilder,
  from: Vec3,
  to: Vec3,
  height: number,
  width: number,
  material: Material,
): void {
  const span = subtract(to, from);
  const placement = {
    position: from,
    axes: axesOf(span, Math.abs(span[1]) > 0.9 * length(span) ? [1, 0, 0] : [0, 1, 0]),
  };
  const bevel = mesh.isCoarse ? 0 : 0.25 * Math.min(height, width);
  const ring = (x: number): Vec3[] =>
    section(x, -height / 2, height / 2, width / 2, bevel).map((point) => place(placement, point));
  mesh.solid([ring(0), ring(length(span))], material);
}

/** A circle about an axis along x through `center`; `radiusAt` may vary around it. */
export function circle([x, y, z]: Vec3, points: number, radiusAt: (index: number) => number): Vec3[] {
  return Array.from({ length: points }, (_, index) => {
    const angle = (2 * Math.PI * index) / points;
    return [x, y + radiusAt(index) * Math.cos(angle), z + radiusAt(index) * Math.sin(angle)];
  });
}

/** A round lamp that faces ahead. */
export function disc(
  mesh: GeometryBuilder,
  [x, y, z]: Vec3,
  radius: number,
  depth: number,
  material: Material,
): void {
  const points = mesh.isCoarse ? 6 : 12;
  const back = circle([x, y, z], points, () => radius);
  mesh.solid([back, circle([x + depth, y, z], points, () => 0.92 * radius)], material);
}
