import advance from 'wgsl:postcard/advance';
import backdropShader from 'wgsl:postcard/backdrop';
import flakesShader from 'wgsl:postcard/flakes';
import seed from 'wgsl:postcard/seed';
import villageShader from 'wgsl:postcard/village';
import cardLayout from 'wgsl-struct:postcard/card/Card';
import type { Frame } from '../../core/gpu/frame.ts';
import { generateTexture } from '../../core/gpu/generate.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import type { Holding } from '../../core/gpu/holdings.ts';
import { holdPicture } from '../../core/gpu/picture.ts';
import { type Bindings, RenderPipeline } from '../../core/gpu/pipeline.ts';
import { type StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import { radians, type Vec2 } from '../../core/math.ts';
import type { Settings } from '../../core/settings.ts';
import type { Medium } from '../../snow/flakes/medium.ts';

/** Seconds in which the snowfall builds to its full count, by an equal share each second. */
const BUILD_UP = 8;
/** The extra wind of `shake(1)` in m/s, and the seconds in which it dies away. */
const SHAKE_SPEED = 3;
const SHAKE_DECAY = 1.2;
const VILLAGE_SIZE: Vec2 = [1600, 900];

/** Sizes are those of the farthest flakes, in metres on the card: see `Chunk` in wgsl/flakes/state.wgsl. */
export const CARD: Omit<Medium, 'shaders'> & { shaders: Partial<Medium['shaders']> } = {
  shaders: { seed, advance },
  flat: flakesShader,
  sizes: { smallestDrop: 1, halving: 0.6, kept: 0.97, unitDiameter: 0.05, dropExponent: 1 },
};

/** The picture that flat flakes fall over, the wind across it, and how far the snowfall has built up. */
export class Postcard {
  private readonly uniforms: StructBuffer;
  private backdrop: GPUTexture;
  private wind: Vec2 = [0, 0];
  private burst = 0;

  private constructor(
    gpu: Gpu,
    private readonly pipeline: RenderPipeline,
    private readonly village: GPUTexture,
    private readonly own: Record<'backdrop' | 'sprite', Holding<GPUTexture>>,
  ) {
    this.uniforms = uniforms(gpu, cardLayout);
    this.backdrop = village;
  }

  static async create(gpu: Gpu, format: GPUTextureFormat): Promise<Postcard> {
    const [pipeline, village, backdrop, sprite] = await Promise.all([
      RenderPipeline.compile(gpu, backdropShader, { targets: [{ format }] }),
      generateTexture(gpu, villageShader, VILLAGE_SIZE, 'rgba8unorm-srgb'),
      holdPicture(gpu, 'backdrop'),
      holdPicture(gpu, 'sprite'),
    ]);
    return new Postcard(gpu, pipeline, village, { backdrop, sprite });
  }

  get bindings(): Bindings {
    return { card: this.uniforms.buffer, backdrop: this.backdrop, loadedSprite: this.own.sprite.parts };
  }

  configure({ options: { wind }, files, size: [width, height] }: Settings): void {
    this.backdrop = files.backdrop ? this.own.backdrop.parts : this.village;
    const wider = width / height / (this.backdrop.width / this.backdrop.height);
    this.wind = [wind.speed * Math.cos(radians(wind.direction)), wind.gust * (0.8 + 0.5 * wind.speed)];
    this.uniforms.set(0, {
      backdropScale: wider > 1 ? [1, 1 / wider] : [wider, 1],
      ownSprite: Number(files.sprite !== undefined),
    });
  }

  gust(strength: number): void {
    this.burst = Math.max(this.burst, SHAKE_SPEED * strength);
  }

  /** Returns how many of `count` flakes are in play. Each second's newcomers fade in during it. */
  advance({ dt, time }: Frame, count: number): number {
    const second = Math.floor(time + 1e-6);
    const joinedBy = (seconds: number): number => Math.ceil(count * Math.min(seconds / BUILD_UP, 1));
    this.burst *= Math.exp(-dt / SHAKE_DECAY);
    this.uniforms.write({
      wind: [this.wind[0] + this.burst, this.wind[1]],
      settled: joinedBy(Math.max(second, 1)),
      arrival: Math.max(time - second, 0),
    });
    return joinedBy(second + 1);
  }

  draw(pass: GPURenderPassEncoder, surroundings: Bindings): void {
    this.pipeline.cover(pass, surroundings);
  }
}
