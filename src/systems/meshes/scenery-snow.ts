import landShader from 'wgsl:ground/land_heights';
import landLayout from 'wgsl-struct:ground/land_heights/MappedLand';
import { mat4d } from 'wgpu-matrix';
import type { View } from '../../core/camera/view.ts';
import { axesOf, matrixOf, type Placement } from '../../core/geometry.ts';
import { backlogOf, type Deferred } from '../../core/gpu/deferred.ts';
import type { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import type { OpaquePass } from '../../core/gpu/opaque.ts';
import type { Bindings, Kernel, RenderPipeline } from '../../core/gpu/pipeline.ts';
import { type StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import { dot, mix } from '../../core/math.ts';
import { placeOf } from '../../core/place.ts';
import type { Terrain } from '../../core/terrain.ts';
import type { Area } from '../../core/window.ts';
import { Blanket } from '../../snow/lying/blanket.ts';
import {
  type Box,
  centerOf,
  emptyBox,
  include,
  overlap,
  transformed,
  widthOf,
} from '../../snow/lying/box.ts';
import { blowsSnow, compileDrifts, DRIFT_CELL, type DriftKernels, Drifts } from '../../snow/lying/drifts.ts';
import { Exposure } from '../../snow/lying/exposure.ts';
import type { Gales } from '../../snow/lying/gales.ts';
import { GRID_SIDE } from '../../snow/lying/grid.ts';
import { HeightMaps, MAP_SIDE } from '../../snow/lying/height-maps.ts';
import type { Selection, Surfaces, Viewer } from '../../snow/lying/host.ts';
import { blankSources, compileMesher } from '../../snow/lying/mesher.ts';
import type { Snowpack } from '../../snow/lying/snowpack.ts';
import {
  compileExposure,
  compileFootings,
  type ExposureKernels,
  type FootingKernels,
  Surveyor,
} from '../../snow/lying/surveyor.ts';
import type { World } from '../../snow/world.ts';
import type { Roof } from '../ground/shelter.ts';
import { BlanketDrawer } from './blanket-drawer.ts';
import { compileHeights, compileMapping, HeightDrawer, type Mapped } from './height-drawer.ts';
import type { Chunk } from './model-upload.ts';
import type { StandingModel } from './standing-model.ts';
import { Tops } from './tops.ts';

/** The ground is not part of this blanket, so it needs fewer vertices than a host's. */
const CAPACITY = { caps: 0, vertices: 120_000 };
/** Metres of ground around the scenery that the grid of drifts covers. */
const DRIFT_MARGIN = 45;
/** In metres: a distance that sets no limit. */
const FARTHEST = 1e9;
/** The land's range of heights over an area is sampled in this many steps along each side. */
const LAND_STEPS = 8;
/** That range is widened by this share of a step's length, for peaks and dips between the samples. */
const LAND_SLACK = 0.5;

interface Kernels {
  footings: FootingKernels;
  exposure: ExposureKernels;
  mesher: Kernel;
  heights: RenderPipeline;
  land: RenderPipeline;
}

/** The land, for the CPU and for shaders. */
export type Land = Terrain & { bindings: Bindings; snowpack: Snowpack };

/** Our own renderer as a host of lying snow, for the user's scenery. */
export class ScenerySnow {
  /** The scenery's bounding box, in the world. */
  bounds = emptyBox();
  private readonly surveyor: Surveyor;
  private readonly heights: HeightDrawer;
  private readonly exposure: Exposure;
  private readonly blanket: Blanket;
  private readonly drifts: Drifts;
  private readonly driftKernels: Deferred<DriftKernels>;
  private readonly tops: Tops;
  private readonly drawer: BlanketDrawer;
  private readonly landMapping: StructBuffer;
  private readonly sources: Bindings;
  private landVersion: number | undefined;
  /** Each model's chunks, with their boxes in the world. */
  private placed: { chunks: Chunk[]; placement: Placement }[] = [];
  private hasSnow = false;

  private constructor(
    private readonly gpu: Gpu,
    private readonly kernels: Kernels,
    private readonly land: Land,
    private readonly models: StandingModel[],
  ) {
    const maps = new HeightMaps(gpu, MAP_SIDE);
    this.surveyor = new Surveyor(gpu, maps);
    this.heights = new HeightDrawer(gpu, kernels.heights, maps, models.length);
    this.exposure = new Exposure(gpu, this.surveyor, kernels.exposure);
    this.blanket = new Blanket(gpu, this.surveyor, kernels, CAPACITY);
    this.tops = new Tops(gpu);
    this.drawer = new BlanketDrawer(gpu, 1);
    this.landMapping = uniforms(gpu, landLayout);
    // One grid holds all of the scenery, however it is turned, and the ground that its drifts take their snow from.
    const width = widthOf(areaUnder(models)) + 2 * DRIFT_MARGIN;
    const cellSize = Math.max(width / GRID_SIDE, DRIFT_CELL);
    this.drifts = new Drifts(gpu, this.surveyor, { cellSize, bareHoldsSnow: true });
    this.driftKernels = backlogOf(gpu).extra(
      () => compileDrifts(gpu),
      ({ options }) => blowsSnow(options),
    );
    this.sources = { ...blankSources(gpu), ...this.exposure.bindings, ...this.drifts.bindings };
  }

  static async create(gpu: Gpu, terrain: Land, models: StandingModel[]): Promise<ScenerySnow> {
    const [footings, exposure, mesher, heights, land] = await Promise.all([
      compileFootings(gpu),
      compileExposure(gpu),
      compileMesher(gpu),
      compileHeights(gpu, true),
      compileMapping(gpu, landShader),
    ]);
    return new ScenerySnow(gpu, { footings, exposure, mesher, heights, land }, terrain, models);
  }

  /** The map of exposure, which decides where the scenery's own surfaces are painted with snow. */
  get bindings(): Bindings {
    return this.exposure.bindings;
  }

  /** Tells the world of the scenery's tops, for the eddies behind it. Call once the world is placed. */
  placeTops(world: World): Bindings {
    return this.tops.place(world);
  }

  /** The scenery with the land around it, for finding what ground it shelters. */
  get withLand(): Surfaces {
    return { within: (area) => this.selectWithLand(area) };
  }

  /** A second map of exposure, with a single cascade whose cells are `cellSize` metres wide. */
  createExposure(cellSize: number): Exposure {
    return new Exposure(this.gpu, this.surveyor, this.kernels.exposure, [cellSize]);
  }

  /** If the land has changed, places the models on it again and marks their snow as stale. */
  followLand(): void {
    if (this.landVersion === this.land.version) return;
    this.landVersion = this.land.version;
    const before = this.bounds;
    this.placed = this.models.map(({ mesh, placement }) => {
      const worldFromMesh = mat4d.create(...matrixOf(placement), ...placement.position, 1);
      const chunks = mesh.chunks.map((chunk) => ({
        ...chunk,
        bounds: transformed(chunk.bounds, worldFromMesh),
      }));
      return { chunks, placement };
    });
    this.bounds = boundsOf(this.placed.flatMap(({ chunks }) => chunks));
    for (const area of [before, this.bounds]) {
      this.exposure.spoil(area);
      this.blanket.spoil(area);
    }
    this.drifts.spoilAll();
    this.tops.draw(this.select(this.bounds));
  }

  driftsOf(gales: Gales): ReturnType<Roof['driftsOf']> {
    const { drifts } = this;
    const kernels = this.driftKernels.value;
    if (kernels) drifts.follow(kernels, this.withLand, gales, centerOf(this.bounds));
    return { texture: drifts.bindings.driftMap, version: drifts.version, map: drifts.map };
  }

  /** Brings the exposure and the blanket up to date for a picture. */
  advance(frame: Frame, view: View): void {
    const { bounds, exposure, blanket } = this;
    const { eye } = view;
    const viewer: Viewer = {
      focus: eye,
      sides: view.sidePlanes().map((normal) => [...normal, -dot(normal, eye)]),
      span: 0,
      focalPixels: view.focalLength,
    };
    const still: Surfaces = { within: (area) => this.select(area) };
    const [x, , z] = centerOf(bounds);
    const snow = { depth: this.land.depthAt(x, z), drifted: this.land.snowpack.gales.tallest };
    this.hasSnow = snow.depth + snow.drifted > 0;
    exposure.follow(still, bounds, viewer);
    const sourcesVersion = exposure.version + this.drifts.version;
    this.drifts.place(eye, FARTHEST);
    if (!this.hasSnow) return;
    const isStale = blanket.follow({ still, bounds, carriers: [] }, viewer, snow, sourcesVersion);
    if (isStale) blanket.raise(frame, this.sources);
  }

  draw(opaque: OpaquePass, { eye }: View, lighting: Bindings): void {
    const { mesh, estimatedIndices } = this.blanket.mesher;
    if (!this.hasSnow || estimatedIndices === 0) return;
    this.drawer.follow(eye);
    this.drawer.draw(opaque, mesh, [{ axes: axesOf([1, 0, 0]), position: eye }], eye, lighting);
  }

  /** The chunks that overlap an area. `more` is something else to draw with them. */
  private select(area: Area, more?: Pick<Mapped, 'drawMore'> & { bounds: Box }): Selection | undefined {
    const groups = this.placed.map(({ chunks, placement }) => ({
      shapes: chunks.filter(({ bounds }) => overlap(bounds, area)),
      placement,
    }));
    const shapes = groups.flatMap((group) => group.shapes);
    if (shapes.length === 0 && !more) return undefined;
    const mapped = { groups, drawMore: more?.drawMore };
    const bounds = boundsOf(more ? [...shapes, more] : shapes);
    return { bounds, draw: (view) => this.heights.draw(mapped, view) };
  }

  private selectWithLand(area: Area): Selection | undefined {
    const drawMore: Mapped['drawMore'] = (pass, bindings, view) => {
      this.landMapping.write({ corner: view.corner.map(placeOf), base: view.base });
      this.kernels.land.cover(pass, {
        ...bindings,
        ...this.land.bindings,
        mappedLand: this.landMapping.buffer,
      });
    };
    return this.select(area, { drawMore, bounds: landOver(this.land, area) });
  }
}

const boundsOf = (parts: { bounds: Box }[]): Box =>
  parts.reduce((all, { bounds }) => include(all, bounds), emptyBox());

function areaUnder(models: StandingModel[]): Area {
  const circles = models.map(({ footprint }) => footprint);
  return {
    minX: Math.min(...circles.map(({ x, radius }) => x - radius)),
    minZ: Math.min(...circles.map(({ z, radius }) => z - radius)),
    maxX: Math.max(...circles.map(({ x, radius }) => x + radius)),
    maxZ: Math.max(...circles.map(({ z, radius }) => z + radius)),
  };
}

/** A bounding box of the bare land over an area. */
function landOver(terrain: Terrain, area: Area): Box {
  const heights: number[] = [];
  for (let row = 0; row <= LAND_STEPS; row++) {
    for (let column = 0; column <= LAND_STEPS; column++) {
      const x = mix(area.minX, area.maxX, column / LAND_STEPS);
      heights.push(terrain.bareAt(x, mix(area.minZ, area.maxZ, row / LAND_STEPS)));
    }
  }
  const slack = (LAND_SLACK * widthOf(area)) / LAND_STEPS;
  return { ...area, minY: Math.min(...heights) - slack, maxY: Math.max(...heights) + slack };
}
