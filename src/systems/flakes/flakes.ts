import lookLayout from 'wgsl-struct:flakes/sighting/Look';
import type { View } from '../../core/camera/view.ts';
import type { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import type { Bindings } from '../../core/gpu/pipeline.ts';
import { type StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import { clamp } from '../../core/math.ts';
import type { Options } from '../../core/options/schema.ts';
import type { Settings } from '../../core/settings.ts';
import { FlakeBins } from './bins.ts';
import { BEHIND, type DrawPath, FlakeLayer, FRONT } from './layer.ts';
import { type FlakeReading, FlakeSimulation } from './simulation.ts';
import { FlakeVolume } from './volume.ts';

/** The rows of the crystal atlas that each habit draws from: the first, and how many. */
const SHAPE_ROWS: Record<Options['flakes']['habit'], [number, number]> = {
  plates: [0, 1],
  dendrite: [1, 1],
  aggregate: [1, 2],
  graupel: [3, 1],
};

/** Real air holds far more flakes than are simulated. At this count, natural ones are drawn this much larger. */
const USUAL_COUNT = 500_000;
const USUAL_MAGNIFICATION = 1.7;

export interface FlakesSetup {
  view: View;
  /** The format of the finished picture. */
  format: GPUTextureFormat;
  /** Given for lit, shaped flakes among ground and glass: the format of the scene's light, and the crystal atlas. */
  scenery?: { format: GPUTextureFormat; crystals: GPUTexture };
}

/** Stand-ins for the resources that only scenic flakes read. */
function blankScenery(gpu: Gpu): Bindings {
  const buffer = gpu.buffer('Flakes.blank', 256, GPUBufferUsage.UNIFORM | GPUBufferUsage.STORAGE);
  const texture = gpu.texture('Flakes.blank', {
    size: [1, 1],
    format: 'r8unorm',
    usage: GPUTextureUsage.TEXTURE_BINDING,
  });
  return {
    light: buffer,
    ball: buffer,
    floorWindow: buffer,
    floorHeights: buffer,
    sceneDepth: texture,
    crystals: texture,
  };
}

/** The falling snow: where it is, how it moves and how it is drawn. */
export class Flakes {
  readonly volume: FlakeVolume;
  private readonly bins: FlakeBins;
  private readonly look: StructBuffer;
  private readonly front: FlakeLayer;
  private readonly behind: FlakeLayer | undefined;
  private readonly constant: Bindings;
  private path: DrawPath = 'hybrid';
  /** What the latest step was bound with, which its drawing uses too. */
  private bindings: Bindings = {};

  private constructor(
    gpu: Gpu,
    private readonly simulation: FlakeSimulation,
    { view, format, scenery }: FlakesSetup,
  ) {
    this.volume = new FlakeVolume(gpu, view);
    this.bins = new FlakeBins(gpu, scenery ? 2 : 1);
    this.look = uniforms(gpu, lookLayout);
    this.front = new FlakeLayer(gpu, this.bins, { layer: FRONT, format, scenic: Boolean(scenery) });
    this.behind =
      scenery && new FlakeLayer(gpu, this.bins, { layer: BEHIND, format: scenery.format, scenic: true });
    this.constant = {
      ...(scenery ? { crystals: scenery.crystals } : blankScenery(gpu)),
      ...view.bindings,
      ...this.volume.bindings,
      ...simulation.bindings,
      look: this.look.buffer,
      linear: gpu.linearSampler(),
    };
  }

  static async create(gpu: Gpu, setup: FlakesSetup): Promise<Flakes> {
    return new Flakes(gpu, await FlakeSimulation.create(gpu, Boolean(setup.scenery)), setup);
  }

  get count(): number {
    return this.simulation.store.count;
  }

  /** The part of a change that takes time or can fail. `configure` completes it. */
  async prepare(count: number, path: DrawPath): Promise<void> {
    await Promise.all([this.front.prepare(path), this.behind?.prepare(path)]);
    await this.simulation.store.resize(count);
  }

  configure(settings: Settings): void {
    const { volume, habit, diameter, draw } = settings.options.flakes;
    this.path = draw;
    this.simulation.configure(settings);
    this.bins.resize(settings.size);
    if (this.volume.configure(volume)) this.simulation.store.unseed();

    const [firstShapeRow, shapeRows] = SHAPE_ROWS[habit];
    const sparseness = clamp((USUAL_COUNT / this.count) ** 0.25, 0.4, 1.9);
    const magnification = this.behind && diameter === 'auto' ? USUAL_MAGNIFICATION * sparseness : 1;
    this.look.write({ firstShapeRow, shapeRows, magnification });
  }

  /** Moves the flakes through their surroundings, and if the frame draws, readies them for that. */
  advance(frame: Frame, surroundings: Bindings): void {
    const bins = frame.picture !== undefined && this.path === 'hybrid';
    if (bins) this.bins.clear(frame);
    this.bindings = { ...this.constant, ...this.bins.bindings, ...surroundings };
    this.simulation.advance(frame, this.bindings, bins);
  }

  /** Draws the flakes beyond the glass into the scene's light. */
  drawBehind(pass: GPURenderPassEncoder): void {
    this.behind?.draw(pass, this.path, this.bindings, this.simulation.store.chunks);
  }

  /** Draws all other flakes onto the picture. */
  drawInFront(pass: GPURenderPassEncoder): void {
    this.front.draw(pass, this.path, this.bindings, this.simulation.store.chunks);
  }

  read(): Promise<FlakeReading> {
    return this.simulation.read(this.volume.origin);
  }
}
