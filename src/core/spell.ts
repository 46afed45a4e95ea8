// What the weather hands to the ground.
import SHAFT_CORE from 'wgsl-const:world/showers/SHAFT_CORE';
import { length, normalize, smoothstep, type Vec2, type Vec3 } from './math.ts';
import { freezingRateOf, freshDensityOf, meltRateOf, transportOf } from './science/snowpack.ts';

/** Where a cloud's snow comes down. */
export interface Shower {
  center: Vec2;
  radius: number;
  /** The share of the weather's rate that falls at its centre. */
  share: number;
}

/** What the weather does to open ground in some span of time. */
export interface Spell {
  seconds: number;
  /** In °C. */
  temperature: number;
  /** In m/s, at a height of 10 m. */
  wind: number;
  /** The wind's unit vector in x and z. */
  downwind: Vec2;
  /** Millimetres of water that fall. */
  water: number;
  /** Metres of fresh snow that this water makes. */
  depth: number;
  /** Millimetres of water that melt, if the snow holds that much. */
  melt: number;
  /** Millimetres of melt water that freeze again, if the snow holds that much. */
  frost: number;
  /** Kilograms of snow that the wind carries across a line one metre long. */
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
    sum += share * (1 - smoothstep(SHAFT_CORE, 1, Math.hypot(x - center[0], z - center[1]) / radius));
  }
  return sum;
}
