// Snow on the ground. Temperatures are in °C, and water in mm, which is kg/m².

/** Of the snow that a scene starts with, and the most that fresh snow has, in kg/m³. */
export const SETTLED_DENSITY = 120;

/** The slope at which loose snow rests: 50°. */
export const REPOSE = Math.tan((50 * Math.PI) / 180);

/** In kg/m³ (Hedstrom & Pomeroy 1998). */
export const freshDensityOf = (temperature: number): number =>
  Math.min(67.92 + 51.25 * Math.exp(temperature / 2.59), SETTLED_DENSITY);

/** The degree-day rate, in mm of water a second. */
export const meltRateOf = (temperature: number): number => (3.51 * Math.max(temperature, 0)) / 86_400;

/** The wind at 10 m from which snow blows, in m/s (Li & Pomeroy 1997). */
export const blowingThresholdOf = (temperature: number): number =>
  temperature < 0 ? 9.43 + 0.18 * temperature + 0.0033 * temperature ** 2 : 9.9;

/** Snow carried across each metre of open ground, in kg/s: Tabler's power law, less its value at the threshold. */
export const transportOf = (windSpeed: number, temperature: number): number =>
  Math.max(windSpeed ** 3.8 - blowingThresholdOf(temperature) ** 3.8, 0) / 233_847;
