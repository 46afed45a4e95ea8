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
/** The wind's sway at a `gust` of 1: its m/s in a calm, and the share of the wind's speed that adds to that. */
const SWAY_IN_CALM = 0.8;
const SWAY_PER_WIND = 0.5;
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
  /** In m/s: the mean wind across the card, the amplitude of its sway, and what is left of the last shake. */
  private wind = 0;
  private sway = 0;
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
    const aspectOverBackdrop = width / height / (this.backdrop.width / this.backdrop.height);
    this.wind = wind.speed * Math.cos(radians(wind.direction));
    this.sway = wind.gust * (SWAY_IN_CALM + SWAY_PER_WIND * wind.speed);
    this.uniforms.set(0, {
      backdropScale: aspectOverBackdrop > 1 ? [1, 1 / aspectOverBackdrop] : [aspectOverBackdrop, 1],
      ownSprite: Number(files.sprite !== undefined),
    });
  }

  gust(strength: number): void {
    this.burst = Math.max(this.burst, SHAKE_SPEED * strength);
  }

  /** Returns how many of `count` flakes are in play. Each second's newcomers fade in during it. */
  advance({ dt, time }: Frame, count: number): number {
    // Summed steps may fall just short of a whole second.
    const second = Math.floor(time + 1e-6);
    const joinedBy = (seconds: number): number => Math.ceil(count * Math.min(seconds / BUILD_UP, 1));
    this.burst *= Math.exp(-dt / SHAKE_DECAY);
    this.uniforms.write({
      wind: this.wind + this.burst,
      sway: this.sway,
      fadedIn: joinedBy(Math.max(second, 1)),
      arrival: Math.max(time - second, 0),
    });
    return joinedBy(second + 1);
  }

  draw(pass: GPURenderPassEncoder, surroundings: Bindings): void {
    this.pipeline.cover(pass, surroundings);
  }
}
