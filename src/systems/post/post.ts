import developShader from 'wgsl:post/develop';
import edgesLayout from 'wgsl-struct:post/edges/Edges';
import type { View } from '../../core/camera/view.ts';
import { type Frame, onto } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { blamePicture, type Holding, hold } from '../../core/gpu/holdings.ts';
import {
  type OpaquePass,
  RADIANCE_FORMAT,
  SAMPLES,
  SCENE_DEPTH_FORMAT,
  Z_FORMAT,
} from '../../core/gpu/opaque.ts';
import { type Bindings, RenderPipeline, viewOf } from '../../core/gpu/pipeline.ts';
import { type StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import type { Detail, Settings } from '../../core/settings.ts';

type Draw = (pass: GPURenderPassEncoder) => void;

/** A target that later passes read, and the multisampled one that is drawn in its place. */
interface Target {
  resolved: GPUTexture;
  multisampled: GPUTexture | undefined;
}

interface Targets {
  color: Target;
  depth: Target;
  z: GPUTexture;
}

function allocateTargets(gpu: Gpu, width: number, height: number, samples: number): Targets {
  const { RENDER_ATTACHMENT, TEXTURE_BINDING } = GPUTextureUsage;
  const texture = (
    format: GPUTextureFormat,
    sampleCount: number,
    usage: number = RENDER_ATTACHMENT,
  ): GPUTexture => gpu.texture(`Post.${format}`, { size: [width, height], format, sampleCount, usage });
  const target = (format: GPUTextureFormat): Target => ({
    resolved: texture(format, 1, RENDER_ATTACHMENT | TEXTURE_BINDING),
    multisampled: samples > 1 ? texture(format, samples) : undefined,
  });
  return { color: target(RADIANCE_FORMAT), depth: target(SCENE_DEPTH_FORMAT), z: texture(Z_FORMAT, samples) };
}

function attach({ resolved, multisampled }: Target): GPURenderPassColorAttachment {
  return multisampled
    ? { view: viewOf(multisampled), resolveTarget: viewOf(resolved), loadOp: 'clear', storeOp: 'discard' }
    : { view: viewOf(resolved), loadOp: 'clear', storeOp: 'store' };
}

/** The targets that hold the scene in linear light, and the passes that fill them and turn them into the picture. */
export class Post {
  private readonly targets: Holding<Targets>;
  private shading: Detail['shading'] = 'fine';
  private readonly edges: StructBuffer;
  private readonly smoothing: Bindings;

  private constructor(
    gpu: Gpu,
    private readonly view: View,
    private readonly toneMap: RenderPipeline,
  ) {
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
      sceneColor: this.targets.parts.color.resolved,
      sceneDepth: this.targets.parts.depth.resolved,
    };
  }

  configure({ size: [width, height], detail: { shading } }: Settings): void {
    this.shading = shading;
    this.edges.write({ pixelSize: [1 / width, 1 / height], jagged: Number(SAMPLES[shading] === 1) });
  }

  opaque(frame: Frame, record: (opaque: OpaquePass) => void): void {
    const { targets, shading, view } = this;
    const { color, depth, z } = targets.parts;
    const attachments: GPURenderPassDescriptor = {
      colorAttachments: [attach(color), attach(depth)],
      depthStencilAttachment: {
        view: viewOf(z),
        depthClearValue: 0,
        depthLoadOp: 'clear',
        depthStoreOp: 'discard',
      },
    };
    frame.render('opaque', attachments, (pass) => record({ pass, shading, bindings: view.bindings }));
  }

  /** Blends into the scene's light. */
  translucent(frame: Frame, record: Draw): void {
    frame.render('translucent', onto(viewOf(this.targets.parts.color.resolved), 'load'), record);
  }

  /** Tone maps the scene onto the picture; `record` then draws over it in the same pass. */
  develop(frame: Frame, picture: GPUTextureView, record: Draw): void {
    frame.render('picture', onto(picture), (pass) => {
      this.toneMap.cover(pass, { ...this.scene, ...this.view.bindings });
      record(pass);
    });
  }
}
