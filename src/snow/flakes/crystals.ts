import crystalsShader from 'wgsl:flakes/crystals';
import { generateTexture } from '../../core/gpu/generate.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';

/** The atlas of flake shapes. Only scenes that show shapes load it. */
export function generateCrystals(gpu: Gpu): Promise<GPUTexture> {
  return generateTexture(gpu, crystalsShader, 512, 'r8unorm');
}
