import frondShader from 'wgsl:meshes/fronds';
import multisampled from 'wgsl:meshes/fronds_multisampled';
import needleShader from 'wgsl:meshes/needles';
import shader from 'wgsl:meshes/plants';
import GRID from 'wgsl-const:world/standing/STANDING_GRID';
import plantLayout from 'wgsl-struct:world/standing/StandingBody';
import type { View } from '../../core/camera/view.ts';
import type { Placement } from '../../core/geometry.ts';
import { generateTexture } from '../../core/gpu/generate.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import type { OpaquePass } from '../../core/gpu/opaque.ts';
import type { Bindings } from '../../core/gpu/pipeline.ts';
import { StructBuffer } from '../../core/gpu/structs.ts';
import { scale, smoothstep, type Vec2, type Vec3, wrap } from '../../core/math.ts';
import { createPace, inSlices } from '../../core/pacing.ts';
import type { Settings } from '../../core/settings.ts';
import type { Terrain } from '../../core/terrain.ts';
import { BlockWindow } from '../../core/window.ts';
import type { Cast, FixedMeshes } from '../../core/world.ts';
import { FarWoods } from './far-woods.ts';
import { buildCore, buildFir } from './fir.ts';
import { buildFronds } from './fronds.ts';
import { Meshes } from './meshes.ts';
import { NearbyPlants } from './nearby-plants.ts';
import { meshOf, type PackedMesh } from './packed-meshes.ts';
import { buildRock } from './rock.ts';
import { PLANT_CELL, type Plant, type Planted, Woods } from './woods.ts';

/** Slots for the grid's cells. The firs that a scene plants come after them, as in wgsl/world/standing.wgsl. */
const GRID_SLOTS = GRID * GRID;
/** From this share of their range, rocks shrink rather than pop. */
const SHRINKING_FROM = 0.7;
const MOST_IN_VIEW = 4096;
/** Plain shading picks levels of detail as if plants were this share as many pixels high. */
const PLAIN_DETAIL = 0.4;
/** A shadow map is blurred, so it picks them as if plants were this share as many texels high. */
const SHADOW_DETAIL = 0.45;
const NEEDLE_TEXELS = 512;
/** Cells that are planted between two pauses. */
const CELLS_AT_ONCE = 1024;

/**
 * The levels of detail, finest first. Each is used for a plant that is at least `from` pixels high. Those with fronds must
 * come first, since a level's index picks both its solid mesh and its fronds.
 */
const MODELS = [
  { kind: 'fir', from: 600, build: () => buildCore(0.24, 9), fronds: { rows: 16, points: 9 } },
  { kind: 'fir', from: 130, build: () => buildCore(0.3), fronds: { rows: 8, points: 5 } },
  { kind: 'fir', from: 90, build: () => buildFir({ whorls: 15, boughs: 9, joints: 3, pillowed: false }) },
  { kind: 'fir', from: 30, build: () => buildFir({ whorls: 11, boughs: 7, joints: 2, pillowed: false }) },
  { kind: 'fir', from: 11, build: () => buildFir({ whorls: 5, boughs: 4, joints: 2, pillowed: false }) },
  { kind: 'fir', from: 0, build: () => buildFir({ whorls: 2, boughs: 3, joints: 2, pillowed: false }) },
  { kind: 'rock', from: 30, build: () => buildRock(14) },
  { kind: 'rock', from: 0, build: () => buildRock(3) },
];

const FROND_BUILDERS = MODELS.flatMap(({ fronds }) => (fronds ? [() => buildFronds(fronds)] : []));

/** Fronds cast no shadow, so a depth map picks as if for this many pixels at most: the finest fir that has none. */
const FINEST_SHADOW = 129;

interface Parts {
  solids: Meshes<number>;
  fronds: Meshes<number>;
  needles: GPUTexture;
  far: FarWoods;
}

/** The index of the mesh that suits a plant that is `pixels` high. */
const modelFor = ({ kind }: Plant, pixels: number): number =>
  MODELS.findIndex((model) => model.kind === kind && pixels >= model.from);

function shrunk({ position, axes: [x, y, z] }: Placement, share: number): Placement {
  return { position, axes: [scale(x, share), scale(y, share), scale(z, share)] };
}

/** The firs and rocks around the eye: drawn as meshes, and listed as the world's standing bodies. */
export class Forest implements FixedMeshes {
  readonly bindings: Bindings;
  private readonly window = new BlockWindow(GRID, PLANT_CELL);
  /** By their slots in the grid. */
  private readonly plants = new Map<number, Plant>();
  private readonly grid: StructBuffer;
  private readonly nearby = new NearbyPlants(() => this.all);
  private plantedFor = '';
  /** The firs that the scene has planted, which are not in the grid. */
  private others: Plant[] = [];

  private constructor(
    gpu: Gpu,
    private readonly view: View,
    private readonly terrain: Terrain,
    readonly woods: Woods,
    private readonly planted: readonly Planted[],
    private readonly parts: Parts,
  ) {
    this.grid = new StructBuffer(gpu, plantLayout, GRID_SLOTS + planted.length);
    this.bindings = { standingBodies: this.grid.buffer, ...parts.far.bindings };
  }

  static async create(
    gpu: Gpu,
    view: View,
    terrain: Terrain,
    planted: readonly Planted[] = [],
  ): Promise<Forest> {
    const woods = new Woods(terrain);
    const shapes: Record<number, PackedMesh> = MODELS.map(({ build }) => meshOf(build));
    const boughs: Record<number, PackedMesh> = FROND_BUILDERS.map(meshOf);
    const solids = new Meshes(gpu, shapes, MOST_IN_VIEW, { shader });
    const fronds = new Meshes(gpu, boughs, MOST_IN_VIEW, { shader: frondShader, multisampled });
    const far = new FarWoods(gpu, view, woods);
    const needles = await generateTexture(gpu, needleShader, NEEDLE_TEXELS, 'rgba8unorm');
    return new Forest(gpu, view, terrain, woods, planted, { solids, fronds, needles, far });
  }

  get version(): string {
    return this.plantedFor;
  }

  private get all(): Plant[] {
    return [...this.plants.values(), ...this.others];
  }

  configure({ salt }: Settings): void {
    this.woods.salt = salt;
  }

  /** Plants the cells that have come into the window. Call before the ground advances. */
  follow(): void {
    this.plant(this.staleCellsAround(this.view.eye));
  }

  /** As `follow`, for when the whole window is new: it pauses between slices, so that the page stays responsive. */
  async plantAround(eye: Vec3): Promise<void> {
    const cells = this.staleCellsAround(eye);
    await inSlices(
      cells.length,
      createPace(),
      (from, to) => this.plant(cells.slice(from, to)),
      CELLS_AT_ONCE,
    );
  }

  private staleCellsAround([x, , z]: Vec3): Vec2[] {
    const land = String([this.terrain.version, this.woods.barren]);
    if (this.plantedFor !== land) {
      this.window.spoilAll();
      this.plantOthers();
    }
    this.plantedFor = land;
    this.window.centerOn(x, z);
    const cells: Vec2[] = [];
    this.window.drain((column, row) => cells.push([column, row]));
    return cells;
  }

  private plantOthers(): void {
    this.others = this.woods.firsOf(this.planted);
    for (const index of this.planted.keys()) {
      const { foot = [0, 0, 0], height = 0, radius = 0 } = this.others[index] ?? {};
      this.grid.set(GRID_SLOTS + index, { foot: [foot[0], foot[2]], height, radius, conical: 1 });
      this.grid.upload(GRID_SLOTS + index, 1);
    }
    this.nearby.forget();
  }

  private plant(cells: Vec2[]): void {
    const { grid, plants } = this;
    const changed: number[] = [];
    for (const [column, row] of cells) {
      const slot = wrap(row, GRID) * GRID + wrap(column, GRID);
      const plant = this.woods.plantIn(column, row);
      const wasOccupied = plants.delete(slot);
      if (!wasOccupied && !plant) continue;
      changed.push(slot);
      grid.set(slot, { height: 0 });
      if (!plant) continue;
      plants.set(slot, plant);
      const { foot, height, radius, kind } = plant;
      const footInCell = [foot[0] - column * PLANT_CELL, foot[2] - row * PLANT_CELL];
      grid.set(slot, { foot: footInCell, height, radius, conical: Number(kind === 'fir') });
    }
    if (changed.length > 0) this.nearby.forget();
    // One upload of everything is cheaper than many small ones.
    if (changed.length > GRID) grid.upload(0, grid.capacity);
    else for (const slot of changed) grid.upload(slot, 1);
  }

  casts(texel: number): Cast[] {
    const placements = MODELS.map((): Placement[] => []);
    for (const plant of this.all) {
      const pixels = Math.min((plant.height * SHADOW_DETAIL) / texel, FINEST_SHADOW);
      placements[modelFor(plant, pixels)]?.push(plant.placement);
    }
    return this.parts.solids.casts(placements);
  }

  draw(opaque: OpaquePass, lighting: Bindings): void {
    const { eye, focalLength } = this.view;
    const { solids, fronds, needles, far } = this.parts;
    const farthest = far.start;
    const pixelsAtAMetre = focalLength * (opaque.shading === 'plain' ? PLAIN_DETAIL : 1);
    const placements = MODELS.map((): Placement[] => []);
    this.nearby.visitInView(this.view, farthest, (plant, range) => {
      const share = plant.kind === 'rock' ? 1 - smoothstep(SHRINKING_FROM * farthest, farthest, range) : 1;
      const model = modelFor(plant, (share * plant.height * pixelsAtAMetre) / range);
      placements[model]?.push(share < 1 ? shrunk(plant.placement, share) : plant.placement);
    });
    solids.draw(opaque, placements, eye, lighting);
    fronds.draw(opaque, placements, eye, { ...lighting, needles });
    far.draw(opaque, lighting);
  }
}
