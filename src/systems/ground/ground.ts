import probeShader from 'wgsl:ground/probe';
import type { View } from '../../core/camera/view.ts';
import type { Heightmap } from '../../core/files/heightmap.ts';
import type { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import type { OpaquePass } from '../../core/gpu/opaque.ts';
import { type Bindings, Kernel } from '../../core/gpu/pipeline.ts';
import type { Vec2, Vec3 } from '../../core/math.ts';
import type { Settings } from '../../core/settings.ts';
import type { Stroke } from '../../core/terrain.ts';
import { Clipmap, type ClipmapKernels, compileClipmap } from './clipmap.ts';
import { type Air, Floor } from './floor.ts';
import { TerrainMesh } from './mesh.ts';
import { type GroundReading, probeGround } from './probe.ts';
import { Relief } from './relief.ts';
import { Traces } from './traces.ts';

/** Traces are baked again each time that they have filled by this many metres. */
const VISIBLE_REFILL = 0.002;

interface Parts {
  relief: Relief;
  traces: Traces;
  floor: Floor;
  mesh: TerrainMesh;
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

  static async create(gpu: Gpu, view: View): Promise<Ground> {
    const relief = new Relief(gpu);
    const [traces, floor, mesh, bakers, probe] = await Promise.all([
      Traces.create(gpu),
      Floor.create(gpu, relief),
      TerrainMesh.create(gpu),
      compileClipmap(gpu),
      Kernel.compile(gpu, probeShader),
    ]);
    return new Ground(gpu, view, { relief, traces, floor, mesh, bakers, probe });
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

  press(stroke: Stroke): void {
    this.parts.traces.press({ ...stroke, depth: Math.min(stroke.depth, this.terrain.snowDepth) });
  }

  advance(frame: Frame, air: Air): void {
    this.parts.traces.advance(frame, this.refillSpeed);
    this.parts.floor.follow(frame, air);
  }

  /** Brings what `draw` shows up to date. */
  bake(frame: Frame, toSun: Vec3): void {
    const { clipmap, baked } = this;
    const { relief, traces } = this.parts;
    if (baked.reliefVersion !== relief.version) clipmap?.spoilAll();
    baked.reliefVersion = relief.version;
    if (traces.refilled - baked.refilled >= VISIBLE_REFILL) {
      for (const area of traces.areasAlive(baked.refilled)) clipmap?.spoil(area);
      baked.refilled = traces.refilled;
    }
    clipmap?.bake(frame, this.sources, this.view.eye, this.altitude, toSun);
  }

  draw(opaque: OpaquePass, lighting: Bindings): void {
    const { relief, mesh } = this.parts;
    const lookout = { eye: this.view.eye, altitude: this.altitude, planes: this.view.sidePlanes() };
    mesh.draw(opaque, relief, lookout, { ...lighting, ...relief.bindings, ...this.clipmap?.bindings });
  }

  read(points: readonly Vec2[]): Promise<GroundReading> {
    return probeGround(this.gpu, this.parts.probe, this.sources, points);
  }
}
