import ballLayout from 'wgsl-struct:glass/optics/Ball';
import type { View } from '../../core/camera/view.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { type Bindings, PREMULTIPLIED_OVER, RenderPipeline } from '../../core/gpu/pipeline.ts';
import type { Shader } from '../../core/gpu/reflection.ts';
import { type StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import { dot, length, mix, perAxis, subtract, type Vec3 } from '../../core/math.ts';
import type { Options } from '../../core/options/schema.ts';
import type { Prop } from '../../core/world.ts';

/** Refractive indices of N-BK7 for red, green and blue. */
const CROWN_GLASS: Vec3 = [1.51432, 1.5168, 1.52238];
/** At normal incidence, by Fresnel's equations. */
const CROWN_REFLECTANCE = ((CROWN_GLASS[1] - 1) / (CROWN_GLASS[1] + 1)) ** 2;

export interface Ball {
  center: Vec3;
  radius: number;
  /** A point of the snow beneath it, and the normal there. */
  ground?: { point: Vec3; normal: Vec3 };
}

/** A ball of glass, solid or full of water, that refracts the scene drawn before it. */
export class Glass {
  /** The ball's uniforms, for any shader that refracts through it or takes its shadow. */
  readonly bindings: Bindings;
  /** False without a ball, and from inside it. */
  visible = false;
  private readonly uniforms: StructBuffer;
  /** The ball as a lens in the world, while it is seen from outside. */
  lens: Prop['lens'];
  private holdsWater = false;

  private constructor(
    gpu: Gpu,
    private readonly view: View,
    private readonly pipeline: RenderPipeline,
  ) {
    this.uniforms = uniforms(gpu, ballLayout);
    this.uniforms.set(0, { indices: CROWN_GLASS, reflectance: CROWN_REFLECTANCE });
    this.bindings = { ...view.bindings, ball: this.uniforms.buffer, linear: gpu.linearSampler() };
  }

  /** `shader` is wgsl/glass/solid.wgsl or globe/shell.wgsl. */
  static async create(gpu: Gpu, view: View, format: GPUTextureFormat, shader: Shader): Promise<Glass> {
    const pipeline = await RenderPipeline.compile(gpu, shader, {
      targets: [{ format, blend: PREMULTIPLIED_OVER }],
      primitive: { topology: 'triangle-strip' },
    });
    return new Glass(gpu, view, pipeline);
  }

  fillWithWater({ indices, dispersion, reflectance }: Options['globe']): void {
    this.holdsWater = true;
    const dispersed = perAxis((channel) => Math.max(mix(indices[1], indices[channel], dispersion), 1));
    this.uniforms.set(0, { indices: dispersed, reflectance });
  }

  /** A solid ball with the eye inside it is left out. */
  place(ball: Ball | undefined): void {
    const { eye } = this.view;
    const { center = eye, radius = 0, ground } = ball ?? {};
    this.visible = length(subtract(center, eye)) > radius;
    this.lens = this.visible ? { center, radius, index: CROWN_GLASS[1] } : undefined;
    if (ground) {
      const eyeHeight = dot(ground.normal, subtract(eye, ground.point));
      this.uniforms.set(0, { ground: [...ground.normal, eyeHeight] });
    }
    const isPresent = this.visible || this.holdsWater;
    this.uniforms.write({ center: subtract(center, eye), radius: isPresent ? radius : 0 });
  }

  draw(pass: GPURenderPassEncoder, surroundings: Bindings): void {
    if (!this.visible) return;
    this.pipeline.use(pass, { ...this.bindings, ...surroundings });
    pass.draw(4);
  }
}
