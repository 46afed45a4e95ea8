import pressShader from 'wgsl:ground/press';
import probeShader from 'wgsl:ground/probe';
import type { View } from '../../core/camera/view.ts';
import type { Files, GreyImage, Heightmap } from '../../core/files/forms.ts';
import { Backup } from '../../core/gpu/backup.ts';
import { backlogOf, type Deferred } from '../../core/gpu/deferred.ts';
import type { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { blamePicture, type Holding, hold } from '../../core/gpu/holdings.ts';
import type { OpaquePass } from '../../core/gpu/opaque.ts';
import { type Bindings, compileKernels, Kernel } from '../../core/gpu/pipeline.ts';
import type { Vec2, Vec3 } from '../../core/math.ts';
import { TEXEL_METRES } from '../../core/place.ts';
import type { GroundReading } from '../../core/readings.ts';
import { SETTLED_DENSITY } from '../../core/science/snowpack.ts';
import type { Settings } from '../../core/settings.ts';
import type { Spell } from '../../core/spell.ts';
import type { Stroke } from '../../core/terrain.ts';
import { Traces, VISIBLE_REFILL } from '../../snow/tracks/traces.ts';
import type { World } from '../../snow/world.ts';
import { CLIPMAP_SHADERS, Clipmap, type ClipmapKernels } from './clipmap.ts';
import { Cover } from './cover.ts';
import { Drifts } from './drifts.ts';
import { type FlakeVolume, Floor } from './floor.ts';
import { SnowMaterial } from './material.ts';
import { TerrainMesh } from './mesh.ts';
import { TALLEST_DRIFT } from './patches.ts';
import { Gauge, probeGround } from './probe.ts';
import { Relief } from './relief.ts';
import { TerrainShade } from './shade.ts';
import { type Roof, Shelter } from './shelter.ts';

/** The flakes' floor is baked again each time that the snow has changed by this many metres. */
const FLOOR_TOLERANCE = 0.01;
/** Each rebuild of the drifts around the scenery (the banks) counts as a change of this many metres of depth. */
const BANKS_STEP = 0.1;

/** Plain shading picks levels of detail as if the eye were this many times higher, and never picks the finest. */
const PLAIN_ALTITUDE = 1.5;

interface Parts {
  relief: Relief;
  traces: Traces;
  drifts: Drifts;
  floor: Floor;
  mesh: TerrainMesh;
  material: SnowMaterial;
  bakers: ClipmapKernels;
  probe: Deferred<Kernel>;
  shade: TerrainShade;
  shelter: Shelter | undefined;
}

/** The land, the snow on it, and the traces in the snow. */
export class Ground {
  readonly backup: Backup;
  private readonly clipmap: Holding<Clipmap>;
  private readonly cover: Cover;
  private refillSpeed = 0;
  private plain = false;
  /** Metres of snowfall and melt since the start. */
  private weathered = 0;
  private banksVersion = 0;
  /** True once time has passed with no picture, until the next one. */
  private hasSkipped = false;
  /** The world, the breeze and the showers of the latest step. */
  private surroundings: Bindings = {};
  /** What the clipmap shows. */
  private baked = { reliefVersion: 0, refilled: 0 };

  private constructor(
    private readonly gpu: Gpu,
    private readonly view: View,
    private readonly parts: Parts,
  ) {
    this.cover = new Cover(gpu);
    this.backup = new Backup(gpu, [parts.drifts, parts.traces.saved]);
    this.clipmap = hold(gpu, {
      shape: ({ detail }) => [detail.clipmapSide],
      allocate: ([side]) => new Clipmap(gpu, parts.bakers, side),
      blame: blamePicture,
    });
    parts.traces.onChange = (area) => this.clipmap.parts.spoil(area);
  }

  /** `traceTiles` is the memory for traces, in tiles of 4 KiB. */
  static async create(
    gpu: Gpu,
    { view, uniforms: world }: World,
    traceTiles: number,
    files: Files,
  ): Promise<Ground> {
    const relief = new Relief(gpu);
    const [traces, drifts, floor, material, bakers, shade, shelter] = await Promise.all([
      Traces.create(gpu, traceTiles, pressShader),
      Drifts.create(gpu, relief),
      Floor.create(gpu),
      SnowMaterial.create(gpu, files),
      compileKernels(gpu, CLIPMAP_SHADERS),
      TerrainShade.create(gpu, world),
      files.scenery && Shelter.create(gpu, world),
    ]);
    const mesh = new TerrainMesh(gpu);
    const probe = backlogOf(gpu).extra(() => Kernel.compile(gpu, probeShader));
    return new Ground(gpu, view, {
      relief,
      traces,
      drifts,
      floor,
      mesh,
      material,
      bakers,
      probe,
      shade,
      shelter,
    });
  }

  /** Bindings for shading what stands on the ground: the world, the snow's material and the terrain's shadows. */
  get shading(): Bindings {
    return { ...this.sources, ...this.parts.material.bindings, ...this.clipmap.parts.bindings };
  }

  /** Whether flakes that land may deposit their mass. */
  get takesDeposits(): boolean {
    return this.parts.drifts.isRunning;
  }

  get terrain(): Relief {
    return this.parts.relief;
  }

  /** What flakes land on, and deposit their mass in. */
  get floor(): Bindings {
    return { ...this.sources, ...this.parts.floor.bindings, ...this.parts.shade.bindings };
  }

  /** All that the height of the snow depends on. */
  private get sources(): Bindings {
    const { relief, traces, drifts } = this.parts;
    return {
      ...this.surroundings,
      ...this.parts.shelter?.bindings,
      ...relief.bindings,
      ...this.cover.bindings,
      ...drifts.bindings,
      ...traces.bindings,
    };
  }

  /** About how many metres the snow's depth has changed by, summed since the start. */
  private get change(): number {
    return this.weathered + this.terrain.snowpack.settled + this.parts.drifts.change;
  }

  private get altitude(): number {
    const [x, y, z] = this.view.eye;
    return Math.max(y - this.terrain.surfaceAt(x, z), 0);
  }

  /** The least distance for choosing a level of detail, in metres. */
  private get nearest(): number {
    const { altitude } = this;
    if (!this.plain) return altitude;
    return Math.max(PLAIN_ALTITUDE * altitude, this.clipmap.parts.finestReach + TEXEL_METRES);
  }

  configure(settings: Settings): void {
    this.refillSpeed = settings.options.ground.refill;
    this.parts.relief.configure(settings);
    this.parts.material.configure(settings);
    this.plain = settings.detail.shading === 'plain';
  }

  /** Replaces the land, with untouched snow on it. */
  useHeightmap(map: Heightmap): void {
    this.parts.relief.useHeightmap(map);
    this.terrain.snowpack.reset(this.terrain.snowpack.startDepth);
    this.parts.traces.clear();
  }

  /** Takes over the snow of an earlier scene on the same land. */
  resume({ parts, weathered }: Ground): void {
    const { relief, traces, drifts } = this.parts;
    Object.assign(relief.snowpack, parts.relief.snowpack);
    this.cover.upload(relief.snowpack, [0, 0]);
    this.weathered = weathered;
    traces.resume(parts.traces);
    drifts.resume(parts.drifts);
  }

  /** Call while particles may be becoming snow. */
  expectHeaps(): void {
    this.parts.drifts.expectHeaps();
  }

  useBrush(image: GreyImage): void {
    this.parts.traces.brush.use(image);
  }

  /** Measures the snow at a few moving points without ever waiting for the GPU. */
  createGauge(points: number): Gauge {
    return new Gauge(this.gpu, this.parts.probe, points, () => this.sources);
  }

  /** Presses a stroke into the snow, no deeper than the snow can be anywhere. */
  press(stroke: Stroke): void {
    const { deepest, gales } = this.terrain.snowpack;
    const heaped = this.parts.drifts.change > 0 ? TALLEST_DRIFT : 0;
    this.parts.traces.press({ ...stroke, depth: Math.min(stroke.depth, deepest + heaped + gales.tallest) });
  }

  /** Call before `advance`, with the same spell, if there is scenery. The snow comes from `upwind`. */
  shelterUnder(roof: Roof, upwind: Vec3, spell: Spell, surroundings: Bindings): void {
    const { shelter, relief } = this.parts;
    shelter?.advance(roof, upwind, relief.snowpack, spell, {
      ...surroundings,
      ...relief.bindings,
      ...this.view.bindings,
    });
  }

  /** `surroundings` are the world, the breeze and the showers. */
  advance(frame: Frame, volume: FlakeVolume, spell: Spell, surroundings: Bindings, roof?: Roof): void {
    const { relief, traces, drifts, floor } = this.parts;
    const { snowpack } = relief;
    // Drifts outlast the snowpack, so melt counts while there may be any.
    const melting = snowpack.deepest > 0 || drifts.change > 0 || snowpack.gales.tallest > 0;
    this.weathered += spell.depth + (melting ? spell.melt / SETTLED_DENSITY : 0);
    snowpack.add(spell);
    if (frame.dt > 0 && !frame.picture) this.hasSkipped = true;
    const banks = roof?.driftsOf(snowpack.gales);
    if (banks && banks.version !== this.banksVersion) this.weathered += BANKS_STEP;
    this.banksVersion = banks?.version ?? 0;
    this.surroundings = { ...surroundings, ...(banks && { driftMap: banks.texture }) };
    const { sources } = this;
    drifts.follow(frame, this.view.eye, sources);
    this.cover.upload(snowpack, drifts.firstCell, banks?.map);
    drifts.advance(frame, spell, sources);
    traces.fill(this.refillSpeed * frame.dt, spell);
    traces.advance(frame, sources);
    this.backup.record(frame);
    const snowVersion = Math.floor(this.change / FLOOR_TOLERANCE);
    floor.follow(frame, volume, sources, { land: relief.version, snow: snowVersion });
  }

  /** Brings what `draw` shows up to date. */
  bake(frame: Frame, toSun: Vec3): void {
    const { baked } = this;
    const clipmap = this.clipmap.parts;
    const { relief, traces, material } = this.parts;
    const { eye } = this.view;
    if (baked.reliefVersion !== relief.version) clipmap.spoilAll();
    baked.reliefVersion = relief.version;
    if (traces.refilled - baked.refilled >= VISIBLE_REFILL) {
      for (const area of traces.areasAlive(eye[0], eye[2], clipmap.traceReach, baked.refilled))
        clipmap.spoil(area);
      baked.refilled = traces.refilled;
    }
    const lift = relief.snowpack.openDepth;
    // An animation spreads the baking out, a level a frame. A still picture, or the first after unseen steps, cannot.
    const isAnimating = frame.dt > 0 && !this.hasSkipped;
    clipmap.age(this.change, isAnimating ? 1 : Infinity);
    this.hasSkipped = false;
    material.follow(this.view, relief.depthAt(eye[0], eye[2]));
    clipmap.bake(frame, this.sources, { eye, altitude: this.altitude, nearest: this.nearest, toSun, lift });
    this.parts.shade.bake(frame, eye, { ...this.shading, ...this.view.bindings });
  }

  draw(opaque: OpaquePass): void {
    const { relief, mesh, material } = this.parts;
    const viewpoint = { eye: this.view.eye, nearest: this.nearest, planes: this.view.sidePlanes() };
    mesh.draw(opaque, relief, viewpoint, material.rippleRange, this.shading);
  }

  read(points: readonly Vec2[]): Promise<GroundReading> {
    return probeGround(this.gpu, this.parts.probe.required, this.sources, points);
  }
}
