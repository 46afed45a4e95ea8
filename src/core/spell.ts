// What the weather hands to the ground.
import { length, normalize, smoothstep, type Vec2, type Vec3 } from './math.ts';
import { freezingRateOf, freshDensityOf, meltRateOf, transportOf } from './science/snowpack.ts';

/** Where a cloud's snow comes down. */
export interface Shower {
  center: Vec2;
  radius: number;
  /** Of the rate, at its middle. */
  share: number;
}

/** What the weather does to open ground in some span of time. */
export interface Spell {
  seconds: number;
  /** In °C. */
  temperature: number;
  /** In m/s at 10 m, and its unit vector in x and z. */
  wind: number;
  downwind: Vec2;
  /** Millimetres of water that fall, and the metres of snow that they make. */
  water: number;
  depth: number;
  /** Millimetres of water that melt, where there are so many. */
  melt: number;
  /** Millimetres of melt water that freeze again, where there are so many. */
  frost: number;
  /** Kilograms that blow across each metre. */
  blown: number;
  /** With none, the snow falls everywhere. */
  showers: readonly Shower[];
}

/** What so many seconds of weather do, in a wind of some velocity. */
export function spellOf(
  { rate, temperature }: Record<'rate' | 'temperature', number>,
  seconds: number,
  velocity: Vec3,
): Spell {
  const wind = length(velocity);
  const [x, , z] = normalize(velocity, [1, 0, 0]);
  const water = (rate * seconds) / 3600;
  return {
    seconds,
    temperature,
    wind,
    downwind: [x, z],
    water,
    depth: water / freshDensityOf(temperature),
    melt: meltRateOf(temperature) * seconds,
    frost: freezingRateOf(temperature) * seconds,
    blown: transportOf(wind, temperature) * seconds,
    showers: [],
  };
}

/** The share of a spell's snow that falls on a place. Its twin is in wgsl/world/showers.wgsl. */
export function shareAt(showers: readonly Shower[], x: number, z: number): number {
  let sum = showers.length === 0 ? 1 : 0;
  for (const { center, radius, share } of showers) {
    sum += share * (1 - smoothstep(0.55, 1, Math.hypot(x - center[0], z - center[1]) / radius));
  }
  return sum;
}
