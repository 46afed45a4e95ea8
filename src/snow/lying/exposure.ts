import cascadesLayout from 'wgsl-struct:lying/exposure/Cascades';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { type StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import { type Vec2, type Vec3, wrap } from '../../core/math.ts';
import type { Area } from '../../core/window.ts';
import { type Box, gapsTo, widthOf } from './box.ts';
import { CASCADE_CELLS, type Cells, cellsOver, GRID_SIDE, NARROWEST_CELLS, SlidingGrid } from './grid.ts';
import type { Surfaces, Viewer } from './host.ts';
import { type ExposureKernels, type Surveyor, shelterMarginOf } from './surveyor.ts';

/** The most cells along an area that `cover` takes. */
export const COVERED_CELLS = GRID_SIDE - 4;
/** In metres: stands for an unlimited reach. */
const FAR = 1e9;

/** `Cascades` in wgsl/lying/exposure.wgsl. */
export interface Cascades {
  windows: number[];
  focusHeight: number;
  fadesWithHeight: number;
}

/** The share of the snowfall that reaches each surface, in cascades of cells around the focus. */
export class Exposure {
  readonly bindings: { cascades: GPUBuffer; exposureMap: GPUTexture };
  cascades: Cascades = {
    windows: Array(4 * CASCADE_CELLS.length).fill(0),
    focusHeight: 0,
    fadesWithHeight: 0,
  };
  /** Changes whenever the map does. */
  version = 0;
  private readonly uniforms: StructBuffer;
  private readonly grids: SlidingGrid[];

  constructor(
    gpu: Gpu,
    private readonly surveyor: Surveyor,
    private readonly kernels: ExposureKernels,
    cellSizes: readonly number[] = CASCADE_CELLS,
  ) {
    this.grids = cellSizes.map((cellSize) => new SlidingGrid(cellSize));
    this.uniforms = uniforms(gpu, cascadesLayout);
    const exposureMap = gpu.texture('Exposure.map', {
      size: [GRID_SIDE, GRID_SIDE * cellSizes.length],
      format: 'rgba32float',
      usage: GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.STORAGE_BINDING,
    });
    this.bindings = { cascades: this.uniforms.buffer, exposureMap };
  }

  /** Notes that a mesh has come to an area, or left it. */
  spoil(area: Area): void {
    for (const grid of this.grids) {
      if (widthOf(area) >= NARROWEST_CELLS * grid.cellSize) grid.spoil(area, shelterMarginOf(grid.cellSize));
    }
  }

  /** Surveys what is new or stale around the focus. `bounds` holds all of the surfaces. */
  follow(surfaces: Surfaces, bounds: Box, { focus, span }: Viewer): void {
    const fadesWithHeight = Number(span === 0);
    const [gapX, gapY, gapZ] = gapsTo(bounds, focus);
    const gap = Math.max(gapX, gapY * fadesWithHeight, gapZ);
    const reaches: number[] = [];
    for (const [cascade, grid] of this.grids.entries()) {
      // An orthographic view would show the end of a small cascade in as much detail as its middle.
      const isTooFine = cascade < this.grids.length - 1 && grid.reach < span / 4;
      const isUsed = gap < grid.reach && !isTooFine;
      reaches.push(isUsed ? grid.reach : 0);
      if (!isUsed) continue;
      grid.follow(focus[0], focus[2]);
      for (const kept of grid.takeStale(this.surveyor.longestPiece)) this.survey(surfaces, cascade, kept);
    }
    this.place(focus, reaches, fadesWithHeight);
  }

  /** Surveys one area alone, into the first cascade. It may span `COVERED_CELLS`. */
  cover(surfaces: Surfaces, area: Area, focus: Vec3, slant?: Vec2): void {
    const { cellSize } = this.grids[0] as SlidingGrid;
    const { first, count } = cellsOver(area, cellSize);
    const longest = this.surveyor.longestPiece;
    // Filtering reads one cell more on each side.
    for (let z = -1; z <= count[1]; z += longest) {
      for (let x = -1; x <= count[0]; x += longest) {
        const size: Vec2 = [Math.min(count[0] + 1 - x, longest), Math.min(count[1] + 1 - z, longest)];
        this.survey(surfaces, 0, { first: [first[0] + x, first[1] + z], count: size }, slant);
      }
    }
    this.place(focus, [FAR], 0);
  }

  private survey(surfaces: Surfaces, cascade: number, kept: Cells, slant?: Vec2): void {
    const { cellSize } = this.grids[cascade] as SlidingGrid;
    const piece = { kept, cellSize, storeSide: GRID_SIDE, storeStart: cascade * GRID_SIDE };
    this.surveyor.findExposure(this.kernels, surfaces, piece, this.bindings.exposureMap, slant);
    this.version++;
  }

  private place([x, y, z]: Vec3, reaches: number[], fadesWithHeight: number): void {
    const windows = CASCADE_CELLS.flatMap((usual, cascade) => {
      const cellSize = this.grids[cascade]?.cellSize ?? usual;
      return [
        wrap(x / cellSize, GRID_SIDE),
        wrap(z / cellSize, GRID_SIDE),
        1 / cellSize,
        reaches[cascade] ?? 0,
      ];
    });
    this.cascades = { windows, focusHeight: y, fadesWithHeight };
    this.uniforms.write({ ...this.cascades });
  }
}
