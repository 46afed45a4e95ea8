// The units of wgsl/lib/place.wgsl.
export const UNITS_PER_METRE = 800;
export const TEXEL_METRES = 0.04;

export const placeOf = (metres: number): number => Math.round(metres * UNITS_PER_METRE);
