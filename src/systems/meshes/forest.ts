import shader from 'wgsl:meshes/plants';
import plantLayout from 'wgsl-struct:meshes/forest/Plant';
import { boxInside, type View } from '../../core/camera/view.ts';
import { axesOf, type Geometry, type Placement } from '../../core/geometry.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import type { OpaquePass } from '../../core/gpu/opaque.ts';
import type { Bindings } from '../../core/gpu/pipeline.ts';
import { StructBuffer } from '../../core/gpu/structs.ts';
import { clamp, direction, length, scale, smoothstep, subtract, type Vec3, wrap } from '../../core/math.ts';
import type { Company, Settings } from '../../core/settings.ts';
import type { Terrain } from '../../core/terrain.ts';
import { BlockWindow } from '../../core/window.ts';
import { buildFir } from './fir.ts';
import { Meshes } from './meshes.ts';
import { buildRock } from './rock.ts';
import { PLANT_CELL, type Plant, Woods } from './woods.ts';

/** Cells along the window of known plants, and the slots after them, as in wgsl/meshes/forest.wgsl. */
const GRID = 128;
const CAMP_FIRS = 12;
/** Plants end at this many metres, or nearer in a small picture. Over the last of it they shrink rather than pop. */
const FARTHEST = 600;
const SHRINKING_FROM = 0.7;
const MOST_IN_VIEW = 4096;
/** Plain shading picks meshes as for a picture this share as high. */
const PLAIN_DETAIL = 0.6;

/** Each mesh is used from so many pixels of height, finest first. */
const MODELS = [
  { kind: 'fir', from: 230, build: () => buildFir({ whorls: 15, boughs: 9, joints: 8, pillowed: true }) },
  { kind: 'fir', from: 90, build: () => buildFir({ whorls: 15, boughs: 9, joints: 3, pillowed: false }) },
  { kind: 'fir', from: 30, build: () => buildFir({ whorls: 11, boughs: 7, joints: 2, pillowed: false }) },
  { kind: 'fir', from: 11, build: () => buildFir({ whorls: 5, boughs: 4, joints: 2, pillowed: false }) },
  { kind: 'fir', from: 0, build: () => buildFir({ whorls: 2, boughs: 3, joints: 2, pillowed: false }) },
  { kind: 'rock', from: 30, build: () => buildRock(14) },
  { kind: 'rock', from: 0, build: () => buildRock(3) },
];

/** The firs and rocks around the eye: drawn as meshes, and listed for the shadows that the ground bakes. */
export class Forest {
  readonly woods: Woods;
  readonly bindings: Bindings;
  private readonly window = new BlockWindow(GRID, PLANT_CELL);
  /** By their slots in the grid. */
  private readonly plants = new Map<number, Plant>();
  private readonly grid: StructBuffer;
  private plantedFor = -1;

  private constructor(
    gpu: Gpu,
    private readonly view: View,
    private readonly terrain: Terrain,
    private readonly meshes: Meshes<number>,
  ) {
    this.woods = new Woods(terrain);
    this.grid = new StructBuffer(gpu, plantLayout, GRID * GRID + CAMP_FIRS);
    this.bindings = { plants: this.grid.buffer };
  }

  static async create(gpu: Gpu, view: View, terrain: Terrain, company: Company): Promise<Forest> {
    const geometries: Record<number, Geometry> = MODELS.map(({ build }) => build());
    return new Forest(
      gpu,
      view,
      terrain,
      await Meshes.create(gpu, geometries, MOST_IN_VIEW, { shader, switches: company }),
    );
  }

  configure({ salt }: Settings): void {
    this.woods.salt = salt;
  }

  /** Plants the cells that have come into the window, and a camp's firs. Call before the ground advances. */
  follow(campFirs: Plant[] = []): void {
    const { window, grid, plants } = this;
    const changed: number[] = [];
    const put = (slot: number, plant: Plant | undefined, corner: Vec3): void => {
      if (!plants.delete(slot) && !plant) return;
      changed.push(slot);
      grid.set(slot, { height: 0 });
      if (!plant) return;
      plants.set(slot, plant);
      const { foot, height, radius, kind } = plant;
      grid.set(slot, { foot: subtract(foot, corner), height, radius, conical: Number(kind === 'fir') });
    };
    if (this.plantedFor !== this.terrain.version) {
      window.spoilAll();
      for (const [index, fir] of campFirs.entries()) put(GRID * GRID + index, fir, [0, 0, 0]);
    }
    this.plantedFor = this.terrain.version;
    window.centerOn(this.view.eye[0], this.view.eye[2]);
    window.drain((column, row) => {
      const slot = wrap(row, GRID) * GRID + wrap(column, GRID);
      put(slot, this.woods.plantIn(column, row), [column * PLANT_CELL, 0, row * PLANT_CELL]);
    });
    if (changed.length > GRID) grid.upload(0, grid.capacity);
    else for (const slot of changed) grid.upload(slot, 1);
  }

  draw(opaque: OpaquePass, lighting: Bindings): void {
    const { eye, focalLength } = this.view;
    // There a metre spans one pixel.
    const farthest = clamp(focalLength, FARTHEST / 3, FARTHEST);
    const pixelsAtAMetre = focalLength * (opaque.shading === 'plain' ? PLAIN_DETAIL : 1);
    const planes = this.view.sidePlanes();
    const inView = [...this.plants.values()]
      .map((plant) => ({ plant, range: length(subtract(plant.foot, eye)) }))
      .filter(
        ({ plant: { foot, radius, height }, range }) =>
          range < farthest && boxInside(planes, subtract(foot, eye), [radius, height, radius]),
      )
      // Nearest first, so that the depth test spares the shading of what is hidden.
      .sort((a, b) => a.range - b.range);
    const placements = MODELS.map((): Placement[] => []);
    for (const { plant, range } of inView) {
      const size = plant.height * (1 - smoothstep(SHRINKING_FROM * farthest, farthest, range));
      const [x, y, z] = axesOf(direction(plant.yaw));
      const model = MODELS.findIndex(
        ({ kind, from }) => kind === plant.kind && size * pixelsAtAMetre >= from * range,
      );
      placements[model]?.push({
        position: plant.foot,
        axes: [scale(x, size), scale(y, size), scale(z, size)],
      });
    }
    this.meshes.draw(opaque, placements, eye, lighting);
  }
}
