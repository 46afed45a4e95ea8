// The twin of `perlin` in wgsl/lib/noise.wgsl.
import { hashCell, mix } from './math.ts';

const fade = (t: number): number => t * t * t * (t * (t * 6 - 15) + 10);

/** Noise within ±1 at 32-bit integer coordinates, on a lattice whose cells are 2^cellBits across. */
export function perlin(atX: number, atZ: number, cellBits: number, salt: number): number {
  const side = 1 << cellBits;
  const periodMask = -1 >>> cellBits;
  const x = (atX & (side - 1)) / side;
  const z = (atZ & (side - 1)) / side;
  const corner = (dx: number, dz: number): number => {
    const bits = hashCell(
      ((atX >>> cellBits) + dx) & periodMask,
      ((atZ >>> cellBits) + dz) & periodMask,
      salt,
    );
    // Each half of the hash is one component of the gradient, from −1 to 1.
    const gradientX = (bits & 0xffff) / 32768 - 1;
    const gradientZ = (bits >>> 16) / 32768 - 1;
    return gradientX * (x - dx) + gradientZ * (z - dz);
  };
  return mix(mix(corner(0, 0), corner(1, 0), fade(x)), mix(corner(0, 1), corner(1, 1), fade(x)), fade(z));
}
