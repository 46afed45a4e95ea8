// The boughs of a fir that is seen from near by: sprays of needles on cards, and pillows of snow on those.
// wgsl/meshes/fronds.wgsl draws them. The numbers are the drawing itself, and are chosen by eye.
import { type Geometry, GeometryBuilder, type Vertex } from '../../core/geometry.ts';
import {
  add,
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

/** Rings along a bough's main pillow, the points of each, and how many smaller pillows lie on its twigs. */
interface FrondDetail {
  rings: number;
  points: number;
  lumps: number;
}

/** Half a card's width over the bough's reach, and how far its sides hang for each unit out. */
const SPREAD = 0.4;
const SAG = 0.55;
/** Where a card starts and ends along its bough. */
const SPAN = [0.12, 1.1] as const;
const JOINTS = 4;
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
  const [spread, sag] = upper ? [SPREAD, SAG] : [0.4 * SPREAD, 2.3];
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

/** A lumpy roll of snow between two points of a spray. `radius` is in reaches. */
function addPillow(
  mesh: GeometryBuilder,
  bough: Bough,
  [from, to]: [Vec2, Vec2],
  radius: number,
  { rings, points }: Omit<FrondDetail, 'lumps'>,
  random: () => number,
): void {
  const ahead = normalize(subtract(onSpray(bough, to), onSpray(bough, from)));
  const across = normalize(cross(ahead, [0, 1, 0]));
  const up = cross(across, ahead);
  const ringAt = (ring: number): Vertex[] => {
    const angle = (Math.PI * ring) / (rings - 1);
    const share = 0.5 - 0.5 * Math.cos(angle);
    const at: Vec2 = [mix(from[0], to[0], share), mix(from[1], to[1], share)];
    const size = radius * bough.reach * Math.abs(Math.sin(angle)) ** 0.65 * mix(0.78, 1.15, random());
    return Array.from({ length: points }, (_, point) => {
      const [rise, , side] = direction((2 * Math.PI * point) / points);
      const outward = add(scale(up, rise), scale(across, side));
      const height = size * (0.3 + (rise > 0 ? 0.62 : 0.3) * rise);
      const offset = add(scale(across, side * size * mix(0.88, 1.1, random())), scale(up, height));
      return {
        position: add(onSpray(bough, at), offset),
        normal: normalize(add(scale(outward, Math.sin(angle)), scale(ahead, -0.8 * Math.cos(angle) ** 3))),
        color: SPRAY,
        snow: 1.1 + 0.3 * rise,
        openness: mix(0.5, 1.1, opennessAt(at[0])),
        uv: [height, -1],
      };
    });
  };
  mesh.join(
    Array.from({ length: rings }, (_, ring) => ringAt(ring)),
    true,
  );
}

/** Some boughs have shed theirs. On the rest it is a broad paw near the tip, with lumps around it. */
function addSnow(mesh: GeometryBuilder, bough: Bough, detail: FrondDetail): void {
  const random = randomStream(bough.seed);
  const [luck, end] = [random(), mix(0.8, 0.97, random())];
  if (luck < 0.14) return;
  const load = mix(0.55, 1.15, luck);
  const lesser = { rings: detail.rings - 2, points: detail.points - 1 };
  const lumps = Array.from({ length: detail.lumps }, (_, lump): [Vec2, Vec2] => {
    const root = end - 0.27 - 0.075 * lump;
    const side = (-1) ** lump * mix(0.17, 0.23, random()) * load;
    return [
      [root, 0.25 * side],
      [root + mix(0.1, 0.17, random()), side],
    ];
  });
  addPillow(
    mesh,
    bough,
    [
      [end - 0.42 * load, 0],
      [end, 0],
    ],
    0.135 * load,
    detail,
    random,
  );
  for (const ends of lumps) addPillow(mesh, bough, ends, 0.09 * load, lesser, random);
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
