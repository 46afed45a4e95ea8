// A fir of height 1: whorls of drooping boughs, each with a pillow of snow and a ragged fringe of needles.
// The numbers are the drawing itself.
import CROWN_RADIUS from 'wgsl-const:meshes/far_firs/CROWN_RADIUS';
import { type Geometry, GeometryBuilder, type Material } from '../../core/geometry.ts';
import { add, direction, mix, randomStream, scale, type Vec3 } from '../../core/math.ts';

const NEEDLES: Vec3 = [0.068, 0.115, 0.086];
const BARK: Vec3 = [0.17, 0.12, 0.09];

interface FirDetail {
  /** Rings of boughs up the trunk. */
  whorls: number;
  /** Boughs in each whorl. */
  boughs: number;
  /** Segments along each bough. */
  joints: number;
  /** Whether the snow on a bough is rounded, or a simple ridge. */
  pillowed: boolean;
  /** Segments up its core. Refraction moves only vertices, so a long segment would not bend with the boughs. */
  coreLengths?: number;
}

/** A point of a bough's cross-section. `side` and `up` are in widths of the bough. */
interface SectionPoint {
  side: number;
  up: number;
  snow: number;
}

const PILLOWED: SectionPoint[] = [
  { side: -1, up: -0.75, snow: 0.01 },
  { side: -0.6, up: 0.05, snow: 0.62 },
  { side: 0, up: 0.36, snow: 1 },
  { side: 0.6, up: 0.05, snow: 0.62 },
  { side: 1, up: -0.75, snow: 0.01 },
];
const RIDGED: SectionPoint[] = [
  { side: -1, up: -0.7, snow: 0.05 },
  { side: 0, up: 0.36, snow: 1.15 },
  { side: 1, up: -0.7, snow: 0.05 },
];

/** Its lengths are in heights of the fir. */
export interface Bough {
  /** For its own random numbers. */
  seed: number;
  height: number;
  azimuth: number;
  reach: number;
  width: number;
  /** How far its tip hangs, as a share of its reach. */
  droop: number;
}

/** `along` runs from 0 at the trunk to 1 at the tip. */
export const spineOf = ({ azimuth, reach, height, droop }: Bough, along: number): Vec3 =>
  add(scale(direction(azimuth), along * reach), [0, height - droop * reach * along ** 1.4, 0]);

function addBough(mesh: GeometryBuilder, bough: Bough, { joints, pillowed }: FirDetail): void {
  const random = randomStream(bough.seed);
  const section = pillowed ? PILLOWED : RIDGED;
  const outward = direction(bough.azimuth);
  const sideways = direction(bough.azimuth + Math.PI / 2);
  const rings = Array.from({ length: joints + 1 }, (_, joint) => {
    const along = (joint / joints) ** 0.6;
    const fullness = joint === joints ? 0 : Math.sin(Math.PI * (0.08 + 0.92 * along ** 1.6)) ** 0.85;
    const spine = spineOf(bough, along);
    // The fringe goes in and out from joint to joint, as twigs do.
    const fringe = joint % 2 === 1 ? 1.3 : 0.62;
    return section.map(({ side, up }) => {
      const twig = pillowed && Math.abs(side) === 1 ? fringe : 1;
      const width = bough.width * fullness * twig * (pillowed ? mix(0.8, 1.2, random()) : 1);
      const swept = add(spine, scale(outward, twig > 1 ? 0.6 * width : 0));
      return add(swept, add(scale(sideways, side * width), [0, up * width, 0]));
    });
  });
  const load = mix(0.7, 1.1, random());
  const materialAt = (joint: number, index: number): Material => ({
    color: NEEDLES,
    snow: (section[index]?.snow ?? 0) * load * (joint === joints ? 0.3 : 1),
    openness: mix(0.55, 1, (joint / joints) ** 0.6),
  });
  mesh.skin(rings, materialAt, { closed: false, crease: Math.PI });
}

export function boughsOf({ whorls, boughs }: Pick<FirDetail, 'whorls' | 'boughs'>): Bough[] {
  const random = randomStream(5);
  return Array.from({ length: whorls * boughs }, (_, at) => {
    const whorl = Math.floor(at / boughs);
    const index = at % boughs;
    const share = 1 - (1 - whorl / whorls) ** 1.2;
    const reach = CROWN_RADIUS * (1.03 - share) * mix(0.72, 1.05, random());
    return {
      seed: 100 * whorl + index,
      height: mix(0.21, 0.99, share) + mix(-0.018, 0.018, random()),
      azimuth: (2 * Math.PI * (index + 0.5 * whorl + 0.6 * random())) / boughs,
      reach,
      width: (reach * 1.85) / boughs,
      droop: mix(0.55, 0.95, random()),
    };
  });
}

/** The trunk, and a dark cone that stands for the inner boughs: `girth` is its share of the crown's width. */
export function buildCore(girth: number, sides = 5, lengths = 1): GeometryBuilder {
  const mesh = new GeometryBuilder();
  const ring = (height: number, radius: number): Vec3[] =>
    Array.from({ length: sides }, (_, index) =>
      add(scale(direction((-2 * Math.PI * index) / sides), radius), [0, height, 0]),
    );
  mesh.skin([ring(-0.1, 0.026), ring(0.2, 0.018)], () => ({ color: BARK, openness: 0.65 }), {
    crease: Math.PI,
  });
  const core = Array.from({ length: lengths + 1 }, (_, index) =>
    ring(mix(0.13, 1, index / lengths), girth * CROWN_RADIUS * (1 - index / lengths)),
  );
  mesh.skin(core, () => ({ color: NEEDLES, openness: girth + 0.08 }), { crease: Math.PI });
  return mesh;
}

/** Every level of detail has the same outline, so changing between them hardly shows. */
export function buildFir(detail: FirDetail): Geometry {
  const mesh = buildCore(0.42, 5, detail.coreLengths);
  for (const bough of boughsOf(detail)) addBough(mesh, bough, detail);
  return mesh;
}
