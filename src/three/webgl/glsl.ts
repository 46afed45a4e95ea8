// Compiles TSL to GLSL for `WebGLRenderer`, with three.js's own node builder. three.js's handler for node materials is
// no use here: with it, a host's materials would lose their transmission and their `onBeforeCompile`.
import * as THREE from 'three/webgpu';

type Stage = 'vertex' | 'fragment';

/** What three.js's declarations leave out of its builder. */
interface Builder {
  uniforms: Record<Stage, { name: string; type: string; node: THREE.UniformNode<unknown, unknown> }[]>;
  updateNodes: THREE.Node[];
  setShaderStage(stage: Stage): void;
  flowStagesNode(node: THREE.Node, type: string): { vars: string; code: string };
  buildUpdateNodes(): void;
  getCodes(stage: Stage): string;
  getType(type: string): string;
}

/** Older revisions do not export the builder, so it comes from a renderer that is never started. It needs no context. */
function createBuilder(): Builder {
  const { backend } = new THREE.WebGPURenderer({ forceWebGL: true });
  const renderer = { backend, debug: { diagnostics: {} }, coordinateSystem: THREE.WebGLCoordinateSystem };
  return Reflect.get(backend, 'createNodeBuilder')(new THREE.Mesh(), renderer);
}

/** A node that refers to a variable or an expression of the surrounding GLSL. */
export const named = <Type extends string>(name: string, type: Type): THREE.Node<Type> =>
  THREE.TSL.expression(name, type) as unknown as THREE.Node<Type>;

/** Compiles the functions of one program. */
export class GlslWriter {
  /** The nodes themselves, which have a `value` as the renderer expects. */
  readonly uniforms: Record<string, { value: unknown }> = {};
  private readonly builder = createBuilder();

  /** Returns a GLSL function and its uniforms' declarations. `body` reaches its parameters by `named`. Call it once a stage. */
  write(stage: Stage, signature: string, body: () => void): string {
    const { builder } = this;
    builder.setShaderStage(stage);
    const { vars, code } = builder.flowStagesNode(THREE.TSL.Fn(body, 'void')(), 'void');
    // This settles which textures are read upside down.
    builder.buildUpdateNodes();
    for (const node of builder.updateNodes) node.update(new THREE.NodeFrame());
    const declarations = builder.uniforms[stage].map(({ name, type, node }) => {
      this.uniforms[name] = node;
      const glslType = type === 'texture' ? 'sampler2D' : builder.getType(type);
      const precision = glslType === 'bool' ? '' : 'highp ';
      return `uniform ${precision}${glslType} ${name};`;
    });
    return [
      ...new Set(declarations),
      builder.getCodes(stage),
      `void ${signature} {`,
      vars,
      code,
      '}',
      '',
    ].join('\n');
  }
}

/** What `onBeforeCompile` is given. */
export interface Sources {
  vertexShader: string;
  fragmentShader: string;
  uniforms: Record<string, { value: unknown }>;
}

export const beforeMain = (shader: string, code: string): string =>
  shader.replace(/void\s+main\s*\(/, (main) => `${code}\n${main}`);

export const atEndOfMain = (shader: string, code: string): string =>
  shader.replace(/\}\s*$/, () => `\n${code}\n}`);

/** The `onBeforeCompile` of a twin: its source's own, and then `patch`. */
export function patching(patch: (sources: Sources, source: THREE.Material) => void) {
  return function (this: { _snowSource: THREE.Material }, sources: Sources, renderer: unknown): void {
    Reflect.apply(this._snowSource.onBeforeCompile, this._snowSource, [sources, renderer]);
    patch(sources, this._snowSource);
  };
}
