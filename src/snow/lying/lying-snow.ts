import bumpsShader from 'wgsl:lying/normal_map';
import pressShader from 'wgsl:lying/press';
import crumbsShader from 'wgsl:tracks/crumb_map';
import PATCH_BITS from 'wgsl-const:lying/storeys/PATCH_BITS';
import { Deferred } from '../../core/gpu/deferred.ts';
import { Frame } from '../../core/gpu/frame.ts';
import { generateTexture } from '../../core/gpu/generate.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import type { Vec2, Vec3 } from '../../core/math.ts';
import type { GroundReading } from '../../core/readings.ts';
import type { Spell } from '../../core/spell.ts';
import type { Press } from '../../core/terrain.ts';
import type { Area } from '../../core/window.ts';
import { TILE_SIDE } from '../tracks/tiles.ts';
import { Traces } from '../tracks/traces.ts';
import { Blanket } from './blanket.ts';
import type { Box } from './box.ts';
import { compileDrifts, DRIFT_CELL, DRIFT_REACH, Drifts } from './drifts.ts';
import { Exposure } from './exposure.ts';
import { CASCADE_CELLS } from './grid.ts';
import { HeightMaps, MAP_SIDE } from './height-maps.ts';
import type { Carrier, Snowiness, Surfaces, Viewer } from './host.ts';
import { compileMesher } from './mesher.ts';
import { compileProbe, DISTRICT_SIDE, Probe } from './probe.ts';
import { compileRoofs, Roofs } from './roofs.ts';
import { Snowpack } from './snowpack.ts';
import { type Stamp, Stamper } from './stamps.ts';
import { compileExposure, compileFootings, Surveyor } from './surveyor.ts';
import { compileTrackMaps, TrackMaps } from './track-maps.ts';

/** The most things that carry a blanket at once, and the most vertices in all of it. */
const BLANKET = { caps: 12, vertices: 200_000 };
/** Tiles of tracks: 6,700 m². */
const TRACK_TILES = 4096;
/** The patches of a tile, each of which records the storey that was pressed: see wgsl/lying/storeys.wgsl. */
const PATCHES_PER_TILE = (TILE_SIDE >> PATCH_BITS) ** 2;

/** A host's scene in one frame. */
export interface HostScene {
  /** What stands still, and a box that holds it all. */
  still: Surfaces;
  bounds: Box;
  /** All that snow lies on: what is still, and what moves and carries snow. */
  wearing: Surfaces;
  carriers: Iterable<Carrier>;
  /** What leaves prints. */
  pressers: Surfaces;
}

async function compileParts(gpu: Gpu) {
  const [footings, exposure, mesher, trackMaps, probe, roofs, traces, bumps, crumbs] = await Promise.all([
    compileFootings(gpu),
    compileExposure(gpu),
    compileMesher(gpu),
    compileTrackMaps(gpu),
    compileProbe(gpu),
    compileRoofs(gpu),
    Traces.create(gpu, TRACK_TILES, pressShader),
    generateTexture(gpu, bumpsShader, 512, 'rgba8unorm'),
    generateTexture(gpu, crumbsShader, 256, 'rgba8unorm'),
  ]);
  return { footings, exposure, mesher, trackMaps, probe, roofs, traces, bumps, crumbs };
}

/** The snow that lies on a host's scene: its depth, its exposure, its blanket and its tracks. */
export class LyingSnow {
  readonly snowpack = new Snowpack();
  readonly maps: HeightMaps;
  readonly exposure: Exposure;
  readonly blanket: Blanket;
  readonly trackMaps: TrackMaps;
  readonly roofs: Roofs;
  /** As wgsl/lying/normal_map.wgsl and wgsl/tracks/crumb_map.wgsl paint them. */
  readonly textures: Record<'bumps' | 'crumbs', GPUTexture>;
  private readonly traces: Traces;
  private readonly stamper: Stamper;
  private readonly probe: Probe;
  /** `shown` are the drifts around the focus, and `probed` those around the points that `read` measures. */
  private readonly drifts: Record<'shown' | 'probed', Drifts>;
  private readonly driftKernels = new Deferred(
    () => compileDrifts(this.gpu),
    () => false,
  );
  private time = 0;

  private constructor(
    private readonly gpu: Gpu,
    parts: Awaited<ReturnType<typeof compileParts>>,
  ) {
    const { traces, bumps, crumbs } = parts;
    const pressedStoreys = gpu.buffer(
      'LyingSnow.storeys',
      Float32Array.BYTES_PER_ELEMENT * PATCHES_PER_TILE * TRACK_TILES,
    );
    this.maps = new HeightMaps(gpu, MAP_SIDE);
    const surveyor = new Surveyor(gpu, this.maps);
    this.traces = traces;
    this.textures = { bumps, crumbs };
    this.exposure = new Exposure(gpu, surveyor, parts.exposure);
    this.blanket = new Blanket(gpu, surveyor, parts, BLANKET);
    this.trackMaps = new TrackMaps(gpu, parts.trackMaps, traces, pressedStoreys);
    this.roofs = new Roofs(gpu, parts.roofs, this.maps);
    const driftsOf = (): Drifts => new Drifts(gpu, surveyor, { cellSize: DRIFT_CELL, bareHoldsSnow: false });
    this.drifts = { shown: driftsOf(), probed: driftsOf() };
    this.stamper = new Stamper(gpu, this.maps, traces, { pressedStoreys, ...this.drifts.shown.bindings });
    const probeExposure = new Exposure(gpu, surveyor, parts.exposure, [CASCADE_CELLS[0]]);
    this.probe = new Probe(gpu, parts.probe, this.maps, probeExposure, {
      ...traces.bindings,
      ...this.drifts.probed.bindings,
      pressedStoreys,
    });
  }

  static async create(gpu: Gpu): Promise<LyingSnow> {
    const parts = await compileParts(gpu);
    return gpu.checked(() => new LyingSnow(gpu, parts), ['The lying snow', 'Free some of it.']);
  }

  /** In metres, on what faces the open sky. */
  get depth(): number {
    return this.snowpack.openDepth;
  }

  get snowiness(): Snowiness {
    return { depth: this.depth, drifted: this.snowpack.gales.tallest };
  }

  /** In metres. No snow is deeper. */
  get deepest(): number {
    return this.depth + this.snowpack.gales.tallest;
  }

  /** In metres. It grows as prints fill and as the snow deepens: see `LASTING_DEPTH` in stamps.ts. */
  get burial(): number {
    return this.traces.refilled + this.depth;
  }

  /** Notes that a mesh that stands still has come to an area, or left it. */
  spoil(area: Area): void {
    this.exposure.spoil(area);
    this.blanket.spoil(area);
    this.roofs.spoil(area);
    for (const drifts of Object.values(this.drifts)) drifts.spoil(area);
  }

  /** Compiles the kernels for drifts. Call it before any wind that blows snow. */
  expectDrifts(): Promise<void> {
    return this.driftKernels.compile();
  }

  /** Lets a spell of weather fall, and fills the tracks by `refill` metres more. */
  pass(spell: Spell, refill: number): void {
    this.snowpack.add(spell);
    this.traces.fill(refill, spell);
  }

  press(press: Press): void {
    this.traces.press({ ...press, depth: Math.min(press.depth, this.deepest), roundness: 0 });
  }

  /** Brings all that a host draws with up to date. A frame in which nothing has changed submits nothing. */
  advance(dt: number, scene: HostScene, stamps: Stamp[], viewer: Viewer): void {
    const { snowiness: snow, traces, trackMaps, exposure, blanket } = this;
    this.time += dt;
    const { focus } = viewer;
    const drifts = this.drifts.shown;
    if (this.deepest === 0) return;
    this.drift(drifts, scene.still, focus);
    drifts.place(focus, DRIFT_REACH);
    this.stamper.press(stamps, scene.pressers, scene.still, { snow, focus, time: this.time });
    exposure.follow(scene.still, scene.bounds, viewer);
    trackMaps.follow(focus);
    const isReshaped = blanket.follow(scene, viewer, snow, exposure.version + drifts.version);
    if (!isReshaped && !traces.isBusy && !trackMaps.isStale) return;
    this.gpu.submit((encoder) => {
      const frame = new Frame(encoder, dt, this.time);
      traces.advance(frame, this.stamper.bindings);
      const haveTracksChanged = trackMaps.isStale;
      trackMaps.bake(frame);
      if (isReshaped || haveTracksChanged)
        blanket.raise(frame, { ...exposure.bindings, ...trackMaps.bindings, ...drifts.bindings });
    });
  }

  read(points: readonly (Vec2 | Vec3)[], { wearing, still, bounds }: HostScene): Promise<GroundReading> {
    this.gpu.submit((encoder) =>
      this.traces.advance(new Frame(encoder, 0, this.time), this.stamper.bindings),
    );
    const drifts = this.drifts.probed;
    const driftAround = (focus: Vec3): void => {
      const middleOf = (metres: number): number => DISTRICT_SIDE * Math.round(metres / DISTRICT_SIDE);
      this.drift(drifts, still, [middleOf(focus[0]), bounds.minY, middleOf(focus[2])]);
      drifts.place(focus, DRIFT_REACH);
    };
    return this.probe.read(points, { surfaces: wearing, sheltering: still, depth: this.depth, driftAround });
  }

  private drift(drifts: Drifts, surfaces: Surfaces, middle: Vec3): void {
    const kernels = this.driftKernels.value;
    if (kernels) drifts.follow(kernels, surfaces, this.snowpack.gales, middle);
  }
}
