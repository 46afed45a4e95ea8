// Where firs and rocks stand: at most one in each cell of a grid, by the seed alone.
// wgsl/world/woods.wgsl and wgsl/meshes/far_firs.wgsl are its twins.
import { axesOf, type Placement } from '../../core/geometry.ts';
import {
  clamp,
  direction,
  hashCell,
  mix,
  radians,
  randomStream,
  scale,
  smoothstep,
  type Vec2,
  type Vec3,
} from '../../core/math.ts';
import { perlin } from '../../core/noise.ts';
import { normalAt, type Obstacle, type Terrain } from '../../core/terrain.ts';
import { FIR_RADIUS } from './fir.ts';

/** In metres, as in wgsl/world/standing.wgsl. */
export const PLANT_CELL = 10.24;
/** Nothing stands, or reaches, within this many metres of the start. */
const CLEARING = 20;
/** The chance that a cell holds a fir, in the open and in a grove; and a rock. */
const FIR_CHANCE = [0.02, 0.7] as const;
const ROCK_CHANCE = 0.035;
/** The upward part of the normal of the steepest ground that holds anything. */
const STEEPEST = 0.86;
/** Firs end so many metres above the clearing, and thin out over so many before. */
const TREE_LINE = 520;
const THINNING = 200;
/** Far below any land. */
const NO_TREES = -1e6;

/** A fir that a scene plants: its bearing from the origin in degrees, and its range and height in metres. */
export type Planted = readonly [bearing: number, range: number, height: number];

export interface Plant {
  kind: 'fir' | 'rock';
  foot: Vec3;
  height: number;
  radius: number;
  /** Of a mesh that is 1 m tall. */
  placement: Placement;
}

/** `yaw` is in radians. */
function plantOf(kind: Plant['kind'], foot: Vec3, height: number, radius: number, yaw: number): Plant {
  const [x, y, z] = axesOf(direction(yaw));
  const axes: Placement['axes'] = [scale(x, height), scale(y, height), scale(z, height)];
  return { kind, foot, height, radius, placement: { position: foot, axes } };
}

export class Woods {
  salt = 0;
  /** The middle of the clearing. */
  home: Vec2 = [0, 0];
  /** True where nothing grows. */
  barren = false;
  /** Whether something else stands within a radius of a place. */
  taken: (x: number, z: number, radius: number) => boolean = () => false;
  private known = { key: '', homeHeight: 0 };

  constructor(private readonly terrain: Terrain) {}

  get treeLine(): number {
    const key = String([this.terrain.version, this.home]);
    if (this.known.key !== key) this.known = { key, homeHeight: this.terrain.bareAt(...this.home) };
    return this.barren ? NO_TREES : this.known.homeHeight + TREE_LINE;
  }

  firsOf(planted: readonly Planted[]): Plant[] {
    return planted.flatMap(([bearing, range, height]): Plant[] => {
      const [x, , z] = scale(direction(radians(bearing)), range);
      const radius = FIR_RADIUS * height;
      if (this.barren || this.taken(x, z, radius)) return [];
      return [plantOf('fir', [x, this.terrain.bareAt(x, z), z], height, radius, bearing)];
    });
  }

  plantIn(column: number, row: number): Plant | undefined {
    if (this.barren) return undefined;
    const random = randomStream(hashCell(column, row, this.salt));
    const luck = random();
    const grove = this.groveAt(column, row);
    const chance = mix(...FIR_CHANCE, grove);
    const kind = luck < chance ? 'fir' : luck > 1 - ROCK_CHANCE ? 'rock' : undefined;
    if (!kind) return undefined;

    const height = kind === 'fir' ? mix(3.5, 11 + 5 * grove, random()) : mix(0.9, 2.4, random() ** 2);
    const radius = kind === 'fir' ? FIR_RADIUS * height : height;
    const within = (): number => mix(radius, PLANT_CELL - radius, random());
    const [x, z] = [column * PLANT_CELL + within(), row * PLANT_CELL + within()];
    if (Math.hypot(x - this.home[0], z - this.home[1]) < CLEARING + radius || this.taken(x, z, radius))
      return undefined;
    if (normalAt({ surfaceAt: (x, z) => this.terrain.bareAt(x, z) }, x, z, 4)[1] < STEEPEST) return undefined;
    const y = this.terrain.bareAt(x, z);
    if (kind === 'fir' && luck >= chance * clamp((this.treeLine - y) / THINNING, 0, 1)) return undefined;
    return plantOf(kind, [x, y, z], height, radius, 2 * Math.PI * random());
  }

  /** What stands in the cells within `reach` metres of a place. A car may brush the tips of boughs. */
  obstaclesNear(x: number, z: number, reach: number): Obstacle[] {
    const cellOf = (metres: number): number => Math.floor(metres / PLANT_CELL);
    const obstacles: Obstacle[] = [];
    for (let row = cellOf(z - reach); row <= cellOf(z + reach); row++) {
      for (let column = cellOf(x - reach); column <= cellOf(x + reach); column++) {
        const plant = this.plantIn(column, row);
        if (plant)
          obstacles.push({
            x: plant.foot[0],
            z: plant.foot[2],
            radius: plant.radius * (plant.kind === 'fir' ? 0.55 : 0.8),
          });
      }
    }
    return obstacles;
  }

  /** From 0 to 1. Groves are some 80 m across, and away from the clearing they join into forests of 650 m. */
  private groveAt(column: number, row: number): number {
    const noise = (bits: number, salt: number): number =>
      perlin(column * 2 ** 9 + 99, row * 2 ** 9 + 99, bits, salt);
    const range = Math.hypot(column * PLANT_CELL - this.home[0], row * PLANT_CELL - this.home[1]);
    const forests = (1.7 * noise(15, this.salt + 1) + 0.12) * smoothstep(100, 450, range);
    return smoothstep(0.02, 0.32, noise(12, this.salt) + forests);
  }
}
