// A place is a position on the ground in integers, which keep their precision far from the origin.
import TEXEL_METRES from 'wgsl-const:lib/place/TEXEL_METRES';
import UNITS_PER_METRE from 'wgsl-const:lib/place/UNITS_PER_METRE';

export { TEXEL_METRES, UNITS_PER_METRE };

export const placeOf = (metres: number): number => Math.round(metres * UNITS_PER_METRE);
