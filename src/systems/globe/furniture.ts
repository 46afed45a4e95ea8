// What holds the water and what it stands on. The globe's centre is the origin, and its radius is 1.
import { type Geometry, GeometryBuilder, type Material, withCoarse } from '../../core/geometry.ts';
import type { Vec2, Vec3 } from '../../core/math.ts';
import { RIM_HEIGHT } from './figures.ts';
import { arcOf, revolved, steps } from './shapes.ts';

export const DESK_HEIGHT = -1.24;
/** Half its length and width. */
export const DESK_REACH: Vec2 = [7, 3];
export const BASE_RADIUS = 1.0;

const LACQUER: Material = { color: [0.1, 0.008, 0.008] };
export const BRASS: Material = { color: [0.95, 0.66, 0.3], gloss: 1 };
const FELT: Material = { color: [0.02, 0.08, 0.04] };

const segmentsOf = ({ isCoarse }: GeometryBuilder): number => (isCoarse ? 30 : 96);

/** The profile of a semicircular moulding, which stands out from a radius between two heights. */
const beadOf = (radius: number, bottom: number, top: number, facets: number): Vec2[] =>
  arcOf((top - bottom) / 2, -Math.PI / 2, Math.PI / 2, facets).map(([out, up]) => [
    radius + out,
    (top + bottom) / 2 + up,
  ]);

/** Its collar hugs the glass just above the ground inside, and no part of it is within the ball. */
function addBase(mesh: GeometryBuilder): void {
  const facets = mesh.isCoarse ? 2 : 8;
  const bead = (radius: number, bottom: number, top: number): Vec2[] => beadOf(radius, bottom, top, facets);
  const collar = RIM_HEIGHT + 0.015;
  // An S-shaped profile, which narrows toward the top.
  const waist = steps(2 * facets).map(
    (share): Vec2 => [
      0.845 + 0.115 * (0.5 + 0.5 * Math.cos(Math.PI * share ** 0.85)) + 0.02 * Math.sin(Math.PI * share),
      -1.07 + 0.37 * share,
    ],
  );
  const underside: Vec2[] = [
    [0, DESK_HEIGHT],
    [0.94, DESK_HEIGHT],
  ];
  const plinth = bead(0.94, DESK_HEIGHT, -1.11);
  const lowerBand: Vec2[] = [[0.93, -1.11], ...bead(0.965, -1.11, -1.07), [0.95, -1.07]];
  const upperBand: Vec2[] = [
    [0.84, -0.7],
    ...bead(0.85, -0.7, -0.665),
    [0.835, -0.665],
    ...bead(0.822, -0.65, collar),
    [Math.sqrt(1 - collar ** 2), collar],
  ];
  const parts: [Vec2[], Material][] = [
    [underside, FELT],
    [plinth, LACQUER],
    [lowerBand, BRASS],
    [waist, LACQUER],
    [upperBand, BRASS],
  ];
  for (const [profile, material] of parts)
    mesh.skin(revolved(profile, segmentsOf(mesh)), () => material, { crease: 1.7 });
}

export const buildBase = (): Geometry => withCoarse(addBase);

/** The glass above the base. It faces inward. */
export function buildDome(): Geometry {
  return withCoarse((mesh) => {
    const segments = segmentsOf(mesh);
    mesh.skin(revolved(arcOf(1, Math.PI / 2, -Math.PI / 2, segments / 2), segments), () => ({
      color: [1, 1, 1],
    }));
  });
}

export function buildDesk(): Geometry {
  const mesh = new GeometryBuilder();
  const [length, width] = DESK_REACH;
  const rectangle = ([x, y, z]: Vec3, [halfX, halfZ]: Vec2): Vec3[] => [
    [x + halfX, y, z + halfZ],
    [x + halfX, y, z - halfZ],
    [x - halfX, y, z - halfZ],
    [x - halfX, y, z + halfZ],
  ];
  const wood = { color: [1, 1, 1] } as const;
  // The profile of the top's bevelled edge: how far out, and at what height.
  const edge = [
    [0, -0.3],
    [0.05, -0.25],
    [0.05, -0.05],
    [0, 0],
  ] as const;
  mesh.solid(
    edge.map(([out, y]) => rectangle([0, y, 0], [length + out, width + out])),
    wood,
    0.5,
  );
  // The legs.
  for (const [x, , z] of rectangle([0, 0, 0], [length - 0.7, width - 0.6])) {
    mesh.solid([rectangle([x, -8, z], [0.2, 0.2]), rectangle([x, -0.3, z], [0.32, 0.32])], wood, 0.5);
  }
  return mesh;
}
