// Where firs and rocks stand: at most one in each cell of a grid, by the seed alone.
import { hashCell, mix, randomStream, smoothstep, type Vec2, type Vec3 } from '../../core/math.ts';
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

export interface Plant {
  kind: 'fir' | 'rock';
  foot: Vec3;
  height: number;
  radius: number;
  /** In radians. */
  yaw: number;
}

export class Woods {
  salt = 0;
  /** The middle of the clearing. */
  home: Vec2 = [0, 0];
  /** Whether something else stands within a radius of a place. */
  taken: (x: number, z: number, radius: number) => boolean = () => false;

  constructor(private readonly terrain: Terrain) {}

  plantIn(column: number, row: number): Plant | undefined {
    const random = randomStream(hashCell(column, row, this.salt));
    const luck = random();
    // Groves are some 80 m across.
    const grove = smoothstep(0.02, 0.32, perlin(column * 2 ** 9 + 99, row * 2 ** 9 + 99, 12, this.salt));
    const kind = luck < mix(...FIR_CHANCE, grove) ? 'fir' : luck > 1 - ROCK_CHANCE ? 'rock' : undefined;
    if (!kind) return undefined;

    const height = kind === 'fir' ? mix(3.5, 11 + 5 * grove, random()) : mix(0.9, 2.4, random() ** 2);
    const radius = kind === 'fir' ? FIR_RADIUS * height : height;
    const within = (): number => mix(radius, PLANT_CELL - radius, random());
    const [x, z] = [column * PLANT_CELL + within(), row * PLANT_CELL + within()];
    if (Math.hypot(x - this.home[0], z - this.home[1]) < CLEARING + radius || this.taken(x, z, radius))
      return undefined;
    if (normalAt({ surfaceAt: (x, z) => this.terrain.bareAt(x, z) }, x, z, 4)[1] < STEEPEST) return undefined;
    return {
      kind,
      foot: [x, this.terrain.bareAt(x, z), z],
      height,
      radius,
      yaw: 2 * Math.PI * random(),
    };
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
}
