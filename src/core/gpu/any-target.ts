// Drawing into a host's pass, whose target is not known beforehand.
import { compileOnce } from './compile.ts';
import type { Gpu } from './gpu.ts';
import { BindGroups, type Bindings, describePipeline, RenderPipeline, type RenderState } from './pipeline.ts';
import type { Shader } from './reflection.ts';

/** What a pass draws into. */
export interface PassTarget {
  format: GPUTextureFormat;
  sampleCount: number;
}

const targetsOfPasses = new WeakMap<GPURenderPassEncoder, PassTarget>();

export function noteTarget(pass: GPURenderPassEncoder, target: PassTarget): void {
  targetsOfPasses.set(pass, target);
}

const keyOf = ({ format, sampleCount }: Partial<PassTarget>): string => `${format} ${sampleCount ?? 1}`;

/** A render pipeline for any target. If `noteTarget` gave a pass another format or sample count, it compiles a copy synchronously. */
export class AnyTargetPipeline {
  private constructor(private readonly pipelineFor: (pass: GPURenderPassEncoder) => RenderPipeline) {}

  static async compile(
    gpu: Gpu,
    shader: Shader,
    { switches, ...state }: RenderState,
  ): Promise<AnyTargetPipeline> {
    const { device } = gpu;
    const [compiled, names, module] = await compileOnce(gpu, shader, switches, state, (module) =>
      device.createRenderPipelineAsync(describePipeline(shader.label, module, state)),
    );
    const ready = (pipeline: GPURenderPipeline): RenderPipeline =>
      new RenderPipeline(pipeline, new BindGroups(device, shader, pipeline, names));
    const remake = ({ format, sampleCount }: PassTarget): RenderPipeline => {
      const targets = state.targets.map((target) => ({ ...target, format }));
      const other = { ...state, targets, multisample: { count: sampleCount } };
      return ready(device.createRenderPipeline(describePipeline(shader.label, module, other)));
    };
    const usual = ready(compiled);
    const known = new Map([
      [keyOf({ format: state.targets[0]?.format, sampleCount: state.multisample?.count }), usual],
    ]);
    return new AnyTargetPipeline((pass) => {
      const target = targetsOfPasses.get(pass);
      if (!target) return usual;
      const pipeline = known.get(keyOf(target)) ?? remake(target);
      known.set(keyOf(target), pipeline);
      return pipeline;
    });
  }

  use(pass: GPURenderPassEncoder, bindings: Bindings): void {
    this.pipelineFor(pass).use(pass, bindings);
  }

  cover(pass: GPURenderPassEncoder, bindings: Bindings): void {
    this.pipelineFor(pass).cover(pass, bindings);
  }
}
