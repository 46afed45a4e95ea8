import shader from 'wgsl:meshes/depth';
import { backlogOf, type Deferred } from '../../core/gpu/deferred.ts';
import type { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { RenderPipeline } from '../../core/gpu/pipeline.ts';
import { length, subtract } from '../../core/math.ts';
import type { Cast, Shape } from '../../core/world.ts';
import { clipFromMesh, type Projection, type Sphere, visibilityIn } from './projection.ts';

const FORMAT = 'depth16unorm';
/** Copies of meshes in all the maps of one frame. */
const MOST_INSTANCES = 16_384;
const MATRIX_WORDS = 16;
/** Radii of bounding spheres are rounded up to a multiple of this many metres. */
const RADIUS_STEP = 0.5;

/** One depth map, which is a layer of a texture array. */
export class DepthMap {
  /** All that its content depended on when it was last drawn, as JSON. */
  drawnFrom: string | undefined;
  /** True if nothing was in view. Its texels are then stale, and must not be read. */
  empty = true;
  readonly target: GPUTextureView;
  readonly side: number;

  constructor(texture: GPUTexture, layer: number) {
    this.target = texture.createView({ dimension: '2d', baseArrayLayer: layer, arrayLayerCount: 1 });
    this.side = texture.width;
  }
}

export interface DepthMapArray {
  texture: GPUTexture;
  maps: DepthMap[];
}

export function allocateDepthMaps(gpu: Gpu, label: string, side: number, count: number): DepthMapArray {
  const texture = gpu.texture(label, { size: [side, side, count], format: FORMAT });
  return { texture, maps: Array.from({ length: count }, (_, layer) => new DepthMap(texture, layer)) };
}

/** The radius of a shape's bounding sphere, as a placement scales it. */
export const radiusOf = ({ radius }: Shape, { axes }: Cast['placements'][number]): number =>
  radius * length(axes[1]);

/**
 * A bounding sphere of all the copies, centred on the first. Its radius is rounded up, so a map of it keeps
 * its texel size.
 */
export function sphereAround(casts: Cast[]): Sphere {
  const center = casts.flatMap(({ placements }) => placements)[0]?.position ?? [0, 0, 0];
  const reaches = casts.flatMap(({ shape, placements }) =>
    placements.map((placement) => length(subtract(placement.position, center)) + radiusOf(shape, placement)),
  );
  return { center, radius: Math.ceil(Math.max(RADIUS_STEP, ...reaches) / RADIUS_STEP) * RADIUS_STEP };
}

interface Batch {
  viewport: Projection['viewport'];
  shape: Shape;
  first: number;
  count: number;
}

/** Draws meshes into depth maps. */
export class DepthRenderer {
  private readonly matrices = new Float32Array(MOST_INSTANCES * MATRIX_WORDS);
  private readonly buffer: GPUBuffer;
  private readonly albedoSampler: GPUSampler;
  /** The frame whose matrices the buffer holds, and how many there are. */
  private frame: Frame | undefined;
  private used = 0;

  private constructor(
    private readonly gpu: Gpu,
    private readonly solid: RenderPipeline,
    private readonly alphaTested: Deferred<RenderPipeline>,
  ) {
    this.buffer = gpu.buffer('DepthRenderer.matrices', this.matrices.byteLength);
    this.albedoSampler = gpu.linearSampler('repeat');
  }

  static async create(gpu: Gpu): Promise<DepthRenderer> {
    const compile = (TEXTURED: boolean): Promise<RenderPipeline> =>
      RenderPipeline.compile(gpu, shader, {
        targets: [],
        depthStencil: {
          format: FORMAT,
          depthCompare: 'less',
          depthWriteEnabled: true,
          depthBias: 2,
          depthBiasSlopeScale: 1.5,
          depthBiasClamp: 0.002,
        },
        switches: { TEXTURED },
      });
    // Only the user's models have textures with holes.
    const alphaTested = backlogOf(gpu).variant(
      ({ files }) => files.scenery !== undefined || files.vehicle !== undefined,
      () => compile(true),
    );
    return new DepthRenderer(gpu, await compile(false), alphaTested);
  }

  /**
   * A map with nothing in view is marked as empty, and gets no pass. A frame must be submitted before the
   * next is begun.
   */
  draw(frame: Frame, label: string, map: DepthMap, views: Projection[], casts: Cast[], coarse = false): void {
    if (frame !== this.frame) this.used = 0;
    this.frame = frame;
    const from = this.used * MATRIX_WORDS;
    const batches = views
      .flatMap((view) => casts.map((cast) => this.batchOf(view, cast, coarse)))
      .filter(({ count }) => count > 0);
    map.empty = batches.length === 0;
    if (map.empty) return;
    const words = this.used * MATRIX_WORDS - from;
    const byteOffset = from * Float32Array.BYTES_PER_ELEMENT;
    this.gpu.device.queue.writeBuffer(this.buffer, byteOffset, this.matrices, from, words);
    const depthStencilAttachment = {
      view: map.target,
      depthClearValue: 1,
      depthLoadOp: 'clear',
      depthStoreOp: 'store',
    } as const;
    frame.render(label, { colorAttachments: [], depthStencilAttachment }, (pass) => {
      for (const batch of batches) this.record(pass, batch, map.side);
    });
  }

  /** Culls a cast's copies to a view, and appends the matrices of the rest. */
  private batchOf(view: Projection, cast: Cast, coarse: boolean): Batch {
    const shape = coarse && cast.coarse ? cast.coarse : cast.shape;
    const visible = visibilityIn(view);
    const first = this.used;
    for (const placement of cast.placements) {
      if (this.used < MOST_INSTANCES && visible(placement.position, radiusOf(shape, placement)))
        this.matrices.set(clipFromMesh(view, placement), MATRIX_WORDS * this.used++);
    }
    return { viewport: view.viewport, shape, first, count: this.used - first };
  }

  private record(pass: GPURenderPassEncoder, { viewport, shape, first, count }: Batch, side: number): void {
    const { vertices, albedo } = shape;
    const bindings = { vertices, clipFromMeshes: this.buffer };
    if (albedo)
      this.alphaTested.required.use(pass, { ...bindings, albedo, albedoSampler: this.albedoSampler });
    else this.solid.use(pass, bindings);
    if (viewport) {
      const { left, top, width, height } = viewport;
      pass.setViewport(side * left, side * top, Math.floor(side * width), side * height, 0, 1);
    }
    pass.setIndexBuffer(shape.indices, 'uint32');
    pass.drawIndexed(shape.indexCount, count, shape.firstIndex, shape.baseVertex, first);
  }
}
