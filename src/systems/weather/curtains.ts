import shader from 'wgsl:weather/curtains';
import layout from 'wgsl-struct:weather/curtains/Curtains';
import type { View } from '../../core/camera/view.ts';
import { backlogOf, type Deferred } from '../../core/gpu/deferred.ts';
import type { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { type Bindings, PREMULTIPLIED_OVER, RenderPipeline } from '../../core/gpu/pipeline.ts';
import { type StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import { length, type Vec2, type Vec3, wrap } from '../../core/math.ts';
import type { Settings } from '../../core/settings.ts';

/** Metres across a tile of the texture. */
const TILE = 170;
/** A curtain changes as much over a metre of height as over this many sideways, so it is stretched vertically. */
const VERTICAL_SCALE = 0.16;
/** How fast curtains sink, in m/s. */
const SINKING = 3;
/** The wind in which they have half their greatest lean, in m/s. */
const LEANING_WIND = 4;
/** In metres sideways for each metre up. */
const GREATEST_LEAN = 1.6;
/** Under this many mm/h they would not show. */
const FAINTEST_RATE = 0.2;

const showsCurtains = ({ options: { weather }, detail }: Settings): boolean =>
  detail.shading !== 'plain' && weather.clouds.length === 0 && weather.rate >= FAINTEST_RATE;

/** The snowfall that is too far off for flakes, drawn as curtains of thicker haze. */
export class Curtains {
  private readonly uniforms: StructBuffer;
  private readonly pipeline: Deferred<RenderPipeline>;
  private visible = false;
  /** How far they have moved, in tiles. */
  private travel: Vec2 = [0, 0];

  constructor(
    gpu: Gpu,
    private readonly view: View,
    format: GPUTextureFormat,
  ) {
    const targets = [{ format, blend: PREMULTIPLIED_OVER }];
    this.uniforms = uniforms(gpu, layout);
    this.pipeline = backlogOf(gpu).variant(showsCurtains, () =>
      RenderPipeline.compile(gpu, shader, { targets }),
    );
  }

  configure(settings: Settings): void {
    this.visible = showsCurtains(settings);
  }

  advance({ dt }: Frame, wind: Vec3): void {
    const [x, y, z] = this.view.eye;
    const lean = GREATEST_LEAN / (LEANING_WIND + length(wind));
    const perMetreUp: Vec2 = [(lean * wind[0]) / TILE, (lean * wind[2] + VERTICAL_SCALE) / TILE];
    const [u, v] = this.travel;
    this.travel = [
      wrap(u + (wind[0] * dt) / TILE, 1),
      wrap(v + ((wind[2] - VERTICAL_SCALE * SINKING) * dt) / TILE, 1),
    ];
    this.uniforms.write({
      // The lean is about the eye's own height, or a gust would sweep them by on high ground.
      eyeInTile: [
        wrap(x / TILE - this.travel[0], 1),
        wrap((z + VERTICAL_SCALE * y) / TILE - this.travel[1], 1),
      ],
      perMetreUp,
      tilesPerMetre: 1 / TILE,
    });
  }

  /** Draws onto the tone-mapped picture. */
  draw(pass: GPURenderPassEncoder, surroundings: Bindings): void {
    if (this.visible) this.pipeline.required.cover(pass, { ...surroundings, curtains: this.uniforms.buffer });
  }
}
