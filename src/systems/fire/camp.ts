// The logs of a campfire, its ring of stones, and logs to sit on. Each stands at the origin.
import { axesOf, type Geometry, GeometryBuilder, type Material, place } from '../../core/geometry.ts';
import { add, direction, length, mix, randomStream, scale, subtract, type Vec3 } from '../../core/math.ts';

const BARK: Vec3 = [0.085, 0.05, 0.03];
const CHAR: Vec3 = [0.012, 0.01, 0.01];
const EMBER: Vec3 = [0.06, 0.011, 0.001];
const [SIDES, LENGTHS] = [12, 9];

function addLog(
  mesh: GeometryBuilder,
  from: Vec3,
  to: Vec3,
  radius: number,
  materialAt: (along: number, normal: Vec3) => Material,
): void {
  const span = subtract(to, from);
  const placement = { position: from, axes: axesOf(span) };
  const random = randomStream(Math.round(1000 * from[0]));
  const ring = (along: number, size: number): Vec3[] =>
    Array.from({ length: SIDES }, (_, side) => {
      const [cos, , sin] = scale(direction((2 * Math.PI * side) / SIDES), size * mix(0.9, 1.06, random()));
      return place(placement, [along * length(span), cos, sin]);
    });
  const rings = Array.from({ length: LENGTHS + 1 }, (_, index) => ring(index / LENGTHS, radius));
  mesh.skin([ring(0, 0), ...rings, ring(1, 0)], (index, _, normal) =>
    materialAt((index - 1) / LENGTHS, normal),
  );
}

/** `stone` is of radius 1. */
export function buildHearth(stone: Geometry): Geometry {
  const mesh = new GeometryBuilder();
  const random = randomStream(2);
  const burning = (along: number): Material => {
    if (along < 0.2) return { color: BARK };
    return random() < 0.38 ? { color: EMBER, glow: 26 * random() } : { color: CHAR };
  };
  for (let log = 0; log < 7; log++) {
    const outward = direction((2 * Math.PI * (log + 0.4 * random())) / 7);
    addLog(
      mesh,
      add(scale(outward, 0.48), [0, 0.03, 0]),
      add(scale(outward, -0.03), [0, mix(0.36, 0.52, random()), 0]),
      0.055,
      burning,
    );
  }
  const coal = {
    ...stone,
    vertices: stone.vertices.map((vertex) => ({ ...vertex, snow: 0, ...burning(1) })),
  };
  const bare = {
    ...stone,
    vertices: stone.vertices.map((vertex) => ({ ...vertex, snow: 0, color: [0.13, 0.13, 0.15] as const })),
  };
  for (let index = 0; index < 14; index++) {
    const [outward, axes] = [direction((2 * Math.PI * index) / 14), axesOf(direction(7 * index))];
    mesh.include(
      bare,
      { position: add(scale(outward, 0.68), [0, 0.03, 0]), axes },
      mix(0.15, 0.21, random()),
    );
    mesh.include(coal, { position: scale(outward, 0.36 * Math.sqrt(random())), axes }, 0.13);
  }
  return mesh;
}

export function buildSeat(): Geometry {
  const mesh = new GeometryBuilder();
  addLog(mesh, [-0.95, 0.14, 0], [0.95, 0.14, 0], 0.22, (along, normal) =>
    Math.abs(normal[0]) > 0.8
      ? { color: [0.4, 0.27, 0.14] }
      : { color: BARK, snow: Math.max(1.3 * normal[1] - 0.25 * Math.abs(along - 0.5), 0.01) },
  );
  return mesh;
}
