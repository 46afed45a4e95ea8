import shader from 'wgsl:post/steady';
import earlierLayout from 'wgsl-struct:post/steady/Earlier';
import type { PictureAxes, View } from '../../core/camera/view.ts';
import { backlogOf, type Deferred } from '../../core/gpu/deferred.ts';
import { type Frame, onto } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { blamePicture, type Holding, hold } from '../../core/gpu/holdings.ts';
import { radianceFormatOf } from '../../core/gpu/opaque.ts';
import { RenderPipeline, viewOf } from '../../core/gpu/pipeline.ts';
import { type StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import { subtract, type Vec3 } from '../../core/math.ts';
import type { Post } from './post.ts';

/** The time constant with which a frame fades from the history, in seconds. */
const MEMORY = 0.08;
/** The history's largest weight, at any frame rate. Each reprojection blurs it. */
const LARGEST_SHARE = 0.8;

/** The frame that was steadied last. */
interface Earlier {
  light: GPUTexture;
  time: number;
  eye: Vec3;
  axes: PictureAxes;
}

function allocatePair(gpu: Gpu, size: number[]): GPUTexture[] {
  const { RENDER_ATTACHMENT, TEXTURE_BINDING, COPY_SRC } = GPUTextureUsage;
  const usage = RENDER_ATTACHMENT | TEXTURE_BINDING | COPY_SRC;
  return ['Steadier.even', 'Steadier.odd'].map((label) =>
    gpu.texture(label, { size, format: radianceFormatOf(gpu), usage }),
  );
}

/**
 * Temporal antialiasing, which keeps the edges of a scene that is not multisampled from crawling.
 * A frame in which no time passes is left as it is, so a still picture does not depend on earlier ones.
 */
export class Steadier {
  private readonly pipeline: Deferred<RenderPipeline>;
  /** The last frame's result, and where the next goes. There are none unless `detail.steadied`. */
  private readonly pair: Holding<GPUTexture[]>;
  private readonly uniforms: StructBuffer;
  private earlier: Earlier | undefined;

  constructor(
    gpu: Gpu,
    private readonly view: View,
    private readonly post: Post,
  ) {
    const targets = [{ format: radianceFormatOf(gpu) }];
    this.pipeline = backlogOf(gpu).extra(() => RenderPipeline.compile(gpu, shader, { targets }));
    this.pair = hold(gpu, {
      shape: ({ size, detail }) => (detail.steadied ? size : []),
      allocate: (size) => (size.length > 0 ? allocatePair(gpu, [...size]) : []),
      blame: blamePicture,
    });
    this.uniforms = uniforms(gpu, earlierLayout);
  }

  /** Replaces the scene's light. Call straight after the opaque pass. `movers` holds all the meshes that move. */
  steady(frame: Frame, movers: { center: Vec3; radius: number }): void {
    const { view, post } = this;
    const pipeline = this.pipeline.value;
    const [last, next] = this.pair.parts;
    // A resize brings new textures, which hold no history.
    const earlier = this.earlier?.light === last ? this.earlier : undefined;
    if (!pipeline || !last || !next || frame.dt === 0) return;

    this.earlier = { light: next, time: frame.time, eye: view.eye, axes: view.axes };
    const { time, eye, axes } = earlier ?? this.earlier;
    this.uniforms.write({
      ...axes,
      travel: subtract(view.eye, eye),
      movers: [...subtract(movers.center, view.eye), movers.radius],
      share: earlier ? Math.min(Math.exp((time - frame.time) / MEMORY), LARGEST_SHARE) : 0,
    });
    const bindings = { ...post.scene, ...view.bindings, earlier: this.uniforms.buffer, earlierColor: last };
    frame.render('steady', onto(viewOf(next)), (pass) => pipeline.cover(pass, bindings));
    post.replaceLight(frame, next);
    // This result is the next frame's history.
    this.pair.parts.reverse();
  }
}
