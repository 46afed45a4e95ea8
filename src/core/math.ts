// Scalar and vector helpers in double precision, which world positions need far from the origin.
export type Vec2 = readonly [number, number];
export type Vec3 = readonly [number, number, number];

export const radians = (degrees: number): number => (degrees * Math.PI) / 180;
export const clamp = (x: number, low: number, high: number): number => Math.min(Math.max(x, low), high);
export const mix = (a: number, b: number, t: number): number => a + (b - a) * t;
/** The remainder with the sign of the period. */
export const wrap = (x: number, period: number): number => x - period * Math.floor(x / period);

/** To so many places after the point, and never −0. */
export const roundedTo = (x: number, places: number): number => Number(x.toFixed(places)) + 0;

export function smoothstep(low: number, high: number, x: number): number {
  const t = clamp((x - low) / (high - low), 0, 1);
  return t * t * (3 - 2 * t);
}

export const perAxis = (value: (axis: 0 | 1 | 2) => number): Vec3 => [value(0), value(1), value(2)];
export const add = (a: Vec3, b: Vec3): Vec3 => perAxis((i) => a[i] + b[i]);
export const subtract = (a: Vec3, b: Vec3): Vec3 => perAxis((i) => a[i] - b[i]);
export const scale = (a: Vec3, factor: number): Vec3 => perAxis((i) => a[i] * factor);
export const multiply = (a: Vec3, b: Vec3): Vec3 => perAxis((i) => a[i] * b[i]);
export const blend = (a: Vec3, b: Vec3, t: number): Vec3 => perAxis((i) => mix(a[i], b[i], t));
export const dot = (a: Vec3, b: Vec3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const length = (a: Vec3): number => Math.hypot(a[0], a[1], a[2]);

export function cross(a: Vec3, b: Vec3): Vec3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function normalize(a: Vec3, fallback: Vec3 = [0, 0, 0]): Vec3 {
  const size = length(a);
  return size > 1e-12 ? scale(a, 1 / size) : fallback;
}

/** The unit vector at an azimuth (0 toward +x, π/2 toward +z) and an elevation, in radians. */
export function direction(azimuth: number, elevation = 0): Vec3 {
  const level = Math.cos(elevation);
  return [Math.cos(azimuth) * level, Math.sin(elevation), Math.sin(azimuth) * level];
}

/** The same integer hash as wgsl/lib/hash.wgsl. */
export function hash(key: number): number {
  const first = Math.imul(key ^ (key >>> 16), 0x7feb352d);
  const second = Math.imul(first ^ (first >>> 15), 0x846ca68b);
  return (second ^ (second >>> 16)) >>> 0;
}

/** A repeatable stream of numbers in [0, 1). */
export function randomStream(seed: number): () => number {
  let key = hash(seed + 1);
  return () => hash(key++) / 2 ** 32;
}

/** The same as `hashCell` in wgsl/lib/hash.wgsl. */
export function hashCell(x: number, z: number, salt = 0): number {
  return hash(Math.imul(x, 0x9e3779b1) + Math.imul(z, 0x85ebca77) + salt);
}

/** Moves a value toward a goal, by at most `step`. */
export const approach = (value: number, goal: number, step: number): number =>
  value + clamp(goal - value, -step, step);

export const linearFromEncoded = (encoded: number): number =>
  encoded <= 0.04045 ? encoded / 12.92 : ((encoded + 0.055) / 1.055) ** 2.4;

/** Linear red, green and blue of an sRGB colour like `#80c0ff`. */
export const linearColor = (hex: string): Vec3 =>
  perAxis((channel) =>
    linearFromEncoded(Number.parseInt(hex.slice(1 + 2 * channel, 3 + 2 * channel), 16) / 255),
  );
