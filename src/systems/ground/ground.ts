import probeShader from 'wgsl:ground/probe';
import type { View } from '../../core/camera/view.ts';
import type { Heightmap } from '../../core/files/heightmap.ts';
import type { GreyImage } from '../../core/files/image.ts';
import type { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import type { OpaquePass } from '../../core/gpu/opaque.ts';
import { type Bindings, Kernel } from '../../core/gpu/pipeline.ts';
import type { Vec2, Vec3 } from '../../core/math.ts';
import type { GroundReading } from '../../core/readings.ts';
import type { Company, Settings } from '../../core/settings.ts';
import type { Stroke } from '../../core/terrain.ts';
import { Clipmap, type ClipmapKernels, compileClipmap } from './clipmap.ts';
import { Finish } from './finish.ts';
import { type Air, Floor } from './floor.ts';
import { TerrainMesh } from './mesh.ts';
import { Gauge, probeGround } from './probe.ts';
import { Relief } from './relief.ts';
import { Traces } from './traces.ts';

/** Traces are baked again each time that they have filled by this many metres. */
const VISIBLE_REFILL = 0.002;

interface Parts {
  relief: Relief;
  traces: Traces;
  floor: Floor;
  mesh: TerrainMesh;
  finish: Finish;
  bakers: ClipmapKernels;
  probe: Kernel;
}

/** The land, the snow on it and the traces in that. */
export class Ground {
  private clipmap: Clipmap | undefined;
  private refillSpeed = 0;
  /** What the clipmap shows. */
  private baked = { reliefVersion: 0, refilled: 0 };

  private constructor(
    private readonly gpu: Gpu,
    private readonly view: View,
    private readonly parts: Parts,
  ) {
    parts.traces.onChange = (area) => this.clipmap?.spoil(area);
  }

  /** `traceTiles` is the memory for traces, in tiles of 4 KiB. */
  static async create(gpu: Gpu, view: View, company: Company, traceTiles: number): Promise<Ground> {
    const relief = new Relief(gpu);
    const [traces, floor, mesh, finish, bakers, probe] = await Promise.all([
      Traces.create(gpu, traceTiles),
      Floor.create(gpu, relief),
      TerrainMesh.create(gpu, company),
      Finish.create(gpu),
      compileClipmap(gpu, company),
      Kernel.compile(gpu, probeShader),
    ]);
    return new Ground(gpu, view, { relief, traces, floor, mesh, finish, bakers, probe });
  }

  /** The snow's look and the terrain's shadows, for things that stand on it. */
  get shading(): Bindings {
    return { ...this.parts.finish.bindings, ...this.clipmap?.bindings };
  }

  get terrain(): Relief {
    return this.parts.relief;
  }

  /** What flakes land on. */
  get floor(): Bindings {
    return this.parts.floor.bindings;
  }

  private get sources(): Bindings {
    return { ...this.parts.relief.bindings, ...this.parts.traces.bindings };
  }

  private get altitude(): number {
    const [x, y, z] = this.view.eye;
    return Math.max(y - this.terrain.surfaceAt(x, z), 0);
  }

  configure(settings: Settings): void {
    const { patchCells, clipmapSide } = settings.detail;
    this.refillSpeed = settings.options.ground.refill;
    this.parts.relief.configure(settings);
    this.parts.finish.configure(settings);
    this.parts.mesh.configure(patchCells);
    if (this.clipmap?.side === clipmapSide) return;
    this.clipmap?.release();
    this.clipmap = new Clipmap(this.gpu, this.parts.bakers, clipmapSide);
  }

  /** Replaces the land, with untouched snow on it. */
  useHeightmap(map: Heightmap): void {
    this.parts.relief.useHeightmap(map);
    this.parts.traces.clear();
  }

  useBrush(image: GreyImage): void {
    this.parts.traces.brush.use(image);
  }

  /** Measures the snow at a few moving points without ever waiting for the GPU. */
  createGauge(points: number): Gauge {
    return new Gauge(this.gpu, this.parts.probe, points, () => this.sources);
  }

  press(stroke: Stroke): void {
    this.parts.traces.press({ ...stroke, depth: Math.min(stroke.depth, this.terrain.snowDepth) });
  }

  advance(frame: Frame, air: Air): void {
    this.parts.traces.advance(frame, this.refillSpeed);
    this.parts.floor.follow(frame, air);
  }

  /** Brings what `draw` shows up to date. */
  bake(frame: Frame, toSun: Vec3, forest: Bindings = { plants: this.gpu.blank }): void {
    const { clipmap, baked } = this;
    const { relief, traces, finish } = this.parts;
    const { eye } = this.view;
    if (!clipmap) return;
    if (baked.reliefVersion !== relief.version) clipmap.spoilAll();
    baked.reliefVersion = relief.version;
    if (traces.refilled - baked.refilled >= VISIBLE_REFILL) {
      for (const area of traces.areasAlive(eye[0], eye[2], clipmap.traceReach, baked.refilled))
        clipmap.spoil(area);
      baked.refilled = traces.refilled;
    }
    finish.follow(eye);
    clipmap.bake(frame, { ...this.sources, ...forest }, eye, this.altitude, toSun);
  }

  draw(opaque: OpaquePass, lighting: Bindings): void {
    const { relief, mesh } = this.parts;
    const { blank } = this.gpu;
    const lookout = { eye: this.view.eye, altitude: this.altitude, planes: this.view.sidePlanes() };
    mesh.draw(opaque, relief, lookout, {
      ball: blank,
      car: blank,
      ...lighting,
      ...relief.bindings,
      ...this.shading,
    });
  }

  read(points: readonly Vec2[]): Promise<GroundReading> {
    return probeGround(this.gpu, this.parts.probe, this.sources, points);
  }
}
