import type { WebGLRenderer } from 'three';
import * as THREE from 'three/webgpu';
import { MEASURING_STATE } from '../shading/measuring.ts';
import type { Overrides } from '../shading/twins.ts';
import { ClassicSwapper, canPatch, SOLID_FRAGMENT } from './classic-swapper.ts';
import type { Dialect, Measure, Program } from './dialect.ts';
import { atEndOfMain, beforeMain, GlslWriter, named, patching } from './glsl.ts';

const VARYINGS = 'varying vec4 snowFirst;\nvarying vec4 snowSecond;';

/**
 * On the canvas this renderer blends sRGB-encoded colours, so a faint flake against a dark wall would almost vanish.
 * Encoding its alpha too would be right against black but too strong against grey, so alpha goes 70% of the way.
 */
const COLOR_OUTPUT = `
  #include <tonemapping_fragment>
  #include <colorspace_fragment>
  gl_FragColor.a = mix(gl_FragColor.a, linearToOutputTexel(gl_FragColor.aaaa).r, 0.7);
`;

function materialOf({ vertex, fragment, writesColor }: Program): THREE.Material {
  const writer = new GlslWriter();
  const passed = [named('snowFirst', 'vec4'), named('snowSecond', 'vec4')] as const;
  const place = writer.write('vertex', 'place(out vec3 inView)', () => {
    const [inView, first, second] = vertex({
      position: named('position', 'vec3'),
      traits: named('traits', 'vec4'),
      viewFromModel: named('modelViewMatrix', 'mat4'),
      projection: named('projectionMatrix', 'mat4'),
      pixelsHigh: named('pixelsHigh', 'float'),
    });
    named('inView', 'vec3').assign(inView);
    passed[0].assign(first);
    passed[1].assign(second);
  });
  const paint = writer.write('fragment', 'paint(out vec4 color)', () => {
    named('color', 'vec4').assign(fragment(...passed));
  });
  const pixelsHigh = { value: 1 };
  const material = new THREE.ShaderMaterial({
    uniforms: { ...writer.uniforms, pixelsHigh },
    vertexShader: `#include <common>
      #include <logdepthbuf_pars_vertex>
      attribute vec4 traits;
      uniform float pixelsHigh;
      ${VARYINGS}
      ${place}
      void main() {
        vec3 inView;
        place(inView);
        gl_Position = projectionMatrix * vec4(inView, 1.0);
        #include <logdepthbuf_vertex>
      }`,
    fragmentShader: `#include <logdepthbuf_pars_fragment>
      ${VARYINGS}
      ${paint}
      void main() {
        #include <logdepthbuf_fragment>
        paint(gl_FragColor);
        ${writesColor ? COLOR_OUTPUT : ''}
      }`,
  });
  material.onBeforeRender = (renderer) => {
    pixelsHigh.value = renderer.getCurrentViewport(new THREE.Vector4()).height;
  };
  return material;
}

function measuring(measure: Measure, pixelsHigh: number): Overrides {
  const writer = new GlslWriter();
  const code = writer.write('fragment', 'snowMeasure(out float measured)', () => {
    const pixel = named(`vec2(gl_FragCoord.x, ${pixelsHigh}.0 - gl_FragCoord.y)`, 'vec2');
    named('measured', 'float').assign(measure(named('snowDepth', 'float'), pixel));
  });
  const depth = 'varying float snowDepth;\n';
  const onBeforeCompile = patching((sources, source) => {
    const holes = source.transparent ? `if (!${SOLID_FRAGMENT}) discard;` : '';
    const output = `${holes} float measured; snowMeasure(measured); gl_FragColor = vec4(measured);`;
    Object.assign(sources.uniforms, writer.uniforms);
    sources.vertexShader = atEndOfMain(beforeMain(sources.vertexShader, depth), 'snowDepth = -mvPosition.z;');
    sources.fragmentShader = atEndOfMain(beforeMain(sources.fragmentShader, depth + code), output);
  });
  return { ...MEASURING_STATE, transmission: 0, onBeforeCompile };
}

/** For `WebGLRenderer`. */
export function classicDialect(renderer: WebGLRenderer): Dialect {
  return {
    materialOf,
    measuring,
    swapperFor: (inputs, watch) => new ClassicSwapper(renderer, inputs, watch),
    understands: canPatch,
  };
}
