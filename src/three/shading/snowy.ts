// Overrides of `NodeMaterial` that mix snow into a material. The host's own lights, shadows and fog then shade both.
import * as THREE from 'three/webgpu';
import { diffuseContribution } from '../internals.ts';
import { AMBIENT_GAIN } from '../lighting.ts';
import { isLit } from '../scene/traits.ts';
import type { SnowInputs } from './inputs.ts';
import type { Look } from './look.ts';
import { type Builder, type Float, isSolidFragment, type Vec3Node, type Vec4Node } from './nodes.ts';
import { type Overrides, originalMethodsOf } from './twins.ts';

export const ROUGHNESS = 0.85;
/** Ice absorbs red, so the light in snow's shade is blue. */
const SHADE_TINT = [0.88, 0.97, 1.14] as const;
const SUBSURFACE_TINT = [0.14, 0.4, 1.25] as const;
/** Wrap lighting, for subsurface scattering: the share of a light that passes the terminator, and how far, in N·L. */
const SEEPING = 0.1;
const WRAP = 0.45;
/** A glint's brightness over that of white that faces the light. */
export const GLINT_GAIN = 3;
/** The share of the sky's light that the snow around bounces into a place that sees none of the sky. */
const BOUNCE = 0.35;
/** The share of a surface's emissive light that snow hides. */
export const HIDDEN_GLOW = 0.9;

/** A look, and the share of the sky that its point sees. */
export type LookWithSky = Look & { sky: Float };

/** The vector from a fragment of a `NodeMaterial` to the camera, in metres. */
export function eyeOfFragment({ unit }: SnowInputs): Vec3Node {
  const { cameraPosition, positionWorld } = THREE.TSL;
  return cameraPosition.sub(positionWorld).mul(unit);
}

/** The factor on ambient light, for snow that sees the share `sky` of the sky. */
export const shadeUnder = (sky: Float): Vec3Node =>
  THREE.TSL.vec3(...SHADE_TINT).mul(THREE.TSL.mix(BOUNCE, 1, sky));

/** Variables of the fragment shader, by which the overridden methods pass the snow's look to each other. */
function createShared() {
  const { property } = THREE.TSL;
  return {
    cover: property('float', 'snowCover'),
    color: property('vec3', 'snowColor'),
    normal: property('vec3', 'snowNormal'),
    glint: property('float', 'snowGlint'),
    sky: property('float', 'snowSky'),
  };
}

type Shared = ReturnType<typeof createShared>;

/** Makes a lit material rough and non-metallic where it has snow, and fades out its clearcoat, sheen and the like. */
function makeMatt(material: THREE.NodeMaterial, cover: Float): void {
  const { TSL } = THREE;
  const bare = cover.oneMinus();
  if ('isMeshPhongMaterial' in material || 'isMeshPhongNodeMaterial' in material)
    TSL.specularColor.assign(TSL.specularColor.mul(bare));
  if (!('setupSpecular' in material)) return;
  const physical = material as THREE.MeshPhysicalNodeMaterial;
  TSL.metalness.mulAssign(bare);
  TSL.roughness.assign(TSL.mix(TSL.roughness, ROUGHNESS, cover));
  physical.setupSpecular();
  diffuseContribution().assign(TSL.diffuseColor.rgb.mul(TSL.metalness.oneMinus()));
  if (physical.useClearcoat) TSL.clearcoat.mulAssign(bare);
  if (physical.useSheen) TSL.sheen.mulAssign(bare);
  if (physical.useIridescence) TSL.iridescence.mulAssign(bare);
  if (physical.useTransmission) TSL.transmission.mulAssign(bare);
}

/** Adds glints, subsurface light and blue shade to a lighting model. */
function withSnowLight(
  model: THREE.LightingModel,
  { cover, color, glint, sky }: Shared,
): THREE.LightingModel {
  const { vec3, mix, normalView } = THREE.TSL;
  const { direct, indirect } = model;
  model.direct = (light, builder) => {
    direct.call(model, light, builder);
    const nDotL = normalView.dot(light.lightDirection as Vec3Node).toVar();
    const wrapLight = nDotL
      .add(WRAP)
      .div(1 + WRAP)
      .saturate();
    const nearTerminator = nDotL.mul(3).saturate().oneMinus();
    const seeping = wrapLight.mul(nearTerminator);
    const sparkle = glint.mul(nDotL.mul(4).saturate()).mul(GLINT_GAIN);
    const added = vec3(...SUBSURFACE_TINT)
      .mul(seeping.mul(SEEPING))
      .add(sparkle)
      .mul(color);
    (light.reflectedLight.directDiffuse as Vec3Node).addAssign(
      added.mul(light.lightColor as Vec3Node).mul(cover.div(Math.PI)),
    );
  };
  model.indirect = (builder) => {
    indirect.call(model, builder);
    const { reflectedLight } = builder.context as { reflectedLight: { indirectDiffuse: Vec3Node } };
    reflectedLight.indirectDiffuse.mulAssign(mix(vec3(1), shadeUnder(sky), cover));
  };
  return model;
}

/**
 * Shades snow that three.js's lights do not: on a material that takes no light, or in a scene that has none. It uses
 * the measured sun and sky if `isMeasured` and the scene has any light, and else a fixed gradient from above.
 */
export function fallbackShading(
  inputs: SnowInputs,
  { color, normal, sky }: LookWithSky,
  isMeasured: boolean,
): Vec3Node {
  const { vec3, mix, textureLoad, ivec2 } = THREE.TSL;
  const gradient = vec3(normal.y.mul(0.3).add(0.65));
  if (!isMeasured) return color.mul(gradient);
  const ambient = textureLoad(inputs.skyLight, ivec2(0)).rgb.div(AMBIENT_GAIN);
  const measured = ambient.mul(shadeUnder(sky)).add(inputs.sun.mul(normal.dot(inputs.toSun).saturate()));
  return color.mul(mix(measured, gradient, inputs.isUnlit));
}

/** `lookOf` is called in the fragment stage, once for each shader that is built. */
export function snowyOverrides(
  inputs: SnowInputs,
  lookOf: (builder: THREE.NodeBuilder) => LookWithSky,
): Overrides {
  const { diffuseColor, emissive, mix, vec4, float, cameraViewMatrix, transpose } = THREE.TSL;
  const snow = createShared();
  const findSnow = (builder: THREE.NodeBuilder): void => {
    const look = lookOf(builder);
    snow.cover.assign(look.cover);
    snow.glint.assign(look.glint);
    snow.sky.assign(look.sky);
    snow.color.assign(look.color);
    snow.normal.assign(look.normal);
  };
  return {
    setupDiffuseColor(this: THREE.NodeMaterial, builder: THREE.NodeBuilder): void {
      findSnow(builder);
      originalMethodsOf(this).setupDiffuseColor.call(this, builder);
      if (this.transparent) snow.cover.mulAssign(float(isSolidFragment(this)));
      diffuseColor.assign(mix(diffuseColor, vec4(snow.color, 1), snow.cover));
    },
    setupNormal(this: THREE.NodeMaterial, builder: Builder): Vec3Node {
      const own = Reflect.apply(originalMethodsOf(this).setupNormal, this, [builder]) as Vec3Node;
      if (builder.shaderStage !== 'fragment') return own;
      const inWorld = transpose(inputs.axes).mul(snow.normal);
      return mix(own, cameraViewMatrix.mul(vec4(inWorld, 0)).xyz, snow.cover).normalize();
    },
    setupVariants(this: THREE.NodeMaterial, builder: THREE.NodeBuilder): void {
      originalMethodsOf(this).setupVariants.call(this, builder);
      makeMatt(this, snow.cover);
    },
    setupLightingModel(this: THREE.NodeMaterial, builder: THREE.NodeBuilder): THREE.LightingModel {
      const model = Reflect.apply(originalMethodsOf(this).setupLightingModel, this, [
        builder,
      ]) as THREE.LightingModel;
      return model && isLit(this) ? withSnowLight(model, snow) : model;
    },
    setupLighting(this: THREE.NodeMaterial, builder: THREE.NodeBuilder): Vec3Node {
      const light = originalMethodsOf(this).setupLighting.call(this, builder) as Vec3Node;
      const glows = 'emissive' in this || Boolean(Reflect.get(this, 'emissiveNode'));
      return glows ? light.sub(emissive.mul(snow.cover.mul(HIDDEN_GLOW))) : light;
    },
    setupOutput(this: THREE.NodeMaterial, builder: THREE.NodeBuilder, output: Vec4Node): THREE.Node {
      if (this.fragmentNode && 'isOutputStructNode' in this.fragmentNode)
        return originalMethodsOf(this).setupOutput.call(this, builder, output);
      if (this.fragmentNode) findSnow(builder);
      const takesLight = isLit(this) && !this.fragmentNode;
      const shaded = vec4(fallbackShading(inputs, snow, !takesLight), 1);
      const share = takesLight ? snow.cover.mul(inputs.isUnlit) : snow.cover;
      return originalMethodsOf(this).setupOutput.call(this, builder, mix(output, shaded, share));
    },
  };
}
