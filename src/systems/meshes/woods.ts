// Where firs and rocks stand: at most one in each cell of a grid, by the seed alone.
// wgsl/world/woods.wgsl and wgsl/meshes/far_firs.wgsl are its twins.
import CELL_METRES from 'wgsl-const:meshes/far_firs/CELL_METRES';
import CROWN_RADIUS from 'wgsl-const:meshes/far_firs/CROWN_RADIUS';
import GROVE_GROWTH from 'wgsl-const:meshes/far_firs/GROVE_GROWTH';
import SHORTEST_FIR from 'wgsl-const:meshes/far_firs/SHORTEST_FIR';
import TALLEST_LONE_FIR from 'wgsl-const:meshes/far_firs/TALLEST_LONE_FIR';
import STEEPEST_WOODED from 'wgsl-const:world/woods/STEEPEST_WOODED';
import THINNING from 'wgsl-const:world/woods/THINNING';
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

/** Metres along a cell of the grid. */
export const PLANT_CELL = CELL_METRES;
/** Nothing stands, or reaches, within this many metres of the start. */
const CLEARING = 20;
/** The chance that a cell holds a fir, in the open and in a grove: `STOCKING` in wgsl/world/woods.wgsl. */
const FIR_CHANCE = [0.02, 0.7] as const;
const ROCK_CHANCE = 0.035;
/** The range of rocks' heights, in metres. */
const ROCK_HEIGHTS = [0.9, 2.4] as const;
/** The distance over which the ground's normal is measured, in metres. */
const NORMAL_SPACING = 4;
/** Firs end this many metres above the clearing. */
const TREE_LINE = 520;
/** A tree line far below any land. */
const NO_TREES = -1e6;
/** The share of a plant's radius that stops a car, which may brush the tips of boughs. */
const SOLID_SHARES = { fir: 0.55, rock: 0.8 };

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

/** `luck` is a random number from 0 to 1. Firs take its low end, and rocks its high end. */
function kindFor(luck: number, firChance: number): Plant['kind'] | undefined {
  if (luck < firChance) return 'fir';
  if (luck > 1 - ROCK_CHANCE) return 'rock';
  return undefined;
}

export class Woods {
  salt = 0;
  /** The middle of the clearing. */
  home: Vec2 = [0, 0];
  /** True where nothing grows. */
  barren = false;
  /** Whether something else stands within a radius of a place. */
  taken: (x: number, z: number, radius: number) => boolean = () => false;
  /** The height of the clearing, with the land and the place for which it was worked out. */
  private known: { landVersion: number; x: number; z: number; height: number } | undefined;

  constructor(private readonly terrain: Terrain) {}

  /** The height at which firs end, in metres. */
  get treeLine(): number {
    return this.barren ? NO_TREES : this.homeHeight + TREE_LINE;
  }

  private get homeHeight(): number {
    const { known, terrain } = this;
    const [x, z] = this.home;
    if (known && known.landVersion === terrain.version && known.x === x && known.z === z) return known.height;
    this.known = { landVersion: terrain.version, x, z, height: terrain.bareAt(x, z) };
    return this.known.height;
  }

  firsOf(planted: readonly Planted[]): Plant[] {
    return planted.flatMap(([bearing, range, height]): Plant[] => {
      const [x, , z] = scale(direction(radians(bearing)), range);
      const radius = CROWN_RADIUS * height;
      if (this.barren || this.taken(x, z, radius)) return [];
      return [plantOf('fir', [x, this.terrain.bareAt(x, z), z], height, radius, bearing)];
    });
  }

  /** `firIn` in wgsl/meshes/far_firs.wgsl must draw the same random numbers in the same order. */
  plantIn(column: number, row: number): Plant | undefined {
    if (this.barren) return undefined;
    const random = randomStream(hashCell(column, row, this.salt));
    const luck = random();
    const grove = this.groveAt(column, row);
    const chance = mix(...FIR_CHANCE, grove);
    const kind = kindFor(luck, chance);
    if (!kind) return undefined;

    const size = random();
    const tallestFir = TALLEST_LONE_FIR + GROVE_GROWTH * grove;
    const height = kind === 'fir' ? mix(SHORTEST_FIR, tallestFir, size) : mix(...ROCK_HEIGHTS, size ** 2);
    const radius = kind === 'fir' ? CROWN_RADIUS * height : height;
    const within = (): number => mix(radius, PLANT_CELL - radius, random());
    const x = column * PLANT_CELL + within();
    const z = row * PLANT_CELL + within();
    const isInClearing = Math.hypot(x - this.home[0], z - this.home[1]) < CLEARING + radius;
    if (isInClearing || this.taken(x, z, radius)) return undefined;
    const normal = normalAt({ surfaceAt: (x, z) => this.terrain.bareAt(x, z) }, x, z, NORMAL_SPACING);
    if (normal[1] < STEEPEST_WOODED) return undefined;
    const y = this.terrain.bareAt(x, z);
    // Firs thin out toward the tree line.
    if (kind === 'fir' && luck >= chance * clamp((this.treeLine - y) / THINNING, 0, 1)) return undefined;
    return plantOf(kind, [x, y, z], height, radius, 2 * Math.PI * random());
  }

  /** What stands in the cells within `reach` metres of a place. */
  obstaclesNear(x: number, z: number, reach: number): Obstacle[] {
    const cellOf = (metres: number): number => Math.floor(metres / PLANT_CELL);
    const obstacles: Obstacle[] = [];
    for (let row = cellOf(z - reach); row <= cellOf(z + reach); row++) {
      for (let column = cellOf(x - reach); column <= cellOf(x + reach); column++) {
        const plant = this.plantIn(column, row);
        if (!plant) continue;
        const { foot, radius, kind } = plant;
        obstacles.push({ x: foot[0], z: foot[2], radius: radius * SOLID_SHARES[kind] });
      }
    }
    return obstacles;
  }

  /**
   * From 0 in the open to 1 in a grove. Groves are some 80 m across, and away from the clearing they join into forests
   * of 650 m. The twin of `groveAt` in wgsl/world/woods.wgsl, which names its numbers.
   */
  private groveAt(column: number, row: number): number {
    const noise = (bits: number, salt: number): number =>
      perlin(column * 2 ** 9 + 99, row * 2 ** 9 + 99, bits, salt);
    const range = Math.hypot(column * PLANT_CELL - this.home[0], row * PLANT_CELL - this.home[1]);
    const forests = (1.7 * noise(15, this.salt + 1) + 0.12) * smoothstep(100, 450, range);
    return smoothstep(0.02, 0.32, noise(12, this.salt) + forests);
  }
}
