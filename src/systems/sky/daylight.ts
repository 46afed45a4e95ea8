// The colours of a winter day by the sun's height. They are chosen by eye, with exposure built in.
import {
  blend,
  direction,
  linearColor,
  mix,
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

/** Below this elevation of the sun, the moon lights the scene in its place. All elevations are in degrees. */
const DUSK = -4;
const MOON_ELEVATION = 17;
/** Above `DUSK`, the sun's light comes from no lower than this. */
const LOWEST_SUN = 1;
/** The sun's elevations between which night turns to day. */
const TWILIGHT = [-8, 2] as const;

/** The colours under a clear sky, by the sun's elevation. They are interpolated between these. */
const KEYS: [Key, ...Key[]] = [
  [
    -10,
    {
      sun: [0.14, 0.3, 0.385],
      ambient: [0.019, 0.052, 0.078],
      zenith: [0.004, 0.009, 0.026],
      horizon: [0.026, 0.046, 0.092],
      glow: [0.06, 0.09, 0.15],
    },
  ],
  [
    DUSK,
    {
      sun: [0, 0, 0],
      ambient: [0.042, 0.085, 0.17],
      zenith: [0.012, 0.025, 0.08],
      horizon: [0.1, 0.09, 0.17],
      glow: [0, 0, 0],
    },
  ],
  [
    0,
    {
      sun: [3, 1.3, 0.45],
      ambient: [0.1, 0.14, 0.29],
      zenith: [0.025, 0.05, 0.14],
      horizon: [0.2, 0.19, 0.3],
      glow: [1.5, 0.5, 0.16],
    },
  ],
  [
    10,
    {
      sun: [4.7, 3.7, 2.25],
      ambient: [0.135, 0.205, 0.37],
      zenith: [0.03, 0.07, 0.17],
      horizon: [0.2, 0.27, 0.41],
      glow: [1.4, 0.85, 0.32],
    },
  ],
  [
    24,
    {
      sun: [2.5, 2.15, 1.55],
      ambient: [0.135, 0.23, 0.44],
      zenith: [0.045, 0.11, 0.3],
      horizon: [0.3, 0.4, 0.58],
      glow: [1.1, 0.85, 0.5],
    },
  ],
  [
    50,
    {
      sun: [1.14, 1.04, 0.84],
      ambient: [0.135, 0.235, 0.47],
      zenith: [0.06, 0.15, 0.4],
      horizon: [0.4, 0.52, 0.72],
      glow: [0.8, 0.72, 0.55],
    },
  ],
  [
    90,
    {
      sun: [0.92, 0.84, 0.67],
      ambient: [0.135, 0.235, 0.47],
      zenith: [0.06, 0.15, 0.4],
      horizon: [0.4, 0.52, 0.72],
      glow: [0.8, 0.72, 0.55],
    },
  ],
];

/** The tint of the light under a closed deck of cloud. */
const OVERCAST_TINT: Vec3 = [0.85, 0.96, 1.17];
/** The share of the clear sun's light that the deck spreads over the sky. */
const SPREAD_SUN = 0.52;
/** The brightest that the sun and its glow are through the deck, as shares of the deck's light. */
const VEILED = { sun: 0.2, glow: 0.3 };
/** The deck's own brightness, as shares of its light: while the sun still gets under it, and once the sun is hidden. */
const DECK = {
  zenith: { sunlit: 0.3, overcast: 0.68 },
  horizon: { sunlit: 0.6, overcast: 0.78 },
};
/** In dim light the tone curve has more contrast, so the deck nears the light of the flakes, and keeps the sky's blue. */
const DIM = {
  /** The light starts to count as dim below `from`, and is wholly dim at `to`. */
  from: 0.62,
  to: 0.1,
  /** The deck's brightness then, in place of `DECK`'s. */
  deck: 1.08,
  /** The share of the clear sky's tint that it keeps. */
  blue: 0.55,
};
/** At night: the share of the light that the deck lets through, and its brightness in place of `DIM.deck`. */
const NIGHT_DECK = { light: 0.65, deck: 0.58 };

/** Each runs from 0 to 1. */
interface Cloudiness {
  /** How much of the blue sky is hidden. */
  closed: number;
  /** How much of the sun is hidden. */
  overcast: number;
}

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
function underCloud(
  clear: Daylight,
  sunHeight: number,
  night: number,
  { closed, overcast }: Cloudiness,
): Daylight {
  const brightness =
    (clear.ambient[1] + SPREAD_SUN * sunHeight * clear.sun[1]) * mix(1, NIGHT_DECK.light, night);
  const dimness = 1 - smoothstep(DIM.to, DIM.from, brightness);
  const tint = blend(OVERCAST_TINT, scale(clear.ambient, 1 / clear.ambient[1]), DIM.blue * dimness);
  const dimDeck = mix(DIM.deck, NIGHT_DECK.deck, night);
  const grey = scale(tint, brightness);
  const veiled = (light: Vec3, share: number): Vec3 => {
    const dimming = Math.min((share * brightness) / (Math.max(...light) || 1), 1);
    return blend(light, scale(light, dimming), overcast);
  };
  const deck = (part: keyof typeof DECK): Vec3 => {
    const withoutSun = mix(DECK[part].overcast, dimDeck, dimness);
    const share = mix(DECK[part].sunlit, withoutSun, overcast);
    return blend(clear[part], scale(grey, share), closed);
  };
  return {
    sun: veiled(clear.sun, VEILED.sun),
    ambient: blend(clear.ambient, grey, overcast),
    zenith: deck('zenith'),
    horizon: deck('horizon'),
    glow: veiled(clear.glow, VEILED.glow),
  };
}

export function daylightOf({ elevation, azimuth }: Options['sun'], cloudiness: Cloudiness): Lighting {
  const height = radians(elevation < DUSK ? MOON_ELEVATION : Math.max(elevation, LOWEST_SUN));
  const night = 1 - smoothstep(...TWILIGHT, elevation);
  return {
    toSun: direction(radians(azimuth), height),
    night,
    colors: underCloud(colorsAt(elevation), Math.sin(height), night, cloudiness),
  };
}

/** Applies the colours that the options give the sun and the ambient light. */
export function tinted(colors: Daylight, { color, ambient }: Options['sun']): Daylight {
  const tint = linearColor(color);
  return {
    ...colors,
    sun: multiply(colors.sun, tint),
    glow: multiply(colors.glow, tint),
    ambient: multiply(colors.ambient, linearColor(ambient)),
  };
}
