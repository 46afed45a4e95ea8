/** Values are hashed in fixed point, with this many steps in a unit. Divide a large integer by it first. */
export const HASH_SCALE = 4096;
const FNV_PRIME = 16_777_619;

/** Mixes a number into a 32-bit hash, in the manner of FNV-1a. */
export const mixHash = (hash: number, value: number): number =>
  Math.imul(hash ^ (HASH_SCALE * value), FNV_PRIME) ^ (hash >>> 15);
