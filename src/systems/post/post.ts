import depthShader from 'wgsl:post/depth';
import developShader from 'wgsl:post/develop';
import edgesLayout from 'wgsl-struct:post/edges/Edges';
import type { View } from '../../core/camera/view.ts';
import { backlogOf, type Deferred } from '../../core/gpu/deferred.ts';
import { type Frame, onto } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { blamePicture, type Holding, hold } from '../../core/gpu/holdings.ts';
import {
  type OpaquePass,
  radianceFormatOf,
  SAMPLES,
  SCENE_DEPTH_FORMAT,
  Z_FORMAT,
} from '../../core/gpu/opaque.ts';
import { type Bindings, RenderPipeline, viewOf } from '../../core/gpu/pipeline.ts';
import { type StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import type { Detail, Settings } from '../../core/settings.ts';

type Draw = (pass: GPURenderPassEncoder) => void;

interface Targets {
  /** Linear radiance. */
  color: GPUTexture;
  /** Linear depth in metres, as a colour target that later passes read. */
  depth: GPUTexture;
  /** The depth buffer, in reversed Z. */
  z: GPUTexture;
  /** With MSAA, this is drawn and resolved into `color`. `depth` is then made from `z`, so it needs no samples. */
  multisampled: GPUTexture | undefined;
}

function allocateTargets(gpu: Gpu, width: number, height: number, samples: number): Targets {
  const { RENDER_ATTACHMENT, TEXTURE_BINDING, COPY_DST } = GPUTextureUsage;
  const texture = (format: GPUTextureFormat, sampleCount: number, usage: number): GPUTexture =>
    gpu.texture(`Post.${format}`, {
      size: [width, height],
      format,
      sampleCount,
      usage: RENDER_ATTACHMENT | usage,
    });
  return {
    color: texture(radianceFormatOf(gpu), 1, TEXTURE_BINDING | COPY_DST),
    depth: texture(SCENE_DEPTH_FORMAT, 1, TEXTURE_BINDING),
    z: texture(Z_FORMAT, samples, samples > 1 ? TEXTURE_BINDING : 0),
    multisampled: samples > 1 ? texture(radianceFormatOf(gpu), samples, 0) : undefined,
  };
}

function attachmentsOf({ color, depth, z, multisampled }: Targets): GPURenderPassDescriptor {
  return {
    colorAttachments: multisampled
      ? [{ view: viewOf(multisampled), resolveTarget: viewOf(color), loadOp: 'clear', storeOp: 'discard' }]
      : [color, depth].map((target) => ({ view: viewOf(target), loadOp: 'clear', storeOp: 'store' })),
    depthStencilAttachment: {
      view: viewOf(z),
      depthClearValue: 0,
      depthLoadOp: 'clear',
      depthStoreOp: multisampled ? 'store' : 'discard',
    },
  };
}

/** The targets that hold the scene in linear light, and the passes that fill them and turn them into the picture. */
export class Post {
  private readonly targets: Holding<Targets>;
  private shading: Detail['shading'] = 'fine';
  private readonly edges: StructBuffer;
  private readonly smoothing: Bindings;
  private readonly linearize: Deferred<RenderPipeline>;

  private constructor(
    gpu: Gpu,
    private readonly view: View,
    private readonly toneMap: RenderPipeline,
  ) {
    this.linearize = backlogOf(gpu).variant(
      ({ detail }) => SAMPLES[detail.shading] > 1,
      () => RenderPipeline.compile(gpu, depthShader, { targets: [{ format: SCENE_DEPTH_FORMAT }] }),
    );
    this.targets = hold(gpu, {
      shape: ({ size, detail }) => [...size, SAMPLES[detail.shading]],
      allocate: (shape) => allocateTargets(gpu, ...shape),
      blame: blamePicture,
    });
    this.edges = uniforms(gpu, edgesLayout);
    this.smoothing = { edges: this.edges.buffer, linear: gpu.linearSampler() };
  }

  static async create(gpu: Gpu, view: View, format: GPUTextureFormat): Promise<Post> {
    return new Post(gpu, view, await RenderPipeline.compile(gpu, developShader, { targets: [{ format }] }));
  }

  /** The scene's light and depth, for passes after the opaque one. */
  get scene(): Bindings {
    return {
      ...this.smoothing,
      sceneColor: this.targets.parts.color,
      sceneDepth: this.targets.parts.depth,
    };
  }

  configure({ size: [width, height], detail: { shading } }: Settings): void {
    this.shading = shading;
    this.edges.write({ pixelSize: [1 / width, 1 / height], jagged: Number(SAMPLES[shading] === 1) });
  }

  /** Runs the opaque pass, which clears and fills the scene's colour and depth. */
  opaque(frame: Frame, record: (opaque: OpaquePass) => void): void {
    const { targets, shading, view } = this;
    const { depth, z, multisampled } = targets.parts;
    frame.render('opaque', attachmentsOf(targets.parts), (pass) =>
      record({ pass, shading, bindings: view.bindings }),
    );
    if (multisampled)
      frame.render('opaque', onto(viewOf(depth)), (pass) => this.linearize.required.cover(pass, { z }));
  }

  /** Copies a texture over the scene's colour target. */
  replaceLight({ encoder }: Frame, light: GPUTexture): void {
    const { color } = this.targets.parts;
    encoder.copyTextureToTexture({ texture: light }, { texture: color }, [color.width, color.height]);
  }

  /** Runs a pass that blends into the scene's colour target, in linear light. */
  translucent(frame: Frame, record: Draw): void {
    frame.render('translucent', onto(viewOf(this.targets.parts.color), 'load'), record);
  }

  /** Tone maps the scene onto the picture; `record` then draws over it in the same pass. */
  develop(frame: Frame, picture: GPUTextureView, record: Draw): void {
    frame.render('picture', onto(picture), (pass) => {
      this.toneMap.cover(pass, { ...this.scene, ...this.view.bindings });
      record(pass);
    });
  }
}
