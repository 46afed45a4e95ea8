import * as THREE from 'three/webgpu';
import { perlin } from '../../core/noise.ts';
import { TILING } from '../shading/nodes.ts';

const SIDE_BITS = 8;
const SIDE = 2 ** SIDE_BITS;
/** From a texel to the 32-bit coordinates in which the noise repeats. */
const TEXEL_SHIFT = 32 - SIDE_BITS;
/** The steepest slope, in heights per tile, as in wgsl/lying/normal_map.wgsl. */
const STEEPEST = 80;

/** Octaves of noise, the first with 2 to the power of `cellBits` cells along the tile. */
function noiseAt(x: number, z: number, cellBits: number, octaves: number): number {
  const GAIN = 0.65;
  let sum = 0;
  for (let octave = 0; octave < octaves; octave++) {
    sum +=
      GAIN ** octave * perlin(x << TEXEL_SHIFT, z << TEXEL_SHIFT, 32 - cellBits - octave, cellBits + octave);
  }
  return sum;
}

/** Ridged ripples, three times as dense along z, with fine grain on top. The numbers are chosen by eye. */
function heightAt(x: number, z: number): number {
  const ripples = 1 - Math.hypot(noiseAt(x, 3 * z, 2, 2), 0.12);
  return 0.8 * ripples + 0.2 * noiseAt(x, z, 5, 2);
}

/** A simpler bump map than that of wgsl/lying/normal_map.wgsl, with the same channels: slope in x, slope in z, and noise. */
export function createBumps(): THREE.Texture {
  const heights = Float32Array.from({ length: SIDE * SIDE }, (_, at) => heightAt(at % SIDE, at >> SIDE_BITS));
  const heightOf = (x: number, z: number): number => heights[(z % SIDE) * SIDE + (x % SIDE)] as number;
  const texels = new Uint8ClampedArray(4 * SIDE * SIDE);
  for (let z = 0; z < SIDE; z++) {
    for (let x = 0; x < SIDE; x++) {
      const slopeTo = (other: number): number => ((other - heightOf(x, z)) * SIDE) / STEEPEST;
      const signed = [slopeTo(heightOf(x + 1, z)), slopeTo(heightOf(x, z + 1)), noiseAt(x, z, 3, 5), 1];
      texels.set(
        signed.map((value) => 127.5 * (1 + value)),
        4 * (z * SIDE + x),
      );
    }
  }
  const filters = { magFilter: THREE.LinearFilter, minFilter: THREE.LinearMipmapLinearFilter, anisotropy: 4 };
  const texture = new THREE.DataTexture(new Uint8Array(texels.buffer), SIDE, SIDE);
  return Object.assign(texture, TILING, filters, { generateMipmaps: true, needsUpdate: true });
}
