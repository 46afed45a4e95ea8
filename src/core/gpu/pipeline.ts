import { compileOnce, type Switches } from './compile.ts';
import type { ComputePass } from './compute-pass.ts';
import type { Gpu } from './gpu.ts';
import type { Shader } from './reflection.ts';

type Resource = GPUBuffer | GPUTexture | GPUTextureView | GPUSampler;

/** Resources by their names in WGSL. Those that a shader does not use are passed over. */
export type Bindings = Record<string, Resource>;

export const PREMULTIPLIED_OVER: GPUBlendState = {
  color: { srcFactor: 'one', dstFactor: 'one-minus-src-alpha' },
  alpha: { srcFactor: 'one', dstFactor: 'one-minus-src-alpha' },
};

export const ADDITIVE: GPUBlendState = {
  color: { srcFactor: 'one', dstFactor: 'one' },
  alpha: { srcFactor: 'one', dstFactor: 'one' },
};

const views = new WeakMap<GPUTexture, GPUTextureView>();

/** The view of a whole texture, made once. */
export function viewOf(texture: GPUTexture): GPUTextureView {
  const view = views.get(texture) ?? texture.createView();
  views.set(texture, view);
  return view;
}

function bindingResource(resource: Resource): GPUBindingResource {
  if ('mapAsync' in resource) return { buffer: resource };
  return 'createView' in resource ? viewOf(resource) : resource;
}

interface CacheNode {
  next: WeakMap<Resource, CacheNode>;
  group?: GPUBindGroup;
}

/** A pipeline's bind groups, each made the first time that its resources come together. */
export class BindGroups {
  private readonly root: CacheNode = { next: new WeakMap() };

  constructor(
    private readonly device: GPUDevice,
    private readonly shader: Shader,
    private readonly pipeline: GPUPipelineBase,
    private readonly names: string[],
  ) {}

  for(bindings: Bindings): GPUBindGroup {
    const resources = this.names.map((name) => {
      const resource = bindings[name];
      if (!resource) throw new Error(`shader ${this.shader.label} lacks its resource ${name}`);
      return resource;
    });
    let node = this.root;
    for (const resource of resources) {
      const next = node.next.get(resource) ?? { next: new WeakMap() };
      node.next.set(resource, next);
      node = next;
    }
    node.group ??= this.device.createBindGroup({
      label: this.shader.label,
      layout: this.pipeline.getBindGroupLayout(0),
      entries: this.names.map((name) => ({
        binding: this.shader.bindings.indexOf(name),
        resource: bindingResource(bindings[name] as Resource),
      })),
    });
    return node.group;
  }
}

/** A compute shader, ready to run. */
export class Kernel {
  private constructor(
    private readonly pipeline: GPUComputePipeline,
    private readonly groups: BindGroups,
    private readonly workgroupSize: number,
  ) {}

  static async compile(gpu: Gpu, shader: Shader, switches?: Switches): Promise<Kernel> {
    const [pipeline, names] = await compileOnce(gpu, shader, switches, {}, (module) =>
      gpu.device.createComputePipelineAsync({
        label: shader.label,
        layout: 'auto',
        compute: { module },
      }),
    );
    return new Kernel(pipeline, new BindGroups(gpu.device, shader, pipeline, names), shader.workgroupSize);
  }

  /** Runs at least `invocations` along x, in each of `rows` rows of workgroups. */
  run({ open }: ComputePass, bindings: Bindings, invocations: number, rows = 1): void {
    if (invocations === 0 || rows === 0) return;
    const pass = open();
    pass.setPipeline(this.pipeline);
    pass.setBindGroup(0, this.groups.for(bindings));
    pass.dispatchWorkgroups(Math.ceil(invocations / this.workgroupSize), rows);
  }
}

/** Compiles a set of named shaders side by side. */
export async function compileKernels<Name extends string>(
  gpu: Gpu,
  shaders: Record<Name, Shader>,
  switches?: Switches,
): Promise<Record<Name, Kernel>> {
  const kernels = Object.entries<Shader>(shaders).map(async ([name, shader]) => [
    name,
    await Kernel.compile(gpu, shader, switches),
  ]);
  return Object.fromEntries(await Promise.all(kernels));
}

export interface RenderState
  extends Pick<GPURenderPipelineDescriptor, 'primitive' | 'depthStencil' | 'multisample'> {
  targets: GPUColorTargetState[];
  switches?: Switches;
}

export function describePipeline(
  label: string,
  module: GPUShaderModule,
  { targets, ...state }: RenderState,
): GPURenderPipelineDescriptor {
  return { label, layout: 'auto', vertex: { module }, fragment: { module, targets }, ...state };
}

/** A vertex and a fragment shader, ready to draw. Vertices are pulled from storage, so there are no attributes. */
export class RenderPipeline {
  constructor(
    private readonly pipeline: GPURenderPipeline,
    private readonly groups: BindGroups,
  ) {}

  static async compile(
    gpu: Gpu,
    shader: Shader,
    { switches, ...state }: RenderState,
  ): Promise<RenderPipeline> {
    const [pipeline, names] = await compileOnce(gpu, shader, switches, state, (module) =>
      gpu.device.createRenderPipelineAsync(describePipeline(shader.label, module, state)),
    );
    return new RenderPipeline(pipeline, new BindGroups(gpu.device, shader, pipeline, names));
  }

  use(pass: GPURenderPassEncoder, bindings: Bindings = {}): void {
    pass.setPipeline(this.pipeline);
    pass.setBindGroup(0, this.groups.for(bindings));
  }

  /** Draws a shader whose vertex stage is one triangle over the whole target. */
  cover(pass: GPURenderPassEncoder, bindings?: Bindings): void {
    this.use(pass, bindings);
    pass.draw(3);
  }
}
