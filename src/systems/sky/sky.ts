import cloudsShader from 'wgsl:sky/clouds';
import drawShader from 'wgsl:sky/draw';
import lightLayout from 'wgsl-struct:world/daylight/Daylight';
import type { Panorama } from '../../core/files/forms.ts';
import type { Frame } from '../../core/gpu/frame.ts';
import { generateTexture } from '../../core/gpu/generate.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { type OpaquePass, OpaquePipeline } from '../../core/gpu/opaque.ts';
import type { Bindings } from '../../core/gpu/pipeline.ts';
import { type StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import { scale, smoothstep, type Vec2, type Vec3, wrap } from '../../core/math.ts';
import { CLEAR_AIR, extinctionOf } from '../../core/science/snowfall.ts';
import type { Settings } from '../../core/settings.ts';
import { daylightOf, type Lighting, tinted } from './daylight.ts';
import { type StudiedPanorama, studyPanorama } from './panorama.ts';

/** The sky has a broken deck from this rate up, closes over between these square roots of the rate, and hides the sun between those. */
const BROKEN_RATE = 0.03;
const CLOSING_RATES = [0.28, 0.62] as const;
const OVERCAST_RATES = [0.3, 1.05] as const;
/** Tiles of the cloud texture for each metre that the wind blows. */
const CLOUD_PACE = 6e-4;

/** The sun, the sky and the light that they give to everything else. */
export class Sky {
  toSun: Vec3 = [0, 1, 0];
  /** 0 by day and 1 at night. */
  night = 0;
  /** Of the generated sun: less than 1 indoors. */
  sunShare = 1;
  readonly light: Bindings;
  private drift: Vec2 = [0, 0];
  private readonly uniforms: StructBuffer;
  /** That of the user's sky. */
  private readonly ownLighting: Lighting | undefined;

  private constructor(
    gpu: Gpu,
    private readonly pipeline: OpaquePipeline,
    clouds: GPUTexture,
    own: StudiedPanorama | undefined,
  ) {
    const { lighting, texture: panorama } = own ?? {};
    this.ownLighting = lighting;
    this.uniforms = uniforms(gpu, lightLayout);
    this.light = {
      daylight: this.uniforms.buffer,
      clouds,
      ...(panorama && { panorama }),
      tiling: gpu.linearSampler('repeat'),
      around: gpu.linearSampler('repeat', 'clamp-to-edge'),
    };
  }

  static async create(gpu: Gpu, own: Panorama | undefined): Promise<Sky> {
    const clouds = await generateTexture(gpu, cloudsShader, 512, 'rgba8unorm');
    return new Sky(
      gpu,
      new OpaquePipeline(gpu, { shader: drawShader }),
      clouds,
      own && (await studyPanorama(gpu, own)),
    );
  }

  isDarkWith({ options }: Settings): boolean {
    return (this.ownLighting ?? daylightOf(options.sun, { closed: 0, overcast: 0 })).night > 0;
  }

  configure({ options: { sun, weather } }: Settings): void {
    const everywhere = weather.clouds.length === 0 ? weather.rate : 0;
    const overcast = smoothstep(...OVERCAST_RATES, Math.sqrt(everywhere));
    const closed = smoothstep(...CLOSING_RATES, Math.sqrt(everywhere));
    const { toSun, night, colors } = this.ownLighting ?? daylightOf(sun, { closed, overcast });
    const share = this.ownLighting ? 1 : this.sunShare;
    this.toSun = toSun;
    this.night = night;
    this.uniforms.set(0, {
      toSun,
      night,
      haze: CLEAR_AIR,
      snowHaze: extinctionOf(everywhere) - CLEAR_AIR,
      showerHaze: extinctionOf(weather.rate) - CLEAR_AIR,
      cloudiness: closed + smoothstep(0, BROKEN_RATE, everywhere) - 1,
      ...tinted({ ...colors, sun: scale(colors.sun, share) }, sun),
    });
  }

  advance({ dt }: Frame, wind: Vec3): void {
    const [u, v] = this.drift;
    this.drift = [wrap(u - wind[0] * dt * CLOUD_PACE, 1), wrap(v - wind[2] * dt * CLOUD_PACE, 1)];
    this.uniforms.write({ cloudDrift: this.drift });
  }

  /** Draw it last, so that only the pixels left empty are shaded. */
  draw(opaque: OpaquePass): void {
    this.pipeline.use(opaque, this.light).draw(3);
  }
}
