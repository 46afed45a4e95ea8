// The colours of a winter day by the sun's height. They are chosen by eye, with exposure built in.
import {
  add,
  blend,
  direction,
  linearColor,
  multiply,
  radians,
  scale,
  smoothstep,
  type Vec3,
} from '../../core/math.ts';
import type { Options } from '../../core/options/schema.ts';

/** Linear radiances, as wgsl/world/daylight.wgsl describes them. */
type Daylight = Record<'sun' | 'ambient' | 'zenith' | 'horizon' | 'glow', Vec3>;

export interface Lighting {
  toSun: Vec3;
  /** 0 by day and 1 at night. */
  night: number;
  colors: Daylight;
}

type Key = [elevation: number, light: Daylight];

/** Where the sun's own light ends and the moon's begins, and how high the moon stands, in degrees. */
const DUSK = -4;
const MOON_ELEVATION = 17;
const LOWEST_SUN = 1;

const KEYS: [Key, ...Key[]] = [
  [
    -10,
    {
      sun: [0.17, 0.25, 0.42],
      ambient: [0.026, 0.044, 0.095],
      zenith: [0.004, 0.009, 0.026],
      horizon: [0.026, 0.046, 0.092],
      glow: [0.06, 0.09, 0.15],
    },
  ],
  [
    DUSK,
    {
      sun: [0, 0, 0],
      ambient: [0.05, 0.075, 0.18],
      zenith: [0.012, 0.025, 0.08],
      horizon: [0.1, 0.09, 0.17],
      glow: [0, 0, 0],
    },
  ],
  [
    0,
    {
      sun: [2.6, 0.9, 0.35],
      ambient: [0.1, 0.14, 0.29],
      zenith: [0.025, 0.05, 0.14],
      horizon: [0.2, 0.19, 0.3],
      glow: [1.5, 0.5, 0.16],
    },
  ],
  [
    10,
    {
      sun: [3.3, 2.15, 1.05],
      ambient: [0.135, 0.205, 0.37],
      zenith: [0.03, 0.07, 0.17],
      horizon: [0.2, 0.27, 0.41],
      glow: [1.6, 0.85, 0.27],
    },
  ],
  [
    24,
    {
      sun: [1.6, 1.3, 0.85],
      ambient: [0.13, 0.21, 0.39],
      zenith: [0.045, 0.11, 0.3],
      horizon: [0.3, 0.4, 0.58],
      glow: [1.1, 0.85, 0.5],
    },
  ],
  [
    50,
    {
      sun: [0.84, 0.76, 0.6],
      ambient: [0.13, 0.21, 0.4],
      zenith: [0.06, 0.15, 0.4],
      horizon: [0.4, 0.52, 0.72],
      glow: [0.8, 0.72, 0.55],
    },
  ],
];

/** A closed deck of cloud: the tint of its light, and the shares of the sun and of its glow that get through. */
const OVERCAST_TINT: Vec3 = [0.76, 0.94, 1.3];
const VEILED_SUN = 0.27;
const VEILED_GLOW = 0.12;

function blendLight(from: Daylight, to: Daylight, share: number): Daylight {
  const parts = Object.entries(from).map(([name, color]) => [
    name,
    blend(color, to[name as keyof Daylight], share),
  ]);
  return Object.fromEntries(parts);
}

function colorsAt(elevation: number): Daylight {
  let [from, light] = KEYS[0];
  for (const [to, next] of KEYS.slice(1)) {
    light = blendLight(light, next, smoothstep(from, to, elevation));
    from = to;
  }
  return light;
}

/** Under cloud, the light that the sun gave comes evenly from the whole sky. */
function underCloud({ sun, ambient, glow }: Daylight, sunHeight: number): Daylight {
  const [, brightness] = add(ambient, scale(sun, 0.85 * sunHeight));
  const grey = scale(OVERCAST_TINT, brightness);
  return {
    sun: scale(sun, VEILED_SUN),
    ambient: grey,
    zenith: scale(grey, 0.3),
    horizon: scale(grey, 0.72),
    glow: scale(glow, VEILED_GLOW),
  };
}

/** `overcast` runs from 0 to 1. */
export function daylightOf({ elevation, azimuth }: Options['sun'], overcast: number): Lighting {
  const height = radians(elevation < DUSK ? MOON_ELEVATION : Math.max(elevation, LOWEST_SUN));
  const clear = colorsAt(elevation);
  return {
    toSun: direction(radians(azimuth), height),
    night: 1 - smoothstep(-8, 2, elevation),
    colors: blendLight(clear, underCloud(clear, Math.sin(height)), overcast),
  };
}

export function tinted(colors: Daylight, { color, ambient }: Options['sun']): Daylight {
  const tint = linearColor(color);
  return {
    ...colors,
    sun: multiply(colors.sun, tint),
    glow: multiply(colors.glow, tint),
    ambient: multiply(colors.ambient, linearColor(ambient)),
  };
}
