import shader from 'wgsl:meshes/plants';
import plantLayout from 'wgsl-struct:world/standing/StandingBody';
import { boxInside, type View } from '../../core/camera/view.ts';
import { axesOf, type Geometry, type Placement } from '../../core/geometry.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import type { OpaquePass } from '../../core/gpu/opaque.ts';
import type { Bindings } from '../../core/gpu/pipeline.ts';
import { StructBuffer } from '../../core/gpu/structs.ts';
import { clamp, direction, length, scale, smoothstep, subtract, type Vec2, wrap } from '../../core/math.ts';
import type { Settings } from '../../core/settings.ts';
import type { Terrain } from '../../core/terrain.ts';
import { BlockWindow } from '../../core/window.ts';
import type { Cast, FixedMeshes } from '../../core/world.ts';
import { buildFir } from './fir.ts';
import { Meshes } from './meshes.ts';
import { buildRock } from './rock.ts';
import { PLANT_CELL, type Plant, Woods } from './woods.ts';

/** Cells along the window of known plants, as in wgsl/world/standing.wgsl. */
const GRID = 128;
/** Plants end at this many metres, or nearer in a small picture. Over the last of it they shrink rather than pop. */
const FARTHEST = 600;
const SHRINKING_FROM = 0.7;
const MOST_IN_VIEW = 4096;
/** Plain shading picks meshes as for a picture this share as high. */
const PLAIN_DETAIL = 0.6;
/** And a shadow map, which is blurred, as for this share of its texels. */
const SHADOW_DETAIL = 0.45;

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

/** Adds a plant, `size` metres tall, to the placements of the mesh that suits it at so many pixels a metre. */
function file(
  placements: Placement[][],
  { kind, yaw, foot }: Plant,
  size: number,
  pixelsPerMetre: number,
): void {
  const [x, y, z] = axesOf(direction(yaw));
  const model = MODELS.findIndex((one) => one.kind === kind && size * pixelsPerMetre >= one.from);
  placements[model]?.push({ position: foot, axes: [scale(x, size), scale(y, size), scale(z, size)] });
}

/** The firs and rocks around the eye: drawn as meshes, and listed as the world's standing bodies. */
export class Forest implements FixedMeshes {
  readonly woods: Woods;
  readonly bindings: Bindings;
  private readonly window = new BlockWindow(GRID, PLANT_CELL);
  /** By their slots in the grid. */
  private readonly plants = new Map<number, Plant>();
  private readonly grid: StructBuffer;
  private plantedFor = -1;
  /** Those that stand outside the grid. */
  private others: Plant[] = [];

  private constructor(
    gpu: Gpu,
    private readonly view: View,
    private readonly terrain: Terrain,
    private readonly meshes: Meshes<number>,
  ) {
    this.woods = new Woods(terrain);
    this.grid = new StructBuffer(gpu, plantLayout, GRID * GRID);
    this.bindings = { standingBodies: this.grid.buffer };
  }

  static async create(gpu: Gpu, view: View, terrain: Terrain): Promise<Forest> {
    const geometries: Record<number, Geometry> = MODELS.map(({ build }) => build());
    return new Forest(gpu, view, terrain, await Meshes.create(gpu, geometries, MOST_IN_VIEW, { shader }));
  }

  get version(): string {
    return String(this.plantedFor);
  }

  private get all(): Plant[] {
    return [...this.plants.values(), ...this.others];
  }

  configure({ salt }: Settings): void {
    this.woods.salt = salt;
  }

  /** Plants the cells that have come into the window, and any others. Call before the ground advances. */
  follow(others: () => Plant[] = () => []): void {
    const { window, grid, plants } = this;
    const changed: number[] = [];
    const put = (slot: number, plant: Plant | undefined, [x, z]: Vec2): void => {
      if (!plants.delete(slot) && !plant) return;
      changed.push(slot);
      grid.set(slot, { height: 0 });
      if (!plant) return;
      plants.set(slot, plant);
      const { foot, height, radius, kind } = plant;
      grid.set(slot, { foot: [foot[0] - x, foot[2] - z], height, radius, conical: Number(kind === 'fir') });
    };
    if (this.plantedFor !== this.terrain.version) {
      window.spoilAll();
      this.others = others();
    }
    this.plantedFor = this.terrain.version;
    window.centerOn(this.view.eye[0], this.view.eye[2]);
    window.drain((column, row) => {
      const slot = wrap(row, GRID) * GRID + wrap(column, GRID);
      put(slot, this.woods.plantIn(column, row), [column * PLANT_CELL, row * PLANT_CELL]);
    });
    if (changed.length > GRID) grid.upload(0, grid.capacity);
    else for (const slot of changed) grid.upload(slot, 1);
  }

  casts(texel: number): Cast[] {
    const placements = MODELS.map((): Placement[] => []);
    for (const plant of this.all) file(placements, plant, plant.height, SHADOW_DETAIL / texel);
    return this.meshes.casts(placements);
  }

  draw(opaque: OpaquePass, lighting: Bindings): void {
    const { eye, focalLength } = this.view;
    // There a metre spans one pixel.
    const farthest = clamp(focalLength, FARTHEST / 3, FARTHEST);
    const pixelsAtAMetre = focalLength * (opaque.shading === 'plain' ? PLAIN_DETAIL : 1);
    const planes = this.view.sidePlanes();
    const inView = this.all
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
      file(placements, plant, size, pixelsAtAMetre / range);
    }
    this.meshes.draw(opaque, placements, eye, lighting);
  }
}
