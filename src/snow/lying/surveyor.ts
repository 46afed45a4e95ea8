import edgesShader from 'wgsl:lying/edges';
import exposeShader from 'wgsl:lying/expose';
import keepShader from 'wgsl:lying/keep_footings';
import linkShader from 'wgsl:lying/link';
import relaxShader from 'wgsl:lying/relax';
import sampleShader from 'wgsl:lying/sample';
import shadeShader from 'wgsl:lying/shade';
import spreadShader from 'wgsl:lying/spread';
import STOREYS from 'wgsl-const:lying/piece/STOREYS';
import TEXELS_PER_CELL from 'wgsl-const:lying/piece/TEXELS_PER_CELL';
import COVER_LAYER from 'wgsl-const:lying/walls/COVER_LAYER';
import WALL_LAYER from 'wgsl-const:lying/walls/WALL_LAYER';
import pieceLayout from 'wgsl-struct:lying/piece/Piece';
import sampleLayout from 'wgsl-struct:lying/samples/Sample';
import type { ComputePass } from '../../core/gpu/compute-pass.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { type Bindings, compileKernels, Kernel } from '../../core/gpu/pipeline.ts';
import { type StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import type { Vec2 } from '../../core/math.ts';
import { widened } from './box.ts';
import { areaOfCells, type Cells, cellsOver, NARROWEST_CELLS } from './grid.ts';
import { type HeightMaps, heightsAround } from './height-maps.ts';
import type { HeightView, Selection, Surfaces } from './host.ts';

export { TEXELS_PER_CELL };
/** A change reaches no farther than so many cells, so a piece is surveyed with this margin around it. */
export const MARGIN_CELLS = 16;
/** The same for a survey of obstacles. */
export const OBSTACLE_MARGIN_CELLS = 2;
/** The layers of `HeightMaps` that hold the three storeys. */
const TOP_LAYER = 0;
const MIDDLE_LAYER = 1;
const LOWEST_LAYER = 2;
/** The widest of `BAND_RADII` in wgsl/lying/bands.wgsl, in metres. */
const WIDEST_SHELTER = 1.9;
/** Sweeps of wgsl/lying/relax.wgsl. Each reaches one cell farther. */
const SWEEPS = 12;
/** A surface is buried under one that is less than so many metres, or so many cells, above it. */
const HEADROOM_METRES = 0.25;
const HEADROOM_CELLS = 4;
/** The map starts so many cells before its first cell, which puts each vertex on the middle of a texel. */
const MAP_LEAD = 0.5 / TEXELS_PER_CELL;
const BYTES_OF_VEC4 = 16;

/** Cells to survey, and where their results go in a store that wraps. */
export interface Piece {
  kept: Cells;
  cellSize: number;
  storeSide: number;
  storeStart: number;
}

export type FootingKernels = Record<'sample' | 'link' | 'edges' | 'relax' | 'keep', Kernel>;
export type ObstacleKernels = Record<'sample' | 'obstacles', Kernel>;
export type ExposureKernels = Record<'sample' | 'link' | 'shade' | 'spreadX' | 'spreadZ' | 'expose', Kernel>;

export const compileFootings = (gpu: Gpu): Promise<FootingKernels> =>
  compileKernels(gpu, {
    sample: sampleShader,
    link: linkShader,
    edges: edgesShader,
    relax: relaxShader,
    keep: keepShader,
  });

export async function compileExposure(gpu: Gpu): Promise<ExposureKernels> {
  const [kernels, spreadZ] = await Promise.all([
    compileKernels(gpu, {
      sample: sampleShader,
      link: linkShader,
      shade: shadeShader,
      spreadX: spreadShader,
      expose: exposeShader,
    }),
    Kernel.compile(gpu, spreadShader, { ALONG_Z: true }),
  ]);
  return { ...kernels, spreadZ };
}

/** From how many cells away cover can shelter a cell. */
export const shelterMarginOf = (cellSize: number): number =>
  Math.min(Math.ceil(WIDEST_SHELTER / cellSize) + 1, MARGIN_CELLS);

const headroomOf = (cellSize: number): number => Math.min(HEADROOM_METRES, HEADROOM_CELLS * cellSize);

/** The part of a piece and its margin that has meshes, and the map of that part. */
interface Plan {
  selection: Selection;
  cells: Cells;
  view: HeightView;
}

function planOf(surfaces: Surfaces, { kept, cellSize }: Piece, margin: number): Plan | undefined {
  const area = widened(areaOfCells(kept, cellSize), margin * cellSize);
  const selection = surfaces.within(area, NARROWEST_CELLS * cellSize);
  if (!selection) return undefined;
  // An edge is found only with some empty cells beyond it.
  const filled = cellsOver(widened(selection.bounds, 2 * cellSize), cellSize);
  const firstOf = (axis: 0 | 1): number => Math.max(kept.first[axis] - margin, filled.first[axis]);
  const endOf = (axis: 0 | 1): number =>
    Math.min(kept.first[axis] + kept.count[axis] + margin, filled.first[axis] + filled.count[axis]);
  const first: Vec2 = [firstOf(0), firstOf(1)];
  const count: Vec2 = [endOf(0) - first[0], endOf(1) - first[1]];
  const view: HeightView = {
    faces: 'top',
    corner: [(first[0] - MAP_LEAD) * cellSize, (first[1] - MAP_LEAD) * cellSize],
    texel: cellSize / TEXELS_PER_CELL,
    texels: [count[0] * TEXELS_PER_CELL, count[1] * TEXELS_PER_CELL],
    ...heightsAround(selection.bounds),
  };
  return { selection, view, cells: { first, count } };
}

/** Has a host draw a piece of a grid, and works out from those maps where snow gets to and what it stands on. */
export class Surveyor {
  private readonly piece: StructBuffer;
  private readonly samples: GPUBuffer;
  /** Ping-pong buffers: each kernel reads the first and writes the second, and then they swap. */
  private states: [GPUBuffer, GPUBuffer];

  constructor(
    private readonly gpu: Gpu,
    private readonly maps: HeightMaps,
  ) {
    const samples = STOREYS * (maps.side / TEXELS_PER_CELL) ** 2;
    const stateBuffer = (): GPUBuffer => gpu.buffer('Surveyor.states', samples * BYTES_OF_VEC4);
    this.piece = uniforms(gpu, pieceLayout);
    this.samples = gpu.buffer('Surveyor.samples', samples * sampleLayout.size);
    this.states = [stateBuffer(), stateBuffer()];
  }

  /** The most cells along a piece. */
  get longestPiece(): number {
    return this.maps.side / TEXELS_PER_CELL - 2 * MARGIN_CELLS;
  }

  /** With `onlyTops`, a surface under another gets no footings. */
  findFootings(
    kernels: FootingKernels,
    surfaces: Surfaces,
    piece: Piece,
    footings: GPUBuffer,
    onlyTops = false,
  ): void {
    const plan = planOf(surfaces, piece, MARGIN_CELLS);
    if (plan && onlyTops) this.maps.draw(plan.selection, plan.view, TOP_LAYER, MIDDLE_LAYER, LOWEST_LAYER);
    else if (plan) this.drawSurfaces(plan, piece);
    this.writePiece(piece, plan, { joinsBare: false });
    this.gpu.compute((pass) => {
      if (plan) {
        const sweeps = Array<Kernel>(SWEEPS).fill(kernels.relax);
        this.run(pass, plan, kernels.sample, kernels.link, kernels.edges, ...sweeps);
      }
      kernels.keep.run(pass, { ...this.bindings, footings }, ...piece.kept.count);
    });
  }

  /** `slant` is the metres that the snow travels sideways, toward where it came from, for each metre of height. */
  findExposure(
    kernels: ExposureKernels,
    surfaces: Surfaces,
    piece: Piece,
    exposureTarget: GPUTexture,
    slant?: Vec2,
  ): void {
    const plan = planOf(surfaces, piece, shelterMarginOf(piece.cellSize));
    this.writePiece(piece, plan, { joinsBare: true });
    if (plan) {
      this.drawSurfaces(plan, piece);
      this.gpu.compute((pass) => this.run(pass, plan, kernels.sample, kernels.link));
      this.drawCover(surfaces, plan, slant);
      this.drawWalls(plan, piece);
    }
    this.gpu.compute((pass) => {
      if (plan) this.run(pass, plan, kernels.shade, kernels.spreadX, kernels.spreadZ);
      kernels.expose.run(pass, { ...this.bindings, exposureTarget }, ...piece.kept.count);
    });
  }

  /** With `bareHoldsSnow`, the wind also takes snow from surfaces that carry no blanket. */
  findObstacles(
    kernels: ObstacleKernels,
    surfaces: Surfaces,
    piece: Piece,
    obstacles: GPUBuffer,
    bareHoldsSnow: boolean,
  ): void {
    const plan = planOf(surfaces, piece, OBSTACLE_MARGIN_CELLS);
    this.writePiece(piece, plan, { joinsBare: true });
    this.piece.write({ bareHoldsSnow: Number(bareHoldsSnow) });
    if (plan) {
      this.drawSurfaces(plan, piece);
      this.gpu.compute((pass) => this.run(pass, plan, kernels.sample));
      this.drawCover(surfaces, plan, undefined);
      this.drawWalls(plan, piece);
    }
    this.gpu.compute((pass) =>
      kernels.obstacles.run(pass, { ...this.bindings, obstacles }, ...piece.kept.count),
    );
  }

  private drawWalls({ selection, view }: Plan, { cellSize }: Piece): void {
    this.maps.draw(selection, { ...view, faces: 'walls', wallWidth: cellSize }, WALL_LAYER);
  }

  private get bindings(): Bindings {
    const [before, after] = this.states;
    return { piece: this.piece.buffer, heightMaps: this.maps.texture, samples: this.samples, before, after };
  }

  private drawSurfaces({ selection, view }: Plan, { cellSize }: Piece): void {
    this.maps.draw(selection, view, TOP_LAYER);
    this.maps.draw(selection, { ...view, faces: 'under', clearance: -headroomOf(cellSize) }, MIDDLE_LAYER);
    this.maps.draw(selection, { ...view, faces: 'lowest' }, LOWEST_LAYER);
  }

  /** Snow that slants meets its cover upwind of the piece, and higher ground needs a wider map of that. */
  private drawCover(surfaces: Surfaces, { selection, view }: Plan, slant: Vec2 | undefined): void {
    const { corner, texel, texels } = view;
    if (!slant) {
      this.piece.write({ slant: [0, 0], coverCorner: [0, 0], coverTexel: texel });
      this.maps.draw(selection, { ...view, faces: 'cover' }, COVER_LAYER);
      return;
    }
    const { side } = this.maps;
    const height = view.ceiling - view.base;
    const shift: Vec2 = [-slant[0] * height, -slant[1] * height];
    const coverCorner: Vec2 = [Math.min(shift[0], 0), Math.min(shift[1], 0)];
    const width = Math.max(texels[0] * texel + Math.abs(shift[0]), texels[1] * texel + Math.abs(shift[1]));
    const [minX, minZ] = corner;
    const upwind = widened({ minX, minZ, maxX: minX + width, maxZ: minZ + width }, width);
    const covering = surfaces.within(upwind, 0) ?? selection;
    const coverView: HeightView = {
      ...view,
      faces: 'cover',
      corner: [minX + coverCorner[0], minZ + coverCorner[1]],
      texel: Math.max(width / side, texel),
      texels: [side, side],
      ceiling: heightsAround(covering.bounds).ceiling,
      slant,
    };
    this.piece.write({ slant, coverCorner, coverTexel: coverView.texel });
    this.maps.draw(covering, coverView, COVER_LAYER);
  }

  private writePiece(
    { kept, cellSize, storeSide, storeStart }: Piece,
    plan: Plan | undefined,
    { joinsBare }: { joinsBare: boolean },
  ): void {
    this.piece.write({
      firstCell: plan?.cells.first ?? kept.first,
      cells: plan?.cells.count ?? [0, 0],
      firstKept: kept.first,
      kept: kept.count,
      cellSize,
      base: plan?.view.base ?? 0,
      storeSide,
      storeStart,
      headroom: headroomOf(cellSize),
      joinsBare: Number(joinsBare),
    });
  }

  private run(pass: ComputePass, { cells }: Plan, ...kernels: Kernel[]): void {
    for (const kernel of kernels) {
      kernel.run(pass, this.bindings, ...cells.count);
      this.states = [this.states[1], this.states[0]];
    }
  }
}
