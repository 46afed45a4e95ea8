import colorShader from 'wgsl:ground/color_map';
import normalShader from 'wgsl:lying/normal_map';
import crumbShader from 'wgsl:tracks/crumb_map';
import CRUMB_TEXELS from 'wgsl-const:ground/crumbs/CRUMB_TEXELS';
import materialLayout from 'wgsl-struct:ground/snow/SnowMaterial';
import type { View } from '../../core/camera/view.ts';
import { type Files, SURFACE_SIDE } from '../../core/files/forms.ts';
import { generateTexture } from '../../core/gpu/generate.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import type { Bindings } from '../../core/gpu/pipeline.ts';
import { type StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import { linearColor, smoothstep, wrap } from '../../core/math.ts';
import type { Settings } from '../../core/settings.ts';
import { overwrite } from './own-maps.ts';

/** Under this many metres of snow, boughs and roofs carry all that they can. */
const LADEN_DEPTH = 0.15;

/** Ripples are drawn out to where a pixel spans this share of their tile. */
const FAINTEST_RIPPLE = 0.02;
/** Tiles smaller than this many metres do not shorten that range, since the shade under bodies ends there too. */
const USUAL_TILING = 10;
/** The temperatures over which the snow's look goes from fresh to melting, in °C. */
const THAWING_TEMPERATURES = [0, 2] as const;

/** How the snow's surface looks: its tiled maps and its options. */
export class SnowMaterial {
  readonly bindings: Bindings;
  /** Metres beyond which ripples are too small to see. */
  rippleRange = 0;
  private readonly uniforms: StructBuffer;
  private tiling = 1;

  private constructor(gpu: Gpu, maps: Record<'colorMap' | 'normalMap' | 'crumbMap', GPUTexture>) {
    this.uniforms = uniforms(gpu, materialLayout);
    this.bindings = { snowMaterial: this.uniforms.buffer, ...maps };
  }

  static async create(gpu: Gpu, files: Files): Promise<SnowMaterial> {
    const [colorMap, normalMap, crumbMap] = await Promise.all([
      generateTexture(gpu, colorShader, SURFACE_SIDE, 'rgba8unorm'),
      generateTexture(gpu, normalShader, SURFACE_SIDE, 'rgba8unorm'),
      generateTexture(gpu, crumbShader, CRUMB_TEXELS, 'rgba8unorm'),
    ]);
    const { RED, GREEN, BLUE, ALPHA } = GPUColorWrite;
    if (files.colorMap) await overwrite(gpu, colorMap, files.colorMap, RED | GREEN | BLUE);
    if (files.specularMap) await overwrite(gpu, colorMap, files.specularMap, ALPHA);
    if (files.normalMap) await overwrite(gpu, normalMap, files.normalMap, RED | GREEN);
    return new SnowMaterial(gpu, { colorMap, normalMap, crumbMap });
  }

  configure({ options }: Settings): void {
    const { color, specular, shininess, normalStrength, tiling } = options.surface;
    this.tiling = tiling;
    const colors = { color: linearColor(color), specular: linearColor(specular) };
    const thawing = smoothstep(...THAWING_TEMPERATURES, options.weather.temperature);
    this.uniforms.set(0, { ...colors, thawing, shininess, normalStrength, tilesPerMetre: 1 / tiling });
  }

  /** `depth` is that of the snow around the eye. */
  follow({ eye: [x, , z], focalLength }: View, depth: number): void {
    this.rippleRange = FAINTEST_RIPPLE * focalLength * Math.max(this.tiling, USUAL_TILING);
    this.uniforms.write({
      rippleRange: this.rippleRange,
      laden: smoothstep(0, LADEN_DEPTH, depth),
      eyeInTile: [wrap(x / this.tiling, 1), wrap(z / this.tiling, 1)],
    });
  }
}
