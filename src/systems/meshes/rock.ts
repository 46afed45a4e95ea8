// A boulder of radius and height about 1, half sunk, with a cap of snow.
import { type Geometry, GeometryBuilder } from '../../core/geometry.ts';
import { direction, dot, mix, randomStream, scale, type Vec3 } from '../../core/math.ts';

const STONE: Vec3 = [0.15, 0.14, 0.14];
const FACETS = 22;
/** In radians. Facets that turn by it, one after another, spread evenly around the rock. */
const GOLDEN_ANGLE = 2.4;

/** `steps` is the number of segments from foot to top. */
export function buildRock(steps: number): Geometry {
  const random = randomStream(11);
  // A ball with slices cut off it, as frost splits stone.
  const cuts = Array.from({ length: FACETS }, (_, index) => ({
    normal: direction(GOLDEN_ANGLE * index, Math.asin(mix(-0.2, 0.95, index / FACETS))),
    distance: mix(0.66, 0.95, random()),
  }));
  // A ray from the centre ends at the first cut that it meets, or on the ball.
  const pointAt = (ray: Vec3): Vec3 => {
    const toCuts = cuts.map(({ normal, distance }) => distance / Math.max(dot(normal, ray), 1e-3));
    return scale(ray, Math.min(1, ...toCuts));
  };
  const rings = Array.from({ length: steps + 1 }, (_, ring) =>
    Array.from({ length: 2 * steps }, (_, index) =>
      pointAt(direction((-Math.PI * index) / steps, mix(-0.6, Math.PI / 2, ring / steps))),
    ),
  );
  const mesh = new GeometryBuilder();
  mesh.skin(rings, (ring, _, normal) => ({
    color: STONE,
    snow: Math.max(1.25 * normal[1] - 0.15, 0.01),
    openness: mix(0.7, 1, ring / steps),
  }));
  return mesh;
}
