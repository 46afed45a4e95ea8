import drawShader from 'wgsl:glass/draw';
import ballLayout from 'wgsl-struct:glass/optics/Ball';
import type { View } from '../../core/camera/view.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { type Bindings, Painter, PREMULTIPLIED_OVER } from '../../core/gpu/pipeline.ts';
import { type StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import { dot, length, subtract, type Vec3 } from '../../core/math.ts';

/** Refractive indices of N-BK7 for red, green and blue. */
const CROWN_GLASS: Vec3 = [1.51432, 1.5168, 1.52238];

export interface Ball {
  center: Vec3;
  radius: number;
  /** A point of the snow beneath it, and the normal there. */
  ground: { point: Vec3; normal: Vec3 };
}

/** A solid glass ball that refracts the scene drawn before it. */
export class Glass {
  /** The ball, for shaders that it shades or divides. */
  readonly bindings: Bindings;
  /** False without a ball, and from inside it. */
  visible = false;
  private readonly uniforms: StructBuffer;

  private constructor(
    gpu: Gpu,
    private readonly view: View,
    private readonly painter: Painter,
  ) {
    this.uniforms = uniforms(gpu, ballLayout);
    this.bindings = { ...view.bindings, ball: this.uniforms.buffer, linear: gpu.linearSampler() };
  }

  static async create(gpu: Gpu, view: View, format: GPUTextureFormat): Promise<Glass> {
    const painter = await Painter.compile(gpu, drawShader, {
      targets: [{ format, blend: PREMULTIPLIED_OVER }],
      primitive: { topology: 'triangle-strip' },
    });
    return new Glass(gpu, view, painter);
  }

  place(ball: Ball | undefined): void {
    const { eye } = this.view;
    this.visible = ball !== undefined && length(subtract(ball.center, eye)) > ball.radius;
    if (!ball || !this.visible) {
      this.uniforms.write({ radius: 0, indices: CROWN_GLASS });
      return;
    }
    const { point, normal } = ball.ground;
    const ground = [...normal, dot(normal, subtract(eye, point))];
    this.uniforms.write({
      center: subtract(ball.center, eye),
      radius: ball.radius,
      indices: CROWN_GLASS,
      ground,
    });
  }

  draw(pass: GPURenderPassEncoder, surroundings: Bindings): void {
    if (!this.visible) return;
    this.painter.use(pass, { ...this.bindings, ...surroundings });
    pass.draw(4);
  }
}
