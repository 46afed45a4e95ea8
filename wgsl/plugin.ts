// The Vite plugin behind the imports that modules.d.ts describes.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Plugin } from 'vite';
import { link } from 'wesl/core';
import type { ArrayInfo, MemberInfo, TemplateInfo, TypeInfo } from 'wgsl_reflect';
// @ts-expect-error The package's typed entry does not load in Node.
import { WgslReflect } from 'wgsl_reflect/wgsl_reflect.module.js';
import type { FieldLayout, Shader, StructLayout } from '../src/core/gpu/reflection.ts';
import { withShortNames } from './short-names.ts';

const ROOT = fileURLToPath(new URL('.', import.meta.url));
const PRUNER = fileURLToPath(new URL('../src/core/gpu/prune.ts', import.meta.url));
/** The shaders that the page overlay downloads. */
const OVERLAY = /^(page\/|gpu\/downsample$|flakes\/crystals$)/;
/** The module that `+` in an import replaces: see modules.d.ts. */
const MEDIUM = 'flakes/medium.wgsl';
/** A resource's declaration. It captures a buffer's name first, and a texture's or a sampler's second. */
const RESOURCE = /\bvar(?:<(?:uniform|storage)[^>]*>\s*(\w+)|\s+(\w+)(?=\s*:\s*(?:texture_|sampler)))/g;
const SWITCH = /^override (\w+)/gm;
/**
 * The uniforms that kernels branch on get the lowest binding numbers. Mesa 22's software Vulkan, under Firefox,
 * records such a uniform in a table, which it overruns from a kernel's fourth uniform buffer on. That sometimes
 * crashes the browser.
 */
const BOUND_FIRST = ['world', 'cover', 'relief', 'floorWindow', 'chunk', 'ball', 'fall', 'view'];

function readSources(): Record<string, string> {
  const files = readdirSync(ROOT, { recursive: true, encoding: 'utf8' }).filter((file) =>
    file.endsWith('.wgsl'),
  );
  return Object.fromEntries(
    files.map((file) => [file.replaceAll('\\', '/'), readFileSync(join(ROOT, file), 'utf8')]),
  );
}

interface VertexStage {
  /** What it returns, which is what the fragment stage takes. */
  output: string;
  /** The function that it imports. */
  imported: string;
  parameters: string;
  /** The expression that it returns. */
  result: string;
}

const VERTEX_INDEX = '@builtin(vertex_index) index: u32';

/** A full-screen triangle, for a fragment stage that takes at most its pixel. */
const DEFAULT_VERTEX_STAGE: VertexStage = {
  output: '@builtin(position) vec4f',
  imported: 'lib::screen::screenCorner',
  parameters: VERTEX_INDEX,
  result: 'screenCorner(index).pixel',
};

/** A mesh, and a full-screen triangle with uv. A shader gets the first whose output it names. */
const VERTEX_STAGES: VertexStage[] = [
  {
    output: 'BasicPoint',
    imported: 'meshes::mesh::basicCorner',
    parameters: `@builtin(instance_index) copy: u32, ${VERTEX_INDEX}`,
    result: 'basicCorner(copy, index)',
  },
  {
    output: 'ScreenPoint',
    imported: 'lib::screen::screenCorner',
    parameters: VERTEX_INDEX,
    result: 'screenCorner(index)',
  },
];

/** Adds a vertex stage to a shader that has only a fragment stage. */
function withVertexStage(source: string): string {
  if (!/^@fragment/m.test(source) || /^@vertex/m.test(source)) return source;
  const { output, imported, parameters, result } =
    VERTEX_STAGES.find((stage) => source.includes(stage.output)) ?? DEFAULT_VERTEX_STAGE;
  return `import package::${imported};\n${source}@vertex
    fn vertex(${parameters}) -> ${output} {\nreturn ${result};\n}`;
}

/**
 * Links a shader and numbers its resources, so that modules can declare their own without clashing. An
 * `override` becomes a constant, whose value src/core/gpu/compile.ts sets.
 */
async function linkShader(path: string, sources: Record<string, string>): Promise<Shader> {
  const [root = path, standIn] = path.split('+');
  const weslSrc = { ...sources, [`${root}.wgsl`]: withVertexStage(sources[`${root}.wgsl`] ?? '') };
  if (standIn) weslSrc[MEDIUM] = sources[`${standIn}.wgsl`] ?? '';
  // Resources are bound by name, so nothing is renamed: two globals of one name are a compile error.
  const { dest } = await link({ weslSrc, rootModuleName: `${root}.wgsl`, mangler: (_, __, name) => name });
  const bare = dest.replace(/\/\/.*/g, '').replace(/\s*\n\s*/g, '\n');
  const names = Array.from(bare.matchAll(RESOURCE), ([, buffer, handle]) => buffer ?? handle ?? '');
  const bindings = [...new Set([...BOUND_FIRST.filter((name) => names.includes(name)), ...names])];
  const switches = Array.from(bare.matchAll(SWITCH), ([, name = '']) => name);
  const code = bare
    .replace(SWITCH, 'const $1')
    .replace(
      RESOURCE,
      (declaration, buffer, handle) =>
        `@group(0) @binding(${bindings.indexOf(buffer ?? handle)}) ${declaration}`,
    );
  const workgroupSize = Number(/(?:@workgroup_size\(|const WORKGROUP_SIZE = )(\d+)/.exec(code)?.[1] ?? 0);
  return { label: path, code, bindings, switches, workgroupSize };
}

function scalarOf(type: TypeInfo): FieldLayout['scalar'] {
  const element = (type as ArrayInfo | TemplateInfo).format;
  if (element) return scalarOf(element);
  if (/^u32$|\du$/.test(type.name)) return 'u32';
  return /^i32$|\di$/.test(type.name) ? 'i32' : 'f32';
}

async function reflectStruct(id: string, weslSrc: Record<string, string>): Promise<StructLayout> {
  const split = id.lastIndexOf('/');
  const name = id.slice(split + 1);
  const { code } = await linkShader(id.slice(0, split), weslSrc);
  // The reflector's parser refuses some valid statements, and has no need of them.
  const declarations = code.match(/^struct \w+ {[^}]*}|^const \w+ = \d+u?;/gm) ?? [];
  // Whole numbers come first, since they may be the lengths of arrays.
  declarations.sort((a, b) => Number(b.startsWith('const')) - Number(a.startsWith('const')));
  const struct = new WgslReflect(declarations.join('\n')).getStructInfo(name);
  if (!struct) throw new Error(`wgsl/${id.slice(0, split)}.wgsl declares no struct ${name}`);
  const fields = struct.members.map((member: MemberInfo) => [
    member.name,
    { offset: member.offset, scalar: scalarOf(member.type) },
  ]);
  return { name, size: struct.size, fields: Object.fromEntries(fields) };
}

/** The value of a constant that a shader declares as one number. `id` is the shader's path, then the constant's name. */
function readConstant(id: string): number {
  const split = id.lastIndexOf('/');
  const file = `${id.slice(0, split)}.wgsl`;
  const name = id.slice(split + 1);
  const declaration = new RegExp(`^const ${name}(?:: \\w+)? = (-?[\\d.]+(?:e-?\\d+)?)[uif]?;`, 'm');
  const [, digits] = declaration.exec(readFileSync(join(ROOT, file), 'utf8')) ?? [];
  if (digits === undefined) throw new Error(`wgsl/${file} declares no constant ${name} as a decimal number`);
  return Number(digits);
}

/** Removes needless spaces. A switch's line keeps them, since it is later found by its exact text. */
function compacted(shader: Shader): Shader {
  const tighten = (line: string): string =>
    shader.switches.some((name) => line.startsWith(`const ${name}:`))
      ? line
      : line.replace(/(?<=[,:;{(]) | (?=[{}])| ([*/+-]|[+*-]?=|[<>=!]=) (?![-*/=])(?<!> = )/g, '$1');
  return { ...shader, code: shader.code.split('\n').map(tighten).join('\n') };
}

export function wgsl(): Plugin {
  return {
    name: 'wgsl',
    resolveId: (id) => (/^wgsl(-struct|-const)?:/.test(id) ? `\0${id}` : undefined),
    async load(id) {
      const [, kind, path] = /^\0(wgsl|wgsl-struct|wgsl-const):(.+)$/.exec(id) ?? [];
      if (!path) return undefined;
      if (kind === 'wgsl-const') {
        this.addWatchFile(join(ROOT, `${dirname(path)}.wgsl`));
        return `export default ${readConstant(path)};`;
      }
      const sources = readSources();
      for (const file of Object.keys(sources)) this.addWatchFile(join(ROOT, file));
      if (kind === 'wgsl-struct')
        return `export default ${JSON.stringify(await reflectStruct(path, sources))};`;
      const shader = compacted(await linkShader(path, sources));
      // The overlay's shaders have little to leave out, and every byte of its download counts.
      if (OVERLAY.test(path)) return `export default ${JSON.stringify(withShortNames(shader))};`;
      return `import { pruned } from ${JSON.stringify(PRUNER)};\nexport default { ...${JSON.stringify(shader)}, pruned };`;
    },
  };
}
