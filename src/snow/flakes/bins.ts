import nearLayout from 'wgsl-struct:flakes/bins/Near';
import nearFlakeLayout from 'wgsl-struct:flakes/bins/NearFlake';
import speckLayout from 'wgsl-struct:flakes/bins/Speck';
import batchLayout from 'wgsl-struct:lib/batches/BatchDraw';
import type { Switches } from '../../core/gpu/compile.ts';
import type { ComputePass } from '../../core/gpu/compute-pass.ts';
import type { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { blamePicture, type Holding, hold } from '../../core/gpu/holdings.ts';
import { allocateList, allocateMarks, LIST_HEADER_BYTES, Lister } from '../../core/gpu/lists.ts';
import { type Bindings, Kernel } from '../../core/gpu/pipeline.ts';
import { INDICES_PER_QUAD, LARGEST_BATCH, quadIndices } from '../../core/gpu/quads.ts';
import { wordOffset } from '../../core/gpu/structs.ts';
import { tuningOf } from '../../core/gpu/tuning.ts';
import { clamp } from '../../core/math.ts';
import type { Settings } from '../../core/settings.ts';
import type { Medium } from './medium.ts';
import { runOverAll, runOverSlices } from './slices.ts';
import { CHUNK_CAPACITY, type Chunk, chunkBindings, type FlakeStore } from './store.ts';

const WORD = Uint32Array.BYTES_PER_ELEMENT;
/** Each glass side's list has room for one billboard per this many pixels. Flakes that do not fit are splatted. */
const PIXELS_PER_BILLBOARD = 32;
/** The list's least capacity, however small the picture. Natural flakes may need only half of it. */
const LEAST_BILLBOARDS = 2 ** 17;
/** Room for this fraction of natural flakes: a storm of 30 m/s makes a quarter of them billboards at 1280 × 720. */
const BILLBOARD_SHARE = 0.28;
/** Must equal the vector `CLASS_REACHES` in wgsl/flakes/classes.wgsl. */
const CLASS_REACHES = [2.5, 3.7, 5.5, 8.2];
/** The reach in pixels from which a lit flake is a billboard. It is low, since a splat shows no shape or streak. */
const LIT_HAND_OVER = 1.5;
/** The sort kernel gets one invocation per this many flakes: most are specks or culled, and are not listed. */
const FLAKES_PER_SORTER = 4;

/** The usual kinds of depth buffer get specialised, shorter kernels. See wgsl/world/host_depth.wgsl. */
const DEPTH_SWITCHES = {
  single: { ONLY_SINGLE_DEPTH: true },
  multisampled: { ONLY_MULTISAMPLED_DEPTH: true },
  any: {},
};

export type DepthKind = keyof typeof DEPTH_SWITCHES;

export interface BinPrograms {
  /** Absent for flakes that are not lit. */
  illuminate: Kernel | undefined;
  /** Without a host, these are all the same. */
  bin: Record<DepthKind, Kernel>;
  lister: Lister;
  sort: Kernel;
}

function billboardCapacityOf({ size: [width, height], count, options: { flakes } }: Settings): number {
  const isNatural = flakes.volume === 'auto' && flakes.diameter === 'auto';
  const natural = clamp(Math.ceil(BILLBOARD_SHARE * count), LEAST_BILLBOARDS / 2, LEAST_BILLBOARDS);
  const least = isNatural ? natural : LEAST_BILLBOARDS;
  const forPicture = Math.ceil((width * height) / PIXELS_PER_BILLBOARD);
  return clamp(count, 1, Math.max(forPicture, least));
}

/** The buffers between binning and drawing. */
export class FlakeBins {
  /** For the kernels that bin and sort. */
  private readonly switches: Record<'CLASSES' | 'HAND_OVER_REACH', number>;
  private readonly splats: Holding<GPUBuffer>;
  private readonly near: Holding<GPUBuffer>;
  /** All chunks reuse these, one after another. */
  private readonly lists: Holding<Record<'marks' | 'listed', GPUBuffer>>;
  private readonly indices: GPUBuffer;

  constructor(
    private readonly gpu: Gpu,
    store: FlakeStore,
    isLit: boolean,
  ) {
    const { HAS_LENS } = gpu.switches;
    const sides = HAS_LENS ? 2 : 1;
    const HAND_OVER_REACH = isLit ? LIT_HAND_OVER : tuningOf(gpu).unlitHandOver;
    const discClasses = 1 + CLASS_REACHES.filter((reach) => reach < HAND_OVER_REACH).length;
    const CLASSES = sides + discClasses;
    const wordsPerSplat = isLit ? 2 : 1;
    this.switches = { CLASSES, HAND_OVER_REACH };
    const { STORAGE, INDIRECT, INDEX } = GPUBufferUsage;
    const nearHeader = WORD * wordOffset(nearLayout, 'flakes');
    this.lists = hold(gpu, {
      shape: ({ count }) => [Math.min(count, CHUNK_CAPACITY)],
      allocate: ([count]) => ({
        marks: allocateMarks(gpu, 'FlakeBins.marks', count, CLASSES),
        listed: allocateList(gpu, 'FlakeBins.listed', count, STORAGE | INDEX),
      }),
      blame: store.blame,
    });
    this.splats = hold(gpu, {
      shape: ({ size: [width, height] }) => [width * height],
      allocate: ([pixels]) =>
        gpu.buffer('FlakeBins.splats', Math.max(pixels * WORD * wordsPerSplat, speckLayout.size)),
      blame: blamePicture,
    });
    this.near = hold(gpu, {
      shape: (settings) => [sides * billboardCapacityOf(settings)],
      allocate: ([capacity]) =>
        gpu.buffer('FlakeBins.near', nearHeader + capacity * nearFlakeLayout.size, STORAGE | INDIRECT),
      blame: blamePicture,
    });
    this.indices = gpu.bufferOf('FlakeBins.indices', quadIndices(LARGEST_BATCH), INDEX);
  }

  get bindings(): Bindings {
    // Sparse flakes splat nothing, and are so few that their specks fit in that buffer.
    return {
      // One buffer serves under three names. Sparse flakes splat nothing, and are so few that their specks fit
      // in it.
      ...this.lists.parts,
      splats: this.splats.parts,
      litSplats: this.splats.parts,
      specks: this.splats.parts,
      near: this.near.parts,
    };
  }

  async compile({ shaders }: Medium, variant: Switches): Promise<BinPrograms> {
    const { gpu } = this;
    const switches = { ...variant, ...this.switches, SPARES_MAXIMA: tuningOf(gpu).sparesMaxima };
    const binFor = (kind: DepthKind): Promise<Kernel> =>
      Kernel.compile(gpu, shaders.bin, {
        ...switches,
        ...DEPTH_SWITCHES[gpu.switches.HAS_HOST ? kind : 'single'],
      });
    const [illuminate, single, multisampled, any, lister, sort] = await Promise.all([
      variant.SCENIC ? Kernel.compile(gpu, shaders.illuminate, switches) : undefined,
      binFor('single'),
      binFor('multisampled'),
      binFor('any'),
      Lister.compile(gpu, { classes: switches.CLASSES }),
      Kernel.compile(gpu, shaders.sort, switches),
    ]);
    return { illuminate, bin: { single, multisampled, any }, lister, sort };
  }

  clearSplats({ encoder }: Frame): void {
    encoder.clearBuffer(this.splats.parts);
  }

  /** Zeroes the indirect draws, for a frame with no flakes, in which no kernel writes them. */
  clearDraws({ encoder }: Frame): void {
    encoder.clearBuffer(this.near.parts, 0, WORD * wordOffset(nearLayout, 'earlier'));
  }

  /** Caches the light of a number of a chunk's slices. Call after the chunk has moved. */
  light(
    pass: ComputePass,
    { illuminate }: BinPrograms,
    chunk: Chunk,
    surroundings: Bindings,
    slices: number,
  ): void {
    const bindings = { ...surroundings, ...chunkBindings(chunk) };
    if (illuminate) runOverSlices(this.gpu, pass, illuminate, bindings, chunk, slices);
  }

  /** Splats a chunk's small flakes, and lists the rest. Call after `light`. */
  fill(
    pass: ComputePass,
    programs: BinPrograms,
    chunk: Chunk,
    surroundings: Bindings,
    depth: DepthKind,
  ): void {
    const { gpu } = this;
    const { bin, lister, sort } = programs;
    const { marks, listed } = this.lists.parts;
    const bindings = { ...surroundings, ...chunkBindings(chunk) };
    runOverAll(gpu, pass, bin[depth], bindings, chunk);
    lister.run(pass, marks, listed);
    sort.run(
      pass,
      bindings,
      Math.min(chunk.count / FLAKES_PER_SORTER, tuningOf(gpu).mostInvocationsOverList),
    );
  }

  drawSpecks(pass: GPURenderPassEncoder): void {
    pass.setIndexBuffer(this.lists.parts.listed, 'uint32', LIST_HEADER_BYTES);
    pass.drawIndexedIndirect(this.near.parts, WORD * wordOffset(nearLayout, 'speckDraw'));
  }

  /** Draws the billboards on one glass side. */
  drawNear(pass: GPURenderPassEncoder, side: number): void {
    pass.setIndexBuffer(this.indices, 'uint32');
    pass.drawIndexedIndirect(this.near.parts, side * batchLayout.size);
  }

  /** Draws any number of quads, in batches as long as the index buffer. */
  drawQuads(pass: GPURenderPassEncoder, count: number): void {
    pass.setIndexBuffer(this.indices, 'uint32');
    for (let first = 0; first < count; first += LARGEST_BATCH) {
      pass.drawIndexed(INDICES_PER_QUAD * Math.min(count - first, LARGEST_BATCH), 1, 0, 4 * first);
    }
  }
}
