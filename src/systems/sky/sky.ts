import cloudsShader from 'wgsl:sky/clouds';
import drawShader from 'wgsl:sky/draw';
import CLOUD_TEXELS from 'wgsl-const:weather/streams/CLOUD_TEXELS';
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
import { type PreparedPanorama, preparePanorama } from './panorama.ts';

/** From this rate of snowfall up, in mm/h, the sky has a broken deck of cloud. */
const BROKEN_RATE = 0.03;
/** The range of the rate's square root over which the deck closes. */
const CLOSING_ROOTS = [0.28, 0.62] as const;
/** The range of the rate's square root over which the deck hides the sun. */
const OVERCAST_ROOTS = [0.3, 1.05] as const;
/** Tiles of the cloud texture for each metre that the wind blows. */
const CLOUD_PACE = 6e-4;

/** The sun, the sky and the light that they give to everything else. */
export class Sky {
  toSun: Vec3 = [0, 1, 0];
  /** 0 by day and 1 at night. */
  night = 0;
  /** The factor on the sun's light, unless the sky is the user's. It is less than 1 indoors. */
  sunShare = 1;
  readonly light: Bindings;
  private drift: Vec2 = [0, 0];
  private readonly uniforms: StructBuffer;
  private readonly panoramaLighting: Lighting | undefined;

  private constructor(
    gpu: Gpu,
    private readonly pipeline: OpaquePipeline,
    clouds: GPUTexture,
    own: PreparedPanorama | undefined,
  ) {
    const { lighting, texture: panorama } = own ?? {};
    this.panoramaLighting = lighting;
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
    const clouds = await generateTexture(gpu, cloudsShader, CLOUD_TEXELS, 'rgba8unorm');
    return new Sky(
      gpu,
      new OpaquePipeline(gpu, { shader: drawShader }),
      clouds,
      own && (await preparePanorama(gpu, own)),
    );
  }

  isDarkWith({ options }: Settings): boolean {
    return (this.panoramaLighting ?? daylightOf(options.sun, { closed: 0, overcast: 0 })).night > 0;
  }

  configure({ options: { sun, weather } }: Settings): void {
    // Snow that falls from placed clouds leaves the rest of the sky clear.
    const widespreadRate = weather.clouds.length === 0 ? weather.rate : 0;
    const overcast = smoothstep(...OVERCAST_ROOTS, Math.sqrt(widespreadRate));
    const closed = smoothstep(...CLOSING_ROOTS, Math.sqrt(widespreadRate));
    const { toSun, night, colors } = this.panoramaLighting ?? daylightOf(sun, { closed, overcast });
    const share = this.panoramaLighting ? 1 : this.sunShare;
    this.toSun = toSun;
    this.night = night;
    this.uniforms.set(0, {
      toSun,
      night,
      haze: CLEAR_AIR,
      snowHaze: extinctionOf(widespreadRate) - CLEAR_AIR,
      showerHaze: extinctionOf(weather.rate) - CLEAR_AIR,
      cloudiness: closed + smoothstep(0, BROKEN_RATE, widespreadRate) - 1,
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
