import shader from 'wgsl:meshes/heights';
import mappingLayout from 'wgsl-struct:lying/mapping/Mapping';
import meshLayout from 'wgsl-struct:meshes/heights/MappedMesh';
import { matrixOf, type Placement } from '../../core/geometry.ts';
import { Frame, onto } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { type Bindings, RenderPipeline, viewOf } from '../../core/gpu/pipeline.ts';
import type { Shader } from '../../core/gpu/reflection.ts';
import { type StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import { subtract } from '../../core/math.ts';
import type { Shape } from '../../core/world.ts';
import type { HeightMaps } from '../../snow/lying/height-maps.ts';
import type { Faces, HeightView } from '../../snow/lying/host.ts';

/** In the order by which wgsl/lying/mapping.wgsl numbers them. */
const FACES: Faces[] = ['top', 'under', 'lowest', 'cover', 'walls'];
const DEPTH_FORMAT = 'depth32float';

const showsSurfaces = ({ faces }: HeightView): boolean => FACES.indexOf(faces) <= FACES.indexOf('lowest');

/** Compiles the render pipeline for a shader that draws with wgsl/lying/mapping.wgsl. */
export const compileMapping = (gpu: Gpu, mapper: Shader, TEXTURED = false): Promise<RenderPipeline> =>
  RenderPipeline.compile(gpu, mapper, {
    targets: [{ format: 'r32float' }],
    depthStencil: { format: DEPTH_FORMAT, depthCompare: 'less-equal', depthWriteEnabled: true },
    switches: { TEXTURED },
  });

/** With `textured`, every shape must have its `albedo`. */
export const compileHeights = (gpu: Gpu, textured: boolean): Promise<RenderPipeline> =>
  compileMapping(gpu, shader, textured);

/** Some triangles that snow may lie on. */
export interface SnowyShape extends Omit<Shape, 'radius'> {
  isFoliage?: boolean;
}

/** What a map shows. */
export interface Mapped {
  groups: { shapes: SnowyShape[]; placement: Placement }[];
  /** Only where a vertex's `snow` is at least this does it hold any. */
  leastSnow?: number;
  /** Draws more into the maps that show surfaces, with a render pipeline from `compileMapping`. */
  drawMore?(pass: GPURenderPassEncoder, bindings: Bindings, view: HeightView): void;
}

function continues(shape: SnowyShape, before: SnowyShape): boolean {
  const sharesState =
    shape.vertices === before.vertices &&
    shape.indices === before.indices &&
    shape.baseVertex === before.baseVertex &&
    shape.albedo === before.albedo &&
    shape.isFoliage === before.isFoliage;
  return sharesState && shape.firstIndex === before.firstIndex + before.indexCount;
}

/** Makes one draw of shapes that follow each other in an index buffer, as the hundreds of chunks of a large model do. */
function joined(shapes: SnowyShape[]): SnowyShape[] {
  const runs: SnowyShape[] = [];
  for (const shape of shapes) {
    const run = runs.at(-1);
    if (run && continues(shape, run)) run.indexCount += shape.indexCount;
    else runs.push({ ...shape });
  }
  return runs;
}

/** Draws our own meshes as the maps of heights that lying snow asks of a host. */
export class HeightDrawer {
  private readonly target: GPUTexture;
  /** Returned when there is nothing to draw, which saves a render pass to clear `target`. */
  private readonly blank: GPUTexture;
  private readonly depths: GPUTexture;
  private readonly mapping: StructBuffer;
  /** One for each group. */
  private readonly meshes: StructBuffer[];
  private readonly bindings: Bindings;

  constructor(
    private readonly gpu: Gpu,
    private readonly pipeline: RenderPipeline,
    { side, texture }: HeightMaps,
    mostGroups = 1,
  ) {
    const { RENDER_ATTACHMENT, COPY_SRC } = GPUTextureUsage;
    const size = [side, side];
    this.target = gpu.texture('HeightDrawer.map', {
      size,
      format: 'r32float',
      usage: RENDER_ATTACHMENT | COPY_SRC,
    });
    this.blank = gpu.texture('HeightDrawer.blank', { size, format: 'r32float', usage: COPY_SRC });
    this.depths = gpu.texture('HeightDrawer.depths', {
      size,
      format: DEPTH_FORMAT,
      usage: RENDER_ATTACHMENT,
    });
    this.mapping = uniforms(gpu, mappingLayout);
    this.meshes = Array.from({ length: mostGroups }, () => uniforms(gpu, meshLayout));
    this.bindings = {
      mapping: this.mapping.buffer,
      heightMaps: texture,
      albedoSampler: gpu.linearSampler('repeat'),
    };
  }

  draw(mapped: Mapped, view: HeightView): GPUTexture {
    const isShown = ({ isFoliage }: SnowyShape): boolean => !isFoliage || view.faces === 'cover';
    const drawMore = showsSurfaces(view) ? mapped.drawMore : undefined;
    if (!drawMore && !mapped.groups.some(({ shapes }) => shapes.some(isShown))) return this.blank;
    this.writeUniforms(mapped, view);
    const depthStencilAttachment = {
      view: viewOf(this.depths),
      depthClearValue: 1,
      depthLoadOp: 'clear',
      depthStoreOp: 'discard',
    } as const;
    this.gpu.submit((encoder) =>
      new Frame(encoder, 0, 0).render(
        'heights',
        { ...onto(viewOf(this.target)), depthStencilAttachment },
        (pass) => {
          pass.setViewport(0, 0, ...view.texels, 0, 1);
          for (const [index, { shapes }] of mapped.groups.entries()) {
            for (const shape of joined(shapes.filter(isShown))) this.record(pass, shape, index);
          }
          drawMore?.(pass, this.bindings, view);
        },
      ),
    );
    return this.target;
  }

  private writeUniforms({ groups, leastSnow = -1 }: Mapped, view: HeightView): void {
    const { faces, corner, texel, texels, base } = view;
    const { ceiling, clearance = 0, wallWidth = 0, slant = [0, 0] } = view;
    this.mapping.write({
      texels,
      slant: [slant[0] / texel, slant[1] / texel],
      texel,
      span: ceiling - base,
      clearance,
      wallWidth: wallWidth / texel,
      faces: FACES.indexOf(faces),
    });
    for (const [index, { shapes, placement }] of groups.entries()) {
      if (shapes.length === 0) continue;
      const origin = subtract(placement.position, [corner[0], base, corner[1]]);
      this.meshes[index]?.write({ worldFromMesh: matrixOf(placement), origin, leastSnow });
    }
  }

  private record(pass: GPURenderPassEncoder, shape: SnowyShape, group: number): void {
    const { vertices, albedo, indices, indexCount, firstIndex, baseVertex, isFoliage = false } = shape;
    const mappedMesh = (this.meshes[group] as StructBuffer).buffer;
    this.pipeline.use(pass, { ...this.bindings, mappedMesh, vertices, ...(albedo && { albedo }) });
    pass.setIndexBuffer(indices, 'uint32');
    // The shader tells foliage by its instance index.
    const firstInstance = isFoliage ? 1 : 0;
    pass.drawIndexed(indexCount, 1, firstIndex, baseVertex, firstInstance);
  }
}
