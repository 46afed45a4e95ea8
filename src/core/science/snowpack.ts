// Snow on the ground. Temperatures are in °C, and water in mm, which is kg/m².

/** The density of the snow that a scene starts with, in kg/m³. Fresh snow is never denser. */
export const SETTLED_DENSITY = 120;

/** The slope at which loose snow rests: 50°. */
export const REPOSE = Math.tan((50 * Math.PI) / 180);

/** In kg/m³ (Hedstrom & Pomeroy 1998). */
export const freshDensityOf = (temperature: number): number =>
  Math.min(67.92 + 51.25 * Math.exp(temperature / 2.59), SETTLED_DENSITY);

/** The degree-day rate, in mm of water a second. */
export const meltRateOf = (temperature: number): number => (3.51 * Math.max(temperature, 0)) / 86_400;

/** The share of its ice that snow holds as water, as in FSM2. */
export const HELD_SHARE = 0.03;

/** That water freezes again at the same degree-day rate. */
export const freezingRateOf = (temperature: number): number => meltRateOf(-temperature);

/**
 * The relative rise in density each second, for a density in kg/m³ and a load in kg/m² (Anderson 1976, with the
 * constants of FSM2).
 */
export function settlingRateOf(density: number, load: number, temperature: number): number {
  const cold = Math.min(temperature, 0);
  const viscosity = 3.7e7 * Math.exp(-cold / 12.4 + density / 55.6);
  const compaction = (9.81 * load) / viscosity;
  const metamorphism = 2.8e-6 * Math.exp(cold / 23.8 - Math.max(density - 150, 0) / 21.7);
  return compaction + metamorphism;
}

/** The wind at 10 m from which snow blows, in m/s (Li & Pomeroy 1997). */
export const blowingThresholdOf = (temperature: number): number =>
  temperature < 0 ? 9.43 + 0.18 * temperature + 0.0033 * temperature ** 2 : 9.9;

/** Snow carried across each metre of open ground, in kg/s: Tabler's power law, less its value at the threshold. */
export const transportOf = (windSpeed: number, temperature: number): number =>
  Math.max(windSpeed ** 3.8 - blowingThresholdOf(temperature) ** 3.8, 0) / 233_847;
