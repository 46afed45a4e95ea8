// The boughs of a fir that is seen from near by: sprays of needles on cards, and paws of snow on those.
// A paw is the clump of snow that drapes one bough. A reach is the length of that bough.
// wgsl/meshes/frond.wgsl draws them. The numbers are the drawing itself, and are chosen by eye.
import { type Geometry, GeometryBuilder, type Vertex } from '../../core/geometry.ts';
import {
  add,
  clamp,
  cross,
  direction,
  mix,
  normalize,
  randomStream,
  scale,
  subtract,
  type Vec2,
  type Vec3,
} from '../../core/math.ts';
import { type Bough, boughsOf, spineOf } from './fir.ts';

/** The rows of vertices along the snow on a bough, and the points across each. */
interface FrondDetail {
  rows: number;
  points: number;
}

/** Half a card's width, in reaches. */
const SPREAD = 0.4;
/** The slope at which a card's sides hang. */
const SAG = 0.55;
/** Where a card starts and ends along its bough, in reaches. */
const SPAN = [0.12, 1.1] as const;
/** Segments along a card. */
const JOINTS = 4;
/** The share of boughs that have shed their snow. */
const SHED_SHARE = 0.1;
/** Greyer than a solid fir, which stands for the gaps between its needles too. */
const SPRAY: Vec3 = [0.085, 0.125, 0.1];

/** A point of a bough's spray: along it from 0 to 1, and sideways in reaches. */
function onSpray(bough: Bough, [along, side]: Vec2, sag = SAG): Vec3 {
  const sideways = scale(direction(bough.azimuth + Math.PI / 2), side * bough.reach);
  return add(add(spineOf(bough, along), sideways), [0, -sag * Math.abs(side) * bough.reach, 0]);
}

const opennessAt = (along: number): number => mix(0.6, 1, Math.min(along, 1));

/** An upper card carries snow. A lower one hangs steeply under it, and fills the bough out from the side. */
function addCard(mesh: GeometryBuilder, bough: Bough, upper: boolean, color: Vec3): void {
  const spread = upper ? SPREAD : 0.4 * SPREAD;
  const sag = upper ? SAG : 2.3;
  const rings = Array.from({ length: JOINTS + 1 }, (_, joint) =>
    [-1, 0, 1].map((side): Vertex => {
      const along = mix(...SPAN, joint / JOINTS) * (upper ? 1 : 0.9);
      return {
        position: onSpray(bough, [along, side * spread], sag),
        normal: normalize(add(direction(bough.azimuth + 0.9 * side), [0, upper ? 1 : 0.2, 0])),
        color,
        snow: upper ? mix(0.62, 0.2, Math.abs(side)) : 0,
        openness: opennessAt(along) * (upper ? 1 : 0.75),
        uv: [0.5 + 0.5 * side, joint / JOINTS],
      };
    }),
  );
  mesh.join(rings, false);
}

/** The snow on one bough. Its lengths are in reaches. */
interface Paw {
  /** Along the bough. */
  start: number;
  end: number;
  halfWidth: number;
  thickness: number;
  /** Of the ridges that the twigs on each side push up, in radians. */
  phases: Vec2;
}

/** A point of a paw: along it from 0 to 1, and across it from −1 to 1. It is widest near its root, as the spray is. */
function onPaw(bough: Bough, paw: Paw, [share, across]: Vec2): { position: Vec3; at: Vec2; height: number } {
  const RIDGES = 3;
  const girth = Math.abs(Math.sin(Math.PI * share ** 0.85)) ** 0.55;
  const phase = paw.phases[across < 0 ? 0 : 1];
  const ridge = Math.sin(2 * Math.PI * RIDGES * share - 3.5 * Math.abs(across) + phase) * across ** 2;
  const side = across * paw.halfWidth * girth * (1 + 0.16 * ridge);
  const at: Vec2 = [mix(paw.start, paw.end, share), side];
  const hump = 1 + 0.2 * Math.sin(8 * share + paw.phases[0] + 2 * across);
  const dome = paw.thickness * girth * hump * (1 + 0.55 * ridge) * Math.sqrt(Math.max(1 - across ** 4, 0));
  // It is thinner on the spine, which rounds the card's crease.
  const height =
    bough.reach * Math.max(dome - 0.3 * SAG * paw.halfWidth * girth * (1 - Math.abs(across)) ** 2, 0.004);
  return { position: add(onSpray(bough, at), [0, height, 0]), at, height };
}

function pawVertex(bough: Bough, paw: Paw, [share, across]: Vec2): Vertex {
  const STEP = 0.07;
  const { position, at, height } = onPaw(bough, paw, [share, across]);
  const placeAt = (ahead: number, aside: number): Vec3 =>
    onPaw(bough, paw, [clamp(share + ahead, 0.01, 0.99), clamp(across + aside, -1, 1)]).position;
  const forward = subtract(placeAt(STEP / 2, 0), placeAt(-STEP / 2, 0));
  const sideways = subtract(placeAt(0, STEP), placeAt(0, -STEP));
  const rim = Math.max(Math.abs(across), Math.abs(2 * share - 1));
  return {
    position,
    normal: normalize(cross(sideways, forward), [0, 1, 0]),
    color: SPRAY,
    snow: mix(1.35, 0.35, rim ** 3),
    openness: mix(0.5, 1.1, opennessAt(at[0])) * mix(1, 0.85, rim ** 2),
    // A paw reuses these two fields: see wgsl/meshes/frond.wgsl.
    gloss: height,
    uv: [0.5 + (0.5 * at[1]) / SPREAD, -1 - (at[0] - SPAN[0]) / (SPAN[1] - SPAN[0])],
  };
}

/** Adds a paw that drapes the spray, with fingers along the twigs, unless the bough has shed its snow. */
function addSnow(mesh: GeometryBuilder, bough: Bough, { rows, points }: FrondDetail): void {
  const random = randomStream(bough.seed);
  const luck = random();
  const end = mix(0.9, 1.02, random());
  if (luck < SHED_SHARE) return;
  const load = mix(0.65, 1.1, luck);
  const phases: Vec2 = [2 * Math.PI * random(), 2 * Math.PI * random()];
  const paw = { start: end - 0.66 * load, end, halfWidth: 0.25 * load, thickness: 0.095 * load, phases };
  // From −1 to 1, with the points closer together at the edges, where the paw curves most.
  const acrossAt = (point: number): number =>
    Math.sin(Math.PI * 0.8 * (point / (points - 1) - 0.5)) / Math.sin(0.4 * Math.PI);
  const rings = Array.from({ length: rows }, (_, row) =>
    Array.from({ length: points }, (_, point) => pawVertex(bough, paw, [row / (rows - 1), acrossAt(point)])),
  );
  mesh.join(rings, false);
}

/** Its boughs are where those of the finest solid fir are. */
export function buildFronds(detail: FrondDetail): Geometry {
  const mesh = new GeometryBuilder();
  const boughs = boughsOf({ whorls: 15, boughs: 9 }).map((bough) => ({
    ...bough,
    droop: 0.82 * bough.droop,
  }));
  // The snow is on top, so it is drawn first and hides what is under it.
  for (const bough of boughs) addSnow(mesh, bough, detail);
  for (const bough of boughs) {
    const color = scale(SPRAY, mix(0.8, 1.2, randomStream(-bough.seed)()));
    for (const upper of [true, false]) addCard(mesh, bough, upper, color);
  }
  return mesh;
}
