// The logs of a campfire, its ring of stones, logs to sit on, and footprints. Each mesh stands at the origin.
// Lengths are in metres.
import {
  axesOf,
  type Geometry,
  type GeometryBuilder,
  type Material,
  place,
  withCoarse,
} from '../../core/geometry.ts';
import {
  add,
  blend,
  direction,
  length,
  mix,
  randomStream,
  scale,
  subtract,
  type Vec3,
} from '../../core/math.ts';
import type { Stroke } from '../../core/terrain.ts';

const BARK: Vec3 = [0.085, 0.05, 0.03];
const CHAR: Vec3 = [0.012, 0.01, 0.01];
const EMBER: Vec3 = [0.06, 0.011, 0.001];
const STONE: Vec3 = [0.2, 0.19, 0.2];
const CUT_WOOD: Vec3 = [0.4, 0.27, 0.14];
const STONES = 17;
const FUEL_LOGS = 7;
const COALS = 14;
/** A log to sit on: the ends of its axis and its radius, in metres. */
export const SEAT = { start: [-0.95, 0.1, 0], end: [0.95, 0.07, 0], radius: 0.22 } as const;
/** Trails of footprints to the fire, each a quadratic Bézier curve, in metres. */
const WALKS = [
  { start: [3.4, 0, 5], bend: [2.9, 0, 1.4], end: [1.7, 0, -0.7] },
  { start: [-1.2, 0, 5], bend: [-2.6, 0, 2], end: [-1.7, 0, -0.1] },
] as const;
const PACES = 15;

function addLog(
  mesh: GeometryBuilder,
  from: Vec3,
  to: Vec3,
  radius: number,
  materialAt: (along: number, normal: Vec3) => Material,
): void {
  const sides = mesh.isCoarse ? 7 : 12;
  const segments = mesh.isCoarse ? 4 : 9;
  const span = subtract(to, from);
  const placement = { position: from, axes: axesOf(span) };
  const random = randomStream(Math.round(1000 * from[0]));
  const ring = (along: number, size: number): Vec3[] =>
    Array.from({ length: sides }, (_, side) => {
      const [y, , z] = scale(direction((2 * Math.PI * side) / sides), size * mix(0.9, 1.06, random()));
      return place(placement, [along * length(span), y, z]);
    });
  const rings = Array.from({ length: segments + 1 }, (_, index) => ring(index / segments, radius));
  // Rings of no radius close the ends.
  mesh.skin([ring(0, 0), ...rings, ring(1, 0)], (index, _, normal) =>
    materialAt((index - 1) / segments, normal),
  );
}

function addFuel(mesh: GeometryBuilder, rock: Geometry): void {
  const random = randomStream(2);
  const burning = (along: number): Material => {
    if (along < 0.2) return { color: BARK };
    return random() < 0.38 ? { color: EMBER, glow: 26 * random() } : { color: CHAR };
  };
  for (let log = 0; log < FUEL_LOGS; log++) {
    const outward = direction((2 * Math.PI * (log + 0.4 * random())) / FUEL_LOGS);
    const top = add(scale(outward, -0.03), [0, mix(0.36, 0.52, random()), 0]);
    addLog(mesh, add(scale(outward, 0.48), [0, 0.03, 0]), top, 0.055, burning);
  }
  const coal = { ...rock, vertices: rock.vertices.map((vertex) => ({ ...vertex, snow: 0, ...burning(1) })) };
  for (let index = 0; index < COALS; index++) {
    const position = scale(direction((2 * Math.PI * index) / COALS), 0.36 * Math.sqrt(random()));
    mesh.include(coal, { position, axes: axesOf(direction(7 * index)) }, 0.13);
  }
}

function addStones(mesh: GeometryBuilder, rock: Geometry): void {
  const random = randomStream(3);
  for (let index = 0; index < STONES; index++) {
    const color = scale(STONE, mix(0.6, 1.5, random()));
    const stone = { ...rock, vertices: rock.vertices.map((vertex) => ({ ...vertex, snow: 0, color })) };
    const outward = direction((2 * Math.PI * (index + 0.4 * random())) / STONES);
    const [x, y, z] = axesOf(direction(7 * index, 0.7 * (random() - 0.5)));
    const axes = [scale(x, mix(1, 1.4, random())), scale(y, mix(0.6, 0.95, random())), z] as const;
    const position = add(scale(outward, mix(0.62, 0.74, random())), [0, 0.04, 0]);
    mesh.include(stone, { position, axes }, mix(0.11, 0.18, random()));
  }
}

/** `rockOf` builds a rock of radius 1 with that many rings. */
export function buildHearth(rockOf: (steps: number) => Geometry): Geometry {
  return withCoarse((mesh) => {
    addFuel(mesh, rockOf(mesh.isCoarse ? 2 : 4));
    addStones(mesh, rockOf(mesh.isCoarse ? 3 : 8));
  });
}

function seatMaterial(along: number, normal: Vec3): Material {
  const isEnd = Math.abs(normal[0]) > 0.8;
  if (isEnd) return { color: CUT_WOOD };
  // Snow lies on top, and thins toward the ends.
  return { color: BARK, snow: Math.max(1.3 * normal[1] - 0.25 * Math.abs(along - 0.5), 0.01) };
}

export function buildSeat(): Geometry {
  return withCoarse((mesh) => addLog(mesh, SEAT.start, SEAT.end, SEAT.radius, seatMaterial));
}

export function footprints(): Stroke[] {
  return WALKS.flatMap(({ start, bend, end }) =>
    Array.from({ length: PACES }, (_, pace): Stroke => {
      const share = pace / (PACES - 1);
      const behind = blend(start, bend, share);
      const ahead = blend(bend, end, share);
      const foot = { position: blend(behind, ahead, share), axes: axesOf(subtract(ahead, behind)) };
      const side = pace % 2 === 0 ? 1 : -1;
      const heel = place(foot, [-0.08, 0, 0.12 * side]);
      const toe = place(foot, [0.08, 0, 0.15 * side]);
      return { from: [heel[0], heel[2]], to: [toe[0], toe[2]], radius: 0.115, depth: 0.09, roundness: 0.3 };
    }),
  );
}
