import type { WebGLRenderer } from 'three';
import * as THREE from 'three/webgpu';
import { replaceMethod } from '../renderers.ts';
import { isLit } from '../scene/traits.ts';
import type { SceneWatch } from '../scene/watch.ts';
import { coatOn } from '../shading/coat.ts';
import type { SnowInputs } from '../shading/inputs.ts';
import { HOLE_SHARE } from '../shading/nodes.ts';
import { GLINT_GAIN, HIDDEN_GLOW, ROUGHNESS, shadedByHand, shadeUnder } from '../shading/snowy.ts';
import { TwinMaker } from '../shading/twins.ts';
import { type Dresser, Wardrobe } from '../shading/wardrobe.ts';
import { atEndOfMain, beforeMain, GlslWriter, named, patching, type Sources } from './glsl.ts';

/** three.js's own materials are made of chunks that are known. A shader that a host wrote whole stays as it is. */
export const canPatch = (material: THREE.Material): boolean =>
  !('isShaderMaterial' in material || 'isNodeMaterial' in material);

export const SOLID_FRAGMENT = `(diffuseColor.a > ${HOLE_SHARE} * opacity)`;

const VARYING = 'varying vec3 snowWorld;\n';
const PLACE = 'snowWorld = cameraPosition + mvPosition.xyz * mat3(viewMatrix);';
const DECLARATIONS = `${VARYING}
  uniform mat4 snowHome;
  struct SnowLook { float cover; vec3 color; vec3 normal; float glint; vec3 shade; vec3 byHand; float handShare; };
`;

/** These go around the chunk that gathers a lit material's settings. */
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
const BY_HAND = `
  outgoingLight = mix(outgoingLight, snow.byHand, snow.cover * snow.handShare);
  diffuseColor.a = mix(diffuseColor.a, 1.0, snow.cover);
`;
const OVER_OUTPUT =
  'gl_FragColor = mix(gl_FragColor, linearToOutputTexel(vec4(snow.byHand, 1.0)), snow.cover);';

const SETTINGS = /#include <lights_(physical|phong|lambert|toon)_fragment>/;
const OUTPUT = '#include <opaque_fragment>';

/** `normal` is the surface's own, in the world. */
function findSnow(normal: string, { transparent }: THREE.Material): string {
  return `SnowLook snow;\nsnowCoat(${normal}, snow);\n${transparent ? `snow.cover *= float${SOLID_FRAGMENT};` : ''}\n`;
}

function dressed(shader: string, source: THREE.Material): string {
  if (isLit(source) && SETTINGS.test(shader)) {
    const found = findSnow('nonPerturbedNormal * mat3(viewMatrix)', source);
    return shader
      .replace(SETTINGS, `${found}${BEFORE_SETTINGS}$&${AFTER_SETTINGS}`)
      .replace('#include <lights_fragment_end>', `$&${AFTER_LIGHTS}`)
      .replace('#include <transmission_fragment>', `$&${AFTER_TRANSMISSION}`)
      .replace(OUTPUT, `${BY_HAND}$&`);
  }
  // Such a material may have no normals. In a mirror the picture is turned over, so the way to the camera settles the sign.
  const face = 'normalize(cross(dFdx(snowWorld), dFdy(snowWorld)))';
  const found = findSnow(`faceforward(${face}, snowWorld - cameraPosition, ${face})`, source);
  return shader.includes(OUTPUT)
    ? shader.replace(OUTPUT, `${found}${BY_HAND}$&`)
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
    const [world, normal, home] = [
      named('snowWorld', 'vec3'),
      named('facing', 'vec3'),
      named('snowHome', 'mat4'),
    ];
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
    named('snow.byHand', 'vec3').assign(shadedByHand(inputs, look, !takesLight));
    named('snow.handShare', 'float').assign(takesLight ? inputs.isUnlit : float(1));
  });
  return { code, uniforms: writer.uniforms };
}

/** The coat on a `WebGLRenderer`. Its code is the same TSL, put into the shaders of three.js's own materials. */
export class ClassicDresser implements Dresser {
  private readonly wardrobe: Wardrobe;
  private readonly snowHome = { value: new THREE.Matrix4() };

  constructor(
    private readonly renderer: WebGLRenderer,
    inputs: SnowInputs,
    watch: SceneWatch,
  ) {
    this.wardrobe = new Wardrobe(watch, (isLeafy) => {
      const [lit, unlit] = [writeCoat(inputs, isLeafy, true), writeCoat(inputs, isLeafy, false)];
      const onBeforeCompile = patching((sources, source) => {
        const { code, uniforms } = isLit(source) ? lit : unlit;
        Object.assign(sources.uniforms, uniforms, { snowHome: this.snowHome });
        sources.vertexShader = atEndOfMain(beforeMain(sources.vertexShader, VARYING), PLACE);
        sources.fragmentShader = beforeMain(dressed(sources.fragmentShader, source), DECLARATIONS + code);
      });
      return new TwinMaker(`snow coat ${inputs.focus.id} ${isLeafy}`, { onBeforeCompile });
    });
  }

  during(draw: () => void): void {
    this.wardrobe.refresh();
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
    this.wardrobe.dispose();
  }

  private materialFor(object: THREE.Object3D, material: THREE.Material): THREE.Material {
    const { wardrobe } = this;
    const twin = canPatch(material) ? wardrobe.materialFor(object, material) : material;
    if (twin === material) return material;
    this.snowHome.value = wardrobe.homeFromWorldOf(object);
    // The renderer writes a material's uniforms only when the id differs from the last draw's, and each mover has its own home.
    const id = Reflect.get(material, 'id') + (wardrobe.hasMoved(object) ? 1 / (object.id + 2) : 0);
    return Object.assign(twin, { id, version: material.version });
  }
}
