// A user's sky: its exposure, the light that it gives, and its texture.
import { brightness, type LightImage, type Panorama } from '../../core/files/forms.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { add, dot, normalize, perAxis, scale, smoothstep, type Vec3 } from '../../core/math.ts';
import { createPace, inSlices, nextTask } from '../../core/pacing.ts';
import type { Lighting } from './daylight.ts';
import { exposureFor } from './exposure.ts';

/** The sun is taken to be all light in excess of the sky's mean, within 0.2 radians of the brightest spot. */
const SUN_SPREAD = Math.cos(0.2);
/** The least y of the direction to the sun. */
const LOWEST_SUN = 0.06;
/** An LDR image has clipped the sun, so its light is multiplied by `gain`, up to a brightness of `brightest`. */
const CLIPPED_SUN = { gain: 12, brightest: 1.2 };
/** An LDR image's values are clamped to this before the tone curve is inverted, since white would be very bright. */
const WHITEST = 0.97;
/** The most ambient light that an LDR image gives. Under a white sky, the snow would otherwise be all white. */
const BRIGHTEST_SHADE = 0.9;
/** The horizon's colour is a mean whose weight falls off with a direction's y at this rate. */
const HORIZON_FALLOFF = 12;
/** The brightnesses of the ambient light between which night turns to day. */
const TWILIGHT = [0.03, 0.12] as const;
/** The largest value of `rgb9e5ufloat`. */
const BRIGHTEST = 65_000;
const ROWS_AT_ONCE = 16;

export interface PreparedPanorama {
  lighting: Lighting;
  texture: GPUTexture;
}

interface Patch {
  direction: Vec3;
  light: Vec3;
  /** Its solid angle, over π. */
  share: number;
}

/** Undoes `toneMapped` of wgsl/lib/tone.wgsl, so that a picture is shown as it is. */
function inverseToneMapped(shown: number): number {
  const value = Math.min(shown, WHITEST);
  // The curve is a ratio of quadratics, so its inverse is a root of ax² + bx + c.
  const a = 2.43 * value - 2.51;
  const b = 0.59 * value - 0.03;
  const c = 0.14 * value;
  return (-b - Math.sqrt(b * b - 4 * a * c)) / (2 * a) / 0.8;
}

/** The sky above the horizon, as a patch for each pixel. A tiny image is sampled on a grid of 64 × 16. */
function patchesOf({ width, height, values }: LightImage, lightOf: (value: number) => number): Patch[] {
  const columns = Math.max(width, 64);
  const rows = Math.max(height >> 1, 16);
  return Array.from({ length: columns * rows }, (_, index) => {
    const u = ((index % columns) + 0.5) / columns;
    const v = (Math.floor(index / columns) + 0.5) / rows / 2;
    const horizontal = Math.sin(Math.PI * v);
    const bearing = 2 * Math.PI * (u - 0.5);
    const at = 3 * (Math.floor(v * height) * width + Math.floor(u * width));
    return {
      direction: [horizontal * Math.sin(bearing), Math.cos(Math.PI * v), -horizontal * Math.cos(bearing)],
      light: perAxis((channel) => lightOf(values[at + channel] ?? 0)),
      share: (Math.PI * horizontal) / (columns * rows),
    };
  });
}

const sumOf = (patches: Patch[], term: (patch: Patch) => Vec3): Vec3 =>
  patches.map(term).reduce(add, [0, 0, 0]);

function meanOf(patches: Patch[], weight: (direction: Vec3) => number): Vec3 {
  const total = patches.reduce((sum, { direction, share }) => sum + weight(direction) * share, 0);
  return sumOf(patches, ({ direction, light, share }) => scale(light, (weight(direction) * share) / total));
}

function lightingOf(patches: Patch[], clipped: boolean): Lighting {
  const peak = patches.reduce((best, patch) =>
    brightness(...patch.light) > brightness(...best.light) ? patch : best,
  );
  const sunlit = patches.filter(({ direction }) => dot(direction, peak.direction) > SUN_SPREAD);
  const sky = patches.filter(({ direction }) => dot(direction, peak.direction) <= SUN_SPREAD);
  const ambient = meanOf(sky, ([, y]) => y);
  const excess = ({ light, share }: Patch): Vec3 =>
    perAxis((channel) => Math.max(light[channel] - ambient[channel], 0) * share);
  const [x, y, z] = normalize(
    sumOf(sunlit, (patch) => scale(patch.direction, brightness(...excess(patch)))),
    peak.direction,
  );
  const sun = sumOf(sunlit, excess);
  const gain = clipped ? Math.min(CLIPPED_SUN.gain, CLIPPED_SUN.brightest / brightness(...sun)) : 1;
  const dimming = clipped ? Math.min(BRIGHTEST_SHADE / brightness(...ambient), 1) : 1;
  const horizon = meanOf(sky, ([, up]) => Math.exp(-HORIZON_FALLOFF * up));
  return {
    toSun: normalize([x, Math.max(y, LOWEST_SUN), z]),
    night: 0,
    colors: {
      sun: scale(sun, gain),
      ambient: scale(ambient, dimming),
      horizon,
      zenith: meanOf(sky, ([, up]) => up ** 2),
      glow: [0, 0, 0],
    },
  };
}

/** Packs texels as `rgb9e5ufloat`: three mantissas of 9 bits, and a shared exponent with a bias of 15. */
function packed(values: Float32Array, lightOf: (value: number) => number): Uint32Array<ArrayBuffer> {
  const channel = (at: number): number => Math.min(lightOf(values[at] as number), BRIGHTEST);
  return new Uint32Array(values.length / 3).map((_, pixel) => {
    const red = channel(3 * pixel);
    const green = channel(3 * pixel + 1);
    const blue = channel(3 * pixel + 2);
    const exponent = Math.max(Math.floor(Math.log2(Math.max(red, green, blue))) + 16, 0);
    const unit = 2 ** (24 - exponent);
    return (red * unit) | ((green * unit) << 9) | ((blue * unit) << 18) | (exponent << 27);
  });
}

export async function preparePanorama(gpu: Gpu, { levels, highRange }: Panorama): Promise<PreparedPanorama> {
  const pace = createPace();
  const { width, height } = levels[0] as LightImage;
  const coarsest = levels.at(-1) as LightImage;
  await nextTask();
  const { toSun, colors } = lightingOf(
    patchesOf(coarsest, (value) => value),
    false,
  );
  await nextTask();
  const snowRadiance = brightness(...add(colors.ambient, scale(colors.sun, toSun[1])));
  const exposure = exposureFor(levels, snowRadiance);
  const lightOf = highRange ? (value: number) => value * exposure : inverseToneMapped;
  await nextTask();
  const lighting = lightingOf(patchesOf(coarsest, lightOf), !highRange);
  await nextTask();

  const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
  const texture = gpu.texture('Sky.panorama', {
    size: [width, height],
    format: 'rgb9e5ufloat',
    mipLevelCount: levels.length,
    usage,
  });
  for (const [mipLevel, level] of levels.entries()) {
    const write = (from: number, to: number): void => {
      const texels = packed(level.values.subarray(3 * level.width * from, 3 * level.width * to), lightOf);
      gpu.device.queue.writeTexture(
        { texture, mipLevel, origin: [0, from] },
        texels,
        { bytesPerRow: 4 * level.width },
        [level.width, to - from],
      );
    };
    await inSlices(level.height, pace, write, ROWS_AT_ONCE);
  }
  return {
    lighting: { ...lighting, night: 1 - smoothstep(...TWILIGHT, brightness(...lighting.colors.ambient)) },
    texture,
  };
}
