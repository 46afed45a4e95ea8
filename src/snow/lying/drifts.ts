import shapesShader from 'wgsl:lying/drift_shapes';
import shareShader from 'wgsl:lying/drift_share';
import storeShader from 'wgsl:lying/drift_store';
import obstaclesShader from 'wgsl:lying/keep_obstacles';
import sampleShader from 'wgsl:lying/sample';
import cellLayout from 'wgsl-struct:lying/drift_cells/DriftedCell';
import driftingLayout from 'wgsl-struct:lying/drift_cells/Drifting';
import windowLayout from 'wgsl-struct:lying/drift_map/DriftWindow';
import obstacleLayout from 'wgsl-struct:lying/obstacles/Obstacle';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { type Bindings, compileKernels, Kernel } from '../../core/gpu/pipeline.ts';
import { type StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import type { Vec2, Vec3 } from '../../core/math.ts';
import { transportOf } from '../../core/science/snowpack.ts';
import type { Area } from '../../core/window.ts';
import { widthOf } from './box.ts';
import type { Gale, Gales } from './gales.ts';
import { GRID_SIDE, NARROWEST_CELLS, SlidingGrid } from './grid.ts';
import type { Surfaces } from './host.ts';
import { OBSTACLE_MARGIN_CELLS, type ObstacleKernels, type Surveyor } from './surveyor.ts';

/** The side of a cell of drifts, in metres. */
export const DRIFT_CELL = 0.5;
/** Metres from the grid's middle within which drifts show. Farther out, the walls that make them may be off the grid. */
export const DRIFT_REACH = 52;
/** Drifts are rebuilt when a gale grows by this share, and their map when melt or settling changes it as much. */
const VISIBLE_CHANGE = 0.02;

export interface DriftKernels extends ObstacleKernels {
  shapes: Kernel;
  /** The four passes of wgsl/lying/drift_share.wgsl. */
  shares: Kernel[];
  store: Kernel;
}

export async function compileDrifts(gpu: Gpu): Promise<DriftKernels> {
  const shaders = {
    sample: sampleShader,
    obstacles: obstaclesShader,
    shapes: shapesShader,
    store: storeShader,
  };
  const passes = [false, true].flatMap((GIVES) =>
    [false, true].map((ALONG_Z) => Kernel.compile(gpu, shareShader, { GIVES, ALONG_Z })),
  );
  const [kernels, shares] = await Promise.all([compileKernels(gpu, shaders), Promise.all(passes)]);
  return { ...kernels, shares };
}

/** Whether some options make snow blow. */
export const blowsSnow = ({
  wind,
  weather,
}: {
  wind: { speed: number };
  weather: { temperature: number };
}): boolean => transportOf(wind.speed, weather.temperature) > 0;

/** Where a map of drifts lies, in metres. */
export interface DriftMap {
  corner: Vec2;
  width: number;
}

/** The buffers that are allocated only once snow blows. */
interface Store {
  obstacles: GPUBuffer;
  driftedCells: GPUBuffer;
  blurs: [GPUBuffer, GPUBuffer];
  drifting: StructBuffer;
}

const areNear = (a: number, b: number, scale = Math.max(a, b)): boolean =>
  Math.abs(a - b) <= VISIBLE_CHANGE * scale;

const areAlike = (now: Gale[], built: Gale[]): boolean =>
  now.length === built.length &&
  now.every((gale, at) => {
    const { downwind, blown, supply } = built[at] as Gale;
    return downwind === gale.downwind && areNear(blown, gale.blown) && areNear(supply, gale.supply);
  });

/** The drifts around a host's meshes, on one grid. In calm air it surveys nothing and holds only its map. */
export class Drifts {
  /** For wgsl/lying/drift_map.wgsl. */
  readonly bindings: { driftWindow: GPUBuffer; driftMap: GPUTexture; driftSampler: GPUSampler };
  /** Changes whenever the map does. */
  version = 0;
  private readonly window: StructBuffer;
  private readonly grid: SlidingGrid;
  private store: Store | undefined;
  /** The gales that the cells were last built for. */
  private built: Gale[] = [];
  /** The values that the map was last written with. */
  private written = { bulk: 0, melted: 0, leastWater: 0, base: 0 };

  /** With `bareHoldsSnow`, a surface that carries no blanket has snow of its own, which the wind moves too. */
  constructor(
    private readonly gpu: Gpu,
    private readonly surveyor: Surveyor,
    private readonly options: { cellSize: number; bareHoldsSnow: boolean },
  ) {
    this.grid = new SlidingGrid(options.cellSize);
    this.window = uniforms(gpu, windowLayout);
    const driftMap = gpu.texture('Drifts.map', {
      size: [GRID_SIDE, GRID_SIDE],
      format: 'rgba16float',
      usage: GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.STORAGE_BINDING,
    });
    this.bindings = { driftWindow: this.window.buffer, driftMap, driftSampler: gpu.linearSampler() };
  }

  /** Notes that a mesh has come to an area, or left it. */
  spoil(area: Area): void {
    if (widthOf(area) >= NARROWEST_CELLS * this.grid.cellSize) this.grid.spoil(area, OBSTACLE_MARGIN_CELLS);
  }

  spoilAll(): void {
    this.grid.spoilAll();
  }

  /** Undefined while there are no drifts. */
  get map(): DriftMap | undefined {
    const { cellSize, firstCell } = this.grid;
    if (this.built.length === 0) return undefined;
    return { corner: [firstCell[0] * cellSize, firstCell[1] * cellSize], width: GRID_SIDE * cellSize };
  }

  /** Builds the drifts around a place, if they have changed. */
  follow(kernels: DriftKernels, surfaces: Surfaces, gales: Gales, [x, y, z]: Vec3): void {
    const { grid } = this;
    if (gales.all.length === 0) {
      if (this.built.length > 0) this.version++;
      this.built = [];
      return;
    }
    this.store ??= this.allocate();
    grid.follow(x, z);
    const stale = grid.takeStale(this.surveyor.longestPiece);
    for (const kept of stale) {
      const piece = { kept, cellSize: grid.cellSize, storeSide: GRID_SIDE, storeStart: 0 };
      this.surveyor.findObstacles(kernels, surfaces, piece, this.store.obstacles, this.options.bareHoldsSnow);
    }
    const isRebuilt = stale.length > 0 || !areAlike(gales.all, this.built);
    if (isRebuilt) this.build(kernels, this.store, gales);
    if (isRebuilt || !this.isWrittenFor(gales)) this.write(kernels, this.store, gales, y);
  }

  /** Sets the focus, from which shaders measure their points, and the metres around it within which drifts show. */
  place([x, , z]: Vec3, reach: number): void {
    const { map } = this;
    if (!map) {
      this.window.write({ reach: 0 });
      return;
    }
    const corner = [map.corner[0] - x, map.corner[1] - z];
    this.window.write({ corner, scale: 1 / map.width, base: this.written.base, reach });
  }

  private allocate(): Store {
    const { gpu } = this;
    const perCell = (name: string, bytes: number): GPUBuffer =>
      gpu.buffer(`Drifts.${name}`, GRID_SIDE ** 2 * bytes);
    return {
      obstacles: perCell('obstacles', obstacleLayout.size),
      driftedCells: perCell('cells', cellLayout.size),
      blurs: [
        perCell('blur', Float32Array.BYTES_PER_ELEMENT),
        perCell('blur', Float32Array.BYTES_PER_ELEMENT),
      ],
      drifting: uniforms(gpu, driftingLayout),
    };
  }

  private isWrittenFor({ bulk, melted, leastWater, all }: Gales): boolean {
    const { written } = this;
    const supply = Math.max(...all.map((gale) => gale.supply));
    return (
      areNear(bulk, written.bulk) &&
      areNear(melted, written.melted, supply) &&
      areNear(leastWater, written.leastWater, supply)
    );
  }

  private build({ shapes, shares }: DriftKernels, store: Store, { all, bulk }: Gales): void {
    const { gpu, grid } = this;
    gpu.submit((encoder) => encoder.clearBuffer(store.driftedCells));
    for (const gale of all) {
      store.drifting.write({ ...gale, bulk, firstCell: grid.firstCell, cellSize: grid.cellSize });
      gpu.compute((pass) => {
        shapes.run(pass, bindingsOf(store, 0), GRID_SIDE, GRID_SIDE);
        for (const [turn, kernel] of shares.entries())
          kernel.run(pass, bindingsOf(store, turn), GRID_SIDE, GRID_SIDE);
      });
    }
    this.built = all.map((gale) => ({ ...gale }));
  }

  private write(
    kernels: DriftKernels,
    store: Store,
    { bulk, melted, leastWater }: Gales,
    base: number,
  ): void {
    this.written = { bulk, melted, leastWater, base };
    store.drifting.write(this.written);
    const bindings = { ...bindingsOf(store, 0), driftTarget: this.bindings.driftMap };
    this.gpu.compute((pass) => kernels.store.run(pass, bindings, GRID_SIDE, GRID_SIDE));
    this.version++;
  }
}

/** The two blur buffers ping-pong from one turn to the next. */
function bindingsOf({ obstacles, driftedCells, blurs, drifting }: Store, turn: number): Bindings {
  const [unblurred, blurred] = turn % 2 === 0 ? blurs : [blurs[1], blurs[0]];
  return { obstacles, driftedCells, drifting: drifting.buffer, unblurred, blurred };
}
