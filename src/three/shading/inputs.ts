import * as THREE from 'three/webgpu';
import type { Vec3 } from '../../core/math.ts';
import type { LyingSnow } from '../../snow/lying/lying-snow.ts';
import { EXACT, TILING, wrapped } from './nodes.ts';

/** Written once for each render, and not for each mesh. */
function shared<Uniform extends { setGroup(group: THREE.UniformGroupNode): unknown }>(
  uniform: Uniform,
): Uniform {
  uniform.setGroup(THREE.TSL.renderGroup);
  return uniform;
}

const number = (): THREE.UniformNode<'float', number> => shared(THREE.TSL.uniform(0));
const vector3 = (): THREE.UniformNode<'vec3', THREE.Vector3> =>
  shared(THREE.TSL.uniform(new THREE.Vector3()));
const vector4 = (): THREE.UniformNode<'vec4', THREE.Vector4> =>
  shared(THREE.TSL.uniform(new THREE.Vector4()));

/** The uniforms and the textures that the coat and the blanket are shaded by. */
export class SnowInputs {
  readonly focus = vector3();
  /** In metres, in the open. */
  readonly depth = number();
  /** From 0 for fresh snow to 1 for melting snow. */
  readonly thawing = number();
  /** See `Gales`. */
  readonly plaster = vector3();
  /** 1 in a scene that has no light at all. */
  readonly isUnlit = number();
  /** For materials that take no light: the way to the sun, and what white gives back of it. */
  readonly toSun = vector3();
  readonly sun = vector3();
  /** See `Cascades` in wgsl/lying/exposure.wgsl, and `TrackWindows` in wgsl/lying/track_map.wgsl. */
  readonly cascades = [vector4(), vector4(), vector4()] as const;
  readonly fadesWithHeight = number();
  readonly trackWindows = [vector4(), vector4()] as const;
  readonly textures: Record<'exposure' | 'tracks' | 'bumps' | 'crumbs', THREE.Texture>;

  /** `skyLight` is one texel: see `Lighting`. */
  constructor(
    private readonly lying: LyingSnow,
    readonly skyLight: THREE.Texture,
  ) {
    this.textures = {
      exposure: wrapped(lying.exposure.bindings.exposureMap, EXACT),
      tracks: wrapped(lying.trackMaps.bindings.trackMaps, TILING),
      bumps: wrapped(lying.textures.bumps, { ...TILING, anisotropy: 4 }),
      crumbs: wrapped(lying.textures.crumbs, TILING),
    };
  }

  follow(focus: Vec3): void {
    const { depth, exposure, trackMaps, snowpack } = this.lying;
    const [plasterX, plasterZ] = snowpack.gales.plaster;
    this.plaster.value.set(plasterX, 0, plasterZ);
    this.focus.value.set(...focus);
    this.depth.value = depth;
    this.fadesWithHeight.value = exposure.cascades.fadesWithHeight;
    for (const [index, { value }] of this.cascades.entries())
      value.fromArray(exposure.cascades.windows, 4 * index);
    for (const [index, { value }] of this.trackWindows.entries())
      value.fromArray(trackMaps.windows, 4 * index);
  }

  dispose(): void {
    for (const texture of Object.values(this.textures)) texture.dispose();
  }
}
