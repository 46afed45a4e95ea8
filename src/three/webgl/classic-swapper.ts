import type { WebGLRenderer } from 'three';
import * as THREE from 'three/webgpu';
import { replaceMethod } from '../renderers.ts';
import { isLit } from '../scene/traits.ts';
import type { SceneWatch } from '../scene/watch.ts';
import { coatOn } from '../shading/coat.ts';
import { CoatMaterials, type MaterialSwapper } from '../shading/coat-materials.ts';
import type { SnowInputs } from '../shading/inputs.ts';
import { HOLE_SHARE } from '../shading/nodes.ts';
import { fallbackShading, GLINT_GAIN, HIDDEN_GLOW, ROUGHNESS, shadeUnder } from '../shading/snowy.ts';
import { TwinMaker } from '../shading/twins.ts';
import { atEndOfMain, beforeMain, GlslWriter, named, patching, type Sources } from './glsl.ts';

/** Only three.js's own materials are made of known chunks. A shader that the host wrote stays as it is. */
export const canPatch = (material: THREE.Material): boolean =>
  !('isShaderMaterial' in material || 'isNodeMaterial' in material);

export const SOLID_FRAGMENT = `(diffuseColor.a > ${HOLE_SHARE} * opacity)`;

const VARYING = 'varying vec3 snowWorld;\n';
const PLACE = 'snowWorld = cameraPosition + mvPosition.xyz * mat3(viewMatrix);';
const DECLARATIONS = `${VARYING}
  uniform mat4 snowHome;
  struct SnowLook { float cover; vec3 color; vec3 normal; float glint; vec3 shade; vec3 fallback; float fallbackShare; };
`;

/** These two go before and after the chunk that fills a lit material's `material` struct. */
const BEFORE_SETTINGS = `
  diffuseColor = mix(diffuseColor, vec4(snow.color, 1.0), snow.cover);
  normal = normalize(mix(normal, mat3(viewMatrix) * snow.normal, snow.cover));
  totalEmissiveRadiance *= 1.0 - ${HIDDEN_GLOW} * snow.cover;
  #ifdef STANDARD
    roughnessFactor = mix(roughnessFactor, ${ROUGHNESS}, snow.cover);
    metalnessFactor *= 1.0 - snow.cover;
  #elif defined(PHONG) || defined(LAMBERT)
    specularStrength *= 1.0 - snow.cover;
  #endif
`;
const AFTER_SETTINGS = `
  #ifdef USE_CLEARCOAT
    material.clearcoat *= 1.0 - snow.cover;
  #endif
  #ifdef USE_SHEEN
    material.sheenColor *= 1.0 - snow.cover;
  #endif
`;
const AFTER_LIGHTS = `
  reflectedLight.directDiffuse *= 1.0 + snow.glint * snow.cover;
  reflectedLight.indirectDiffuse *= mix(vec3(1.0), snow.shade, snow.cover);
`;
const AFTER_TRANSMISSION = `
  totalDiffuse = mix(totalDiffuse, reflectedLight.directDiffuse + reflectedLight.indirectDiffuse, snow.cover);
`;
const MIX_FALLBACK = `
  outgoingLight = mix(outgoingLight, snow.fallback, snow.cover * snow.fallbackShare);
  diffuseColor.a = mix(diffuseColor.a, 1.0, snow.cover);
`;
const OVER_OUTPUT =
  'gl_FragColor = mix(gl_FragColor, linearToOutputTexel(vec4(snow.fallback, 1.0)), snow.cover);';

const SETTINGS = /#include <lights_(physical|phong|lambert|toon)_fragment>/;
const OUTPUT = '#include <opaque_fragment>';

/** GLSL that declares and fills `snow`. `normal` is an expression for the surface's normal in world space. */
function findSnow(normal: string, { transparent }: THREE.Material): string {
  return `SnowLook snow;\nsnowCoat(${normal}, snow);\n${transparent ? `snow.cover *= float${SOLID_FRAGMENT};` : ''}\n`;
}

function withCoat(shader: string, source: THREE.Material): string {
  if (isLit(source) && SETTINGS.test(shader)) {
    const found = findSnow('nonPerturbedNormal * mat3(viewMatrix)', source);
    return shader
      .replace(SETTINGS, `${found}${BEFORE_SETTINGS}$&${AFTER_SETTINGS}`)
      .replace('#include <lights_fragment_end>', `$&${AFTER_LIGHTS}`)
      .replace('#include <transmission_fragment>', `$&${AFTER_TRANSMISSION}`)
      .replace(OUTPUT, `${MIX_FALLBACK}$&`);
  }
  // An unlit material may have no normals, so derivatives give one. A mirror flips those, so it is turned to face the camera.
  const face = 'normalize(cross(dFdx(snowWorld), dFdy(snowWorld)))';
  const found = findSnow(`faceforward(${face}, snowWorld - cameraPosition, ${face})`, source);
  return shader.includes(OUTPUT)
    ? shader.replace(OUTPUT, `${found}${MIX_FALLBACK}$&`)
    : atEndOfMain(shader, found + OVER_OUTPUT);
}

function writeCoat(
  inputs: SnowInputs,
  isLeafy: boolean,
  takesLight: boolean,
): Pick<Sources, 'uniforms'> & { code: string } {
  const { vec4, float, transpose } = THREE.TSL;
  const writer = new GlslWriter();
  const code = writer.write('fragment', 'snowCoat(vec3 facing, out SnowLook snow)', () => {
    const world = named('snowWorld', 'vec3');
    const normal = named('facing', 'vec3');
    const home = named('snowHome', 'mat4');
    const fragment = {
      point: home.mul(vec4(world, 1)).xyz.toVar(),
      normalAtHome: home.mul(vec4(normal, 0)).xyz,
      normal,
      eye: named('cameraPosition', 'vec3').sub(world).mul(inputs.unit),
      isStill: float(0),
    };
    const look = coatOn(inputs, fragment, isLeafy);
    named('snow.cover', 'float').assign(look.cover);
    named('snow.color', 'vec3').assign(look.color);
    named('snow.normal', 'vec3').assign(transpose(inputs.axes).mul(look.normal));
    named('snow.glint', 'float').assign(look.glint.mul(GLINT_GAIN));
    named('snow.shade', 'vec3').assign(shadeUnder(look.sky));
    named('snow.fallback', 'vec3').assign(fallbackShading(inputs, look, !takesLight));
    named('snow.fallbackShare', 'float').assign(takesLight ? inputs.isUnlit : float(1));
  });
  return { code, uniforms: writer.uniforms };
}

/** The coat on a `WebGLRenderer`. Its code is the same TSL, put into the shaders of three.js's own materials. */
export class ClassicSwapper implements MaterialSwapper {
  private readonly coatMaterials: CoatMaterials;
  private readonly snowHome = { value: new THREE.Matrix4() };

  constructor(
    private readonly renderer: WebGLRenderer,
    inputs: SnowInputs,
    watch: SceneWatch,
  ) {
    this.coatMaterials = new CoatMaterials(watch, (isLeafy) => {
      const lit = writeCoat(inputs, isLeafy, true);
      const unlit = writeCoat(inputs, isLeafy, false);
      const onBeforeCompile = patching((sources, source) => {
        const { code, uniforms } = isLit(source) ? lit : unlit;
        Object.assign(sources.uniforms, uniforms, { snowHome: this.snowHome });
        sources.vertexShader = atEndOfMain(beforeMain(sources.vertexShader, VARYING), PLACE);
        sources.fragmentShader = beforeMain(withCoat(sources.fragmentShader, source), DECLARATIONS + code);
      });
      return new TwinMaker(`snow coat ${inputs.focus.id} ${isLeafy}`, { onBeforeCompile });
    });
  }

  during(draw: () => void): void {
    this.coatMaterials.refresh();
    const undo = replaceMethod(
      this.renderer,
      'renderBufferDirect',
      (next) => (camera, scene, geometry, material, object, group) =>
        next(camera, scene, geometry, this.materialFor(object, material), object, group),
    );
    try {
      draw();
    } finally {
      undo();
    }
  }

  dispose(): void {
    this.coatMaterials.dispose();
  }

  private materialFor(object: THREE.Object3D, material: THREE.Material): THREE.Material {
    const { coatMaterials } = this;
    const twin = canPatch(material) ? coatMaterials.materialFor(object, material) : material;
    if (twin === material) return material;
    this.snowHome.value = coatMaterials.homeFromWorldOf(object);
    // The renderer writes a material's uniforms only when its id differs from the last draw's. Each moved object has its
    // own `snowHome`, so it adds a unique fraction below 1, which can match no other material's id.
    const fraction = coatMaterials.hasMoved(object) ? 1 / (object.id + 2) : 0;
    const id = Reflect.get(material, 'id') + fraction;
    return Object.assign(twin, { id, version: material.version });
  }
}
