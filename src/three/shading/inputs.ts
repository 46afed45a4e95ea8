import * as THREE from 'three/webgpu';
import { smoothstep, type Vec3 } from '../../core/math.ts';
import type { Cascades } from '../../snow/lying/exposure.ts';
import type { Snowpack } from '../../snow/lying/snowpack.ts';
import type { SceneLighting } from '../lighting.ts';
import type { SceneSettings } from '../options.ts';
import type { Space } from '../space.ts';

/** Makes three.js write a uniform once for each render, and not for each mesh. */
function shared<Uniform extends { setGroup(group: THREE.UniformGroupNode): unknown }>(
  uniform: Uniform,
): Uniform {
  uniform.setGroup(THREE.TSL.renderGroup);
  return uniform;
}

export const number = (): THREE.UniformNode<'float', number> => shared(THREE.TSL.uniform(0));
export const vector2 = (): THREE.UniformNode<'vec2', THREE.Vector2> =>
  shared(THREE.TSL.uniform(new THREE.Vector2()));
export const vector3 = (): THREE.UniformNode<'vec3', THREE.Vector3> =>
  shared(THREE.TSL.uniform(new THREE.Vector3()));
export const vector4 = (): THREE.UniformNode<'vec4', THREE.Vector4> =>
  shared(THREE.TSL.uniform(new THREE.Vector4()));

/** Only snow on WebGPU has tracks, and a blanket to show their crumbs. */
export type SnowTextures = Record<'exposure' | 'bumps', THREE.Texture> &
  Partial<Record<'tracks' | 'crumbs', THREE.Texture>>;

/** The uniforms and the textures that the coat and the blanket are shaded by. They are in metres with y up. */
export class SnowInputs {
  /** Metres in one unit of the host's world. */
  readonly unit = number();
  /** Rotates a direction from the host's axes to the snow's. */
  readonly axes = shared(THREE.TSL.uniform(new THREE.Matrix3()));
  /** The centre of the snow's detail: the eye, or the middle of an orthographic view. */
  readonly focus = vector3();
  /** The snow's depth in the open, in metres. */
  readonly depth = number();
  /** From 0 for fresh snow to 1 for melting snow. */
  readonly thawing = number();
  /** The direction in which walls with wind-blown snow face. Its length, up to 1, is how thick that is. See `Gales`. */
  readonly plaster = vector3();
  /** 1 in a scene that has no light at all. */
  readonly isUnlit = number();
  /** For materials that take no light: the direction to the sun, and the radiance of white that faces it. */
  readonly toSun = vector3();
  readonly sun = vector3();
  /** See `Cascades` in wgsl/lying/exposure.wgsl, and `TrackWindows` in wgsl/lying/track_map.wgsl. */
  readonly cascades = [vector4(), vector4(), vector4()] as const;
  readonly fadesWithHeight = number();
  readonly trackWindows = [vector4(), vector4()] as const;

  /** `skyLight` is one texel: see `Lighting`. */
  constructor(
    readonly textures: SnowTextures,
    readonly skyLight: THREE.Texture,
  ) {}

  configure({ weather }: SceneSettings, { unit, metresFromWorld }: Space): void {
    this.thawing.value = smoothstep(0, 2, weather.temperature);
    this.unit.value = unit;
    this.axes.value.setFromMatrix4(metresFromWorld).multiplyScalar(1 / unit);
  }

  follow(focus: Vec3, { openDepth, gales }: Snowpack, cascades: Omit<Cascades, 'focusHeight'>): void {
    const [plasterX, plasterZ] = gales.plaster;
    this.plaster.value.set(plasterX, 0, plasterZ);
    this.focus.value.set(...focus);
    this.depth.value = openDepth;
    this.fadesWithHeight.value = cascades.fadesWithHeight;
    for (const [index, { value }] of this.cascades.entries()) value.fromArray(cascades.windows, 4 * index);
  }

  light({ daylight }: SceneLighting): void {
    this.isUnlit.value = Number(!daylight);
    this.toSun.value.set(...(daylight?.toSun ?? [0, 1, 0]));
    this.sun.value.set(...(daylight?.sun ?? [0, 0, 0]));
  }

  dispose(): void {
    for (const texture of Object.values(this.textures)) texture.dispose();
  }
}
