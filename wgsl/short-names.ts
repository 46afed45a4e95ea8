// Makes a shader smaller to download. Its errors get harder to read, so only the overlay's shaders go through this.
import type { Shader } from '../src/core/gpu/reflection.ts';

/** The names that the module declares. */
const GLOBAL = /^(?:const|struct) (\w+)|\bfn (\w+)/gm;
/** A struct's members. */
const MEMBER = /(\w+):/g;
/** A function's variables and parameters. */
const LOCAL = /\b(?:let|var) (\w+)|(\w+):/g;
const STRUCT = /^struct [^}]*}/gm;
const ENTRY_POINT = /@(?:vertex|fragment|compute)\b[^{]*?\bfn (\w+)/g;
/** A name that is not a member, an attribute, or an attribute's argument such as `position`. */
const BARE_NAME = /(?<![.@\w]|@builtin\(|@interpolate\()[a-zA-Z]\w*/g;
/** A name after a dot. */
const DOTTED_NAME = /(?<=\.)[a-zA-Z]\w*/g;
const SWIZZLE = /^[xyzwrgba]{1,4}$/;

/** As in 0.5 and 2.0. */
const NEEDLESS_ZERO = /(?<![\w.])0(?=\.[1-9]|\.0\d)|(?<=\d\.)0(?!\w)/g;
const NEEDLESS_SPACES = / (->|&&|\|\||&|>) /g;

const CAPITALS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ';

const namesIn = (code: string, pattern: RegExp): string[] =>
  Array.from(code.matchAll(pattern), ([, first, second]) => first ?? second ?? '');

/** Returns a function that maps `names` to A, B … Z, A_, B_ … Z_, A_1 and so on. WGSL reserves none of those. */
function shortened(names: string[], letters: string): (name: string) => string {
  const distinct = [...new Set(names)];
  return (name) => {
    const index = distinct.indexOf(name);
    if (index < 0) return name;
    const round = Math.floor(index / letters.length);
    return letters[index % letters.length] + (round === 0 ? '' : `_${round - 1 || ''}`);
  };
}

/** A variable that shares its name with something outside the function keeps it. */
function withShortLocals(part: string, outside: string[]): string {
  if (!/\bfn /.test(part)) return part;
  const isCalled = (name: string): boolean => part.includes(`${name}(`);
  const locals = namesIn(part, LOCAL).filter((name) => !outside.includes(name) && !isCalled(name));
  return part.replace(BARE_NAME, shortened(locals, CAPITALS.toLowerCase()));
}

/** The start of each declaration of the module, or of its attributes. */
const DECLARATION_START = /(?<=[;}]\n)(?=fn |struct |const |@)/;

/** Renames all that the shader declares, except resources, switches and entry points, which are looked up by name. */
export function withShortNames(shader: Shader): Shader {
  const { code, bindings, switches } = shader;
  const kept = [...bindings, ...switches, ...namesIn(code, ENTRY_POINT)];
  const globals = namesIn(code, GLOBAL).filter((name) => !kept.includes(name));
  const members = namesIn(code.match(STRUCT)?.join() ?? '', MEMBER).filter((name) => !SWIZZLE.test(name));
  const shortGlobal = shortened(globals, CAPITALS);
  const shortMember = shortened(members, CAPITALS);
  const short = code
    .split(DECLARATION_START)
    .map((part) => withShortLocals(part, [...kept, ...globals]))
    .join('')
    .replace(STRUCT, (struct) => struct.replace(MEMBER, (_, name) => `${shortMember(name)}:`))
    .replace(DOTTED_NAME, shortMember)
    .replace(BARE_NAME, shortGlobal);
  // A switch is found again at the start of its line.
  const joined = short.replace(/(?<=[;{},])\n(?!const \w+: )/g, '');
  return { ...shader, code: joined.replace(NEEDLESS_ZERO, '').replace(NEEDLESS_SPACES, '$1') };
}
