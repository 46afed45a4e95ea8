import nearLayout from 'wgsl-struct:flakes/bins/Near';
import nearFlakeLayout from 'wgsl-struct:flakes/bins/NearFlake';
import batchLayout from 'wgsl-struct:lib/batches/BatchDraw';
import type { Switches } from '../../core/gpu/compile.ts';
import type { ComputePass } from '../../core/gpu/compute-pass.ts';
import type { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { blamePicture, type Holding, hold } from '../../core/gpu/holdings.ts';
import { allocateList, allocateMarks, Lister } from '../../core/gpu/lists.ts';
import { type Bindings, Kernel } from '../../core/gpu/pipeline.ts';
import { INDICES_PER_QUAD, LARGEST_BATCH, quadIndices } from '../../core/gpu/quads.ts';
import type { Shader } from '../../core/gpu/reflection.ts';
import { wordOffset } from '../../core/gpu/structs.ts';
import { tuningOf } from '../../core/gpu/tuning.ts';
import { clamp } from '../../core/math.ts';
import type { Settings } from '../../core/settings.ts';
import { CHUNK_CAPACITY, type FlakeStore } from './store.ts';

const WORD = Uint32Array.BYTES_PER_ELEMENT;
/** A layer has room for a billboard for every so many pixels, and for at least so many. Any more are splatted. */
const PIXELS_PER_BILLBOARD = 32;
const LEAST_BILLBOARDS = 2 ** 17;
/** Of discs: see wgsl/flakes/classes.wgsl. */
const CLASS_WIDTH = 1.5;
const MOST_SIZES = 4;
/** In pixels of reach. A shape or a streak needs a billboard early. */
const SCENIC_HAND_OVER = 1.5;
/** Most flakes are specks or out of sight, and are not listed. */
const FLAKES_PER_SORTER = 4;

export interface SortPrograms {
  lister: Lister;
  sort: Kernel;
}

function billboardsFor({ size: [width, height], count }: Settings): number {
  return clamp(count, 1, Math.max(Math.ceil((width * height) / PIXELS_PER_BILLBOARD), LEAST_BILLBOARDS));
}

/** The buffers between binning and drawing. */
export class FlakeBins {
  /** For the kernels that bin and sort. */
  readonly switches: Record<'CLASSES' | 'HAND_OVER_REACH', number>;
  private readonly splats: Holding<Record<string, GPUBuffer>>;
  private readonly near: Holding<GPUBuffer>;
  /** Chunks take turns with these. */
  private readonly lists: Holding<Record<'marks' | 'listed', GPUBuffer>>;
  private readonly indices: GPUBuffer;

  constructor(
    private readonly gpu: Gpu,
    store: FlakeStore,
    scenic: boolean,
  ) {
    const { HAS_LENS, HAS_LIGHTS, HAS_TERRAIN } = gpu.switches;
    const layers = HAS_LENS ? 2 : 1;
    const HAND_OVER_REACH = scenic ? SCENIC_HAND_OVER : tuningOf(gpu).plainHandOver;
    const CLASSES = layers + Math.min(Math.ceil(HAND_OVER_REACH / CLASS_WIDTH), MOST_SIZES);
    this.switches = { CLASSES, HAND_OVER_REACH };
    const { STORAGE, INDIRECT, INDEX } = GPUBufferUsage;
    const nearHeader = WORD * wordOffset(nearLayout, 'flakes');
    this.lists = hold(gpu, {
      shape: ({ count }) => [Math.min(count, CHUNK_CAPACITY)],
      allocate: ([count]) => ({
        marks: allocateMarks(gpu, 'FlakeBins.marks', count, CLASSES),
        listed: allocateList(gpu, 'FlakeBins.listed', count),
      }),
      blame: store.blame,
    });
    this.splats = hold(gpu, {
      shape: ({ size: [width, height] }) => [width * height],
      allocate: ([pixels]) => ({
        splats: gpu.buffer('FlakeBins.splats', pixels * WORD),
        ...(HAS_LIGHTS || HAS_TERRAIN
          ? { splatLights: gpu.buffer('FlakeBins.splatLights', pixels * WORD) }
          : {}),
      }),
      blame: blamePicture,
    });
    this.near = hold(gpu, {
      shape: (settings) => [layers * billboardsFor(settings)],
      allocate: ([room]) =>
        gpu.buffer('FlakeBins.near', nearHeader + room * nearFlakeLayout.size, STORAGE | INDIRECT),
      blame: blamePicture,
    });
    this.indices = gpu.bufferOf('FlakeBins.indices', quadIndices(LARGEST_BATCH), INDEX);
  }

  get bindings(): Bindings {
    return { ...this.lists.parts, ...this.splats.parts, near: this.near.parts };
  }

  async compile(sortShader: Shader, variant: Switches): Promise<SortPrograms> {
    const [lister, sort] = await Promise.all([
      Lister.compile(this.gpu, { classes: this.switches.CLASSES }),
      Kernel.compile(this.gpu, sortShader, { ...variant, ...this.switches }),
    ]);
    return { lister, sort };
  }

  clear({ encoder }: Frame): void {
    for (const buffer of Object.values(this.splats.parts)) encoder.clearBuffer(buffer);
  }

  /** Call after each chunk is binned, with its bindings and its count. */
  sort(pass: ComputePass, { lister, sort }: SortPrograms, bindings: Bindings, count: number): void {
    const { marks, listed } = this.lists.parts;
    lister.run(pass, marks, listed);
    sort.run(pass, bindings, Math.min(count / FLAKES_PER_SORTER, tuningOf(this.gpu).mostInvocationsOverList));
  }

  drawNear(pass: GPURenderPassEncoder, layer: number): void {
    pass.setIndexBuffer(this.indices, 'uint32');
    pass.drawIndexedIndirect(this.near.parts, layer * batchLayout.size);
  }

  /** Draws any number of quads, in batches as long as the index buffer. */
  drawQuads(pass: GPURenderPassEncoder, count: number): void {
    pass.setIndexBuffer(this.indices, 'uint32');
    for (let first = 0; first < count; first += LARGEST_BATCH) {
      pass.drawIndexed(INDICES_PER_QUAD * Math.min(count - first, LARGEST_BATCH), 1, 0, 4 * first);
    }
  }
}
