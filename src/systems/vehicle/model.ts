// The generated car: a boxy four-wheel drive. Its origin is on the ground between its wheels.
// Lengths are in metres, with x ahead, y up and z to its right. The numbers are the drawing itself.
import {
  type Geometry,
  type GeometryBuilder,
  type Material,
  type Vertex,
  withCoarse,
} from '../../core/geometry.ts';
import { add, multiply, normalize, subtract, type Vec3 } from '../../core/math.ts';
import { WHEELBASE } from './driving.ts';
import { bar, circle, disc, section } from './shapes.ts';

export const WHEEL_RADIUS = 0.48;
const TYRE_WIDTH = 0.38;
/** From the middle of the car to the middle of a tyre. */
export const HALF_TRACK = 0.86;
/** Midway between the headlights. */
export const LAMPS: Vec3 = [2.14, 1.03, 0];
/** The spare wheel's hub. */
export const SPARE: Vec3 = [-2.27, 1.17, 0.12];
/** The eye of the first-person camera. */
export const DRIVER_EYE: Vec3 = [0.72, 1.82, -0.2];

const PAINT: Material = { color: [0, 0, 0], painted: 1, gloss: 1 };
const ROOF: Material = { color: [0.75, 0.75, 0.72], gloss: 0.6 };
const GLASS: Material = { color: [0.008, 0.014, 0.02], gloss: 2 };
const TRIM: Material = { color: [0.04, 0.04, 0.045], gloss: 0.15 };
const RUBBER: Material = { color: [0.04, 0.04, 0.043] };
const STEEL: Material = { color: [0.42, 0.43, 0.45], gloss: 1 };
const CANVAS: Material = { color: [0.2, 0.15, 0.07] };
const HEADLAMP: Material = { color: [0.9, 0.8, 0.6], gloss: 1, glow: 9 };
const TAIL_LAMP: Material = { color: [0.6, 0.012, 0.008], gloss: 1, glow: 3.5 };
const INDICATOR: Material = { color: [0.8, 0.25, 0.01], gloss: 1, glow: 1 };

/** Parts with more snow than this wear it as a cap, with a thickness. */
export const CAPPED_FROM = 0.7;

const HALF_WIDTH = 0.9;
/** Heights of the body's lower edge, of the bottom of the windows, and of their top. */
const SILL = 0.56;
const WAIST = 1.3;
const EAVES = 1.9;
const ARCH_RADIUS = 0.6;
const AXLES = [WHEELBASE / 2, -WHEELBASE / 2];
const SIDES = [-1, 1];

/** Across the bonnet, from left to right: metres sideways, and up. */
const CROWN = [
  [-0.58, 0.025],
  [-0.4, 0.035],
  [-0.32, 0.07],
  [0, 0.085],
  [0.32, 0.07],
  [0.4, 0.035],
  [0.58, 0.025],
] as const;
/**
 * Flat panels are shaded as if curved, so that their reflections vary. This is the normal's change a metre,
 * on each axis.
 */
const CURVING: Vec3 = [0.07, 0.6, 0.22];

/** Snow lies on what faces up. */
const dusted =
  (material: Material, amount: number) =>
  (normal: Vec3): Material => ({ ...material, snow: normal[1] > 0.8 ? amount : 0 });

/** Points along a wheel arch, from its rear end to its front. */
function arch({ isCoarse }: GeometryBuilder, axle: number, radius: number): [x: number, y: number][] {
  const lengths = isCoarse ? 3 : 8;
  return Array.from({ length: lengths + 1 }, (_, index) => {
    const angle = Math.PI * (1 - index / lengths);
    return [axle + radius * Math.cos(angle), SILL + 0.86 * radius * Math.abs(Math.sin(angle)) ** 0.7];
  });
}

/** Bends the normals of what `build` adds away from `middle`. */
function curved(mesh: GeometryBuilder, middle: Vec3, build: () => void): void {
  const first = mesh.vertices.length;
  build();
  for (const vertex of mesh.vertices.slice(first))
    vertex.normal = normalize(add(vertex.normal, multiply(subtract(vertex.position, middle), CURVING)));
}

/** Patches, too thin for a cap, that the wind has left toward the windscreen and the sides. */
function snowOnBonnet({ position: [x, y, z], normal }: Vertex): number {
  if (x < 0.6 || y < WAIST - 0.15 || normal[1] < 0.8) return 0;
  return 0.46 - 0.16 * (x - 0.9) + 0.12 * Math.abs(z);
}

function addBody(mesh: GeometryBuilder): void {
  const topAt = (x: number): number => WAIST - 0.09 * Math.max((x - 0.8) / 1.3, 0) ** 1.5;
  const stations = AXLES.toReversed().flatMap((axle) => arch(mesh, axle, ARCH_RADIUS));
  const rings = [
    section(-2.1, 0.72, WAIST - 0.03, HALF_WIDTH - 0.06, 0.1),
    section(-2.04, 0.66, WAIST, HALF_WIDTH, 0.1),
    ...stations.map(([x, y]) => section(x, y, topAt(x), HALF_WIDTH, 0.1)),
    section(2.07, 0.66, topAt(2.07), HALF_WIDTH - 0.02, 0.1),
    section(2.13, 0.72, topAt(2.13) - 0.05, HALF_WIDTH - 0.08, 0.1),
  ];
  const crowned = rings.map((ring) => {
    const [x, top] = ring[0] as Vec3;
    const rise = x > 0.6 ? Math.min(2.2 * (2.2 - x), 1) : 0;
    return [...ring, ...CROWN.map(([z, up]): Vec3 => [x, top + rise * up, z])];
  });
  const first = mesh.vertices.length;
  curved(mesh, [0, 1, 0], () => mesh.solid(crowned, PAINT));
  for (const vertex of mesh.vertices.slice(first)) vertex.snow = snowOnBonnet(vertex);
  // The underbody.
  bar(mesh, [-2, 0.72, 0], [2, 0.72, 0], 0.62, 1.25, { ...RUBBER, openness: 0.4 });
}

function addCabin(mesh: GeometryBuilder): void {
  // The cabin's half width at the bottom of the windows, and at their top.
  const low = HALF_WIDTH - 0.07;
  const high = HALF_WIDTH - 0.17;
  const glazing = (x: number, top: number): Vec3[] =>
    section(x, WAIST - 0.05, top, low - 0.015, 0.02, top > WAIST ? high - 0.015 : low - 0.015);
  const panes = [glazing(-2.03, WAIST), glazing(-1.96, EAVES), glazing(0.42, EAVES), glazing(0.84, WAIST)];
  curved(mesh, [-0.6, 1.6, 0], () => mesh.solid(panes, GLASS));
  const roof = (x: number, inset: number): Vec3[] =>
    section(x, EAVES - 0.04, EAVES + 0.1 - inset, high + 0.05 - inset, 0.08);
  mesh.solid([roof(-2.02, 0.05), roof(-1.92, 0), roof(0.34, 0), roof(0.52, 0.05)], dusted(ROOF, 0.75));
  // `foot` and `head` are the x of a pillar's ends.
  const pillars = [
    { foot: 0.82, head: 0.41, width: 0.08 },
    { foot: -0.24, head: -0.26, width: 0.11 },
    { foot: -1.14, head: -1.16, width: 0.13 },
    { foot: -1.97, head: -1.9, width: 0.16 },
  ];
  for (const side of SIDES) {
    for (const { foot, head, width } of pillars) {
      bar(
        mesh,
        [foot, WAIST - 0.04, side * (low - 0.03)],
        [head, EAVES, side * (high - 0.03)],
        width,
        0.09,
        PAINT,
      );
    }
  }
}

function addSide(mesh: GeometryBuilder, side: number): void {
  const at = (x: number, y: number, z: number): Vec3 => [x, y, side * z];
  // Flares over the wheel arches.
  for (const axle of AXLES) {
    const flare = arch(mesh, axle, ARCH_RADIUS + 0.02).map(([x, y]) => at(x, y, HALF_WIDTH + 0.03));
    for (const [index, end] of flare.slice(1).entries())
      bar(mesh, flare[index] ?? end, end, 0.08, 0.24, TRIM);
  }
  // The running board, the wing mirror, the doors' seams and their handles.
  bar(mesh, at(-0.72, 0.5, 0.95), at(0.72, 0.5, 0.95), 0.06, 0.2, TRIM);
  bar(mesh, at(0.62, 1.42, 0.84), at(0.62, 1.42, 1.1), 0.17, 0.08, TRIM);
  for (const x of [0.66, -0.25])
    bar(mesh, at(x, 0.62, HALF_WIDTH - 0.006), at(x, WAIST - 0.1, HALF_WIDTH - 0.006), 0.018, 0.018, TRIM);
  for (const x of [-0.17, -1.05])
    bar(mesh, at(x, 1.16, HALF_WIDTH + 0.01), at(x + 0.17, 1.16, HALF_WIDTH + 0.01), 0.04, 0.05, TRIM);

  // The bonnet's seam and its vents.
  bar(mesh, at(0.9, WAIST + 0.012, 0.7), at(1.5, WAIST - 0.018, 0.7), 0.012, 0.016, TRIM);
  for (const x of [1.22, 1.3, 1.38])
    bar(mesh, at(x, WAIST + 0.012, 0.44), at(x, WAIST + 0.002, 0.6), 0.02, 0.035, TRIM);

  // Lamps, front and rear.
  disc(mesh, at(2.1, LAMPS[1], 0.62), 0.145, 0.05, TRIM);
  disc(mesh, at(2.12, LAMPS[1], 0.62), 0.115, 0.05, HEADLAMP);
  bar(mesh, at(2.1, 0.82, 0.66), at(2.16, 0.82, 0.66), 0.06, 0.18, INDICATOR);
  bar(mesh, at(-2.13, 1.06, 0.73), at(-2.05, 1.06, 0.73), 0.26, 0.13, TAIL_LAMP);
  bar(mesh, at(-2.13, 0.87, 0.73), at(-2.05, 0.87, 0.73), 0.08, 0.13, INDICATOR);

  // The roof rack's rail, its posts and its spotlights.
  bar(mesh, at(-1.85, 2.15, 0.66), at(0.2, 2.15, 0.66), 0.04, 0.04, TRIM);
  for (const x of [-1.8, -0.8, 0.15]) bar(mesh, at(x, 1.98, 0.68), at(x, 2.15, 0.66), 0.04, 0.04, TRIM);
  for (const z of [0.17, 0.48]) {
    disc(mesh, at(0.2, 2.14, z), 0.09, 0.09, TRIM);
    disc(mesh, at(0.27, 2.14, z), 0.07, 0.03, { ...HEADLAMP, glow: 3 });
  }
}

function addCar(mesh: GeometryBuilder): void {
  addBody(mesh);
  addCabin(mesh);
  for (const side of SIDES) addSide(mesh, side);
  // The bumpers, the grille and its slats.
  for (const x of [2.2, -2.15]) bar(mesh, [x, 0.66, -0.93], [x, 0.66, 0.93], 0.17, 0.2, TRIM);
  bar(mesh, [2.1, 1, 0], [2.145, 1, 0], 0.32, 0.88, TRIM);
  for (const y of [0.91, 1, 1.09]) bar(mesh, [2.15, y, -0.4], [2.15, y, 0.4], 0.022, 0.02, STEEL);
  // The roof rack's crossbars, and its load.
  for (const x of [-1.85, 0.2]) bar(mesh, [x, 2.15, -0.66], [x, 2.15, 0.66], 0.04, 0.04, TRIM);
  const load = (x: number, inset: number): Vec3[] => section(x, 2, 2.3 - inset, 0.52 - inset, 0.12);
  mesh.solid([load(-1.7, 0.06), load(-1.6, 0), load(-0.6, 0), load(-0.5, 0.06)], dusted(CANVAS, 0.9));
}

/** A smooth tyre, and a disc in place of spokes. */
function addCoarseWheel(mesh: GeometryBuilder): void {
  const half = TYRE_WIDTH / 2;
  const round = (x: number, radius: number): Vec3[] => circle([x, 0, 0], 10, () => radius);
  const side = (x: number): Vec3[][] => [
    round(0.7 * x, 0),
    round(0.8 * x, 0.25),
    round(x, 0.3),
    round(0.8 * x, WHEEL_RADIUS),
  ];
  mesh.skin([...side(-half), ...side(half).toReversed()], (ring, index) => {
    const isHub = ring < 2 || ring > 5;
    if (isHub) return STEEL;
    const isGroove = (ring === 3 || ring === 4) && index % 2 === 1;
    return { ...RUBBER, snow: isGroove ? 0.7 : 0.15 };
  });
}

/** Its axle is along x. */
function addWheel(mesh: GeometryBuilder): void {
  const points = 36;
  const half = TYRE_WIDTH / 2;
  const round = (x: number, radius: number): Vec3[] => circle([x, 0, 0], points, () => radius);
  // Lugs alternate between the two shoulders, and snow packs the grooves.
  const isLug = (index: number, side: number): boolean => (index + side) % 3 !== 0;
  const tread = (x: number, side: number): Vec3[] =>
    circle([x, 0, 0], points, (index) => WHEEL_RADIUS - (isLug(index, side) ? 0 : 0.04));
  const tyre = [
    round(-0.8 * half, 0.27),
    round(-half, 0.38),
    tread(-0.8 * half, 0),
    tread(0, 0),
    tread(0.01, 1),
    tread(0.8 * half, 1),
    round(half, 0.38),
    round(0.8 * half, 0.27),
  ];
  mesh.skin(tyre, (ring, index) => {
    const isSidewall = ring < 2 || ring > 5;
    if (isSidewall) return { ...RUBBER, snow: 0.2 };
    const shoulder = ring > 3 ? 1 : 0;
    return { ...RUBBER, snow: isLug(index, shoulder) ? 0.15 : 0.8 };
  });
  // The dark disc inside the wheel, then a rim and five spokes on each face.
  mesh.solid([round(-0.4 * half, 0.28), round(0.4 * half, 0.28)], TRIM);
  for (const side of SIDES) {
    const x = 0.62 * half * side;
    mesh.skin(
      [
        round(x - 0.04, 0.24),
        round(x - 0.04, 0.28),
        round(x + 0.04, 0.28),
        round(x + 0.04, 0.24),
        round(x - 0.04, 0.24),
      ],
      () => STEEL,
    );
    for (const end of circle([x, 0, 0], 5, () => 0.26))
      bar(mesh, [x + 0.02 * side, 0, 0], end, 0.06, 0.06, STEEL);
  }
}

export const buildBody = (): Geometry => withCoarse(addCar);
export const buildWheel = (): Geometry =>
  withCoarse((mesh) => (mesh.isCoarse ? addCoarseWheel : addWheel)(mesh));
