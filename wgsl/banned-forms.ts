// Forms of WGSL that some device or browser gets wrong, or that few people write. docs/devices.md gives the sources.

interface BannedForm {
  name: string;
  /** Each use in a text. `declarations` is the source of all shaders, for the types of names. */
  find(text: string, declarations: string): string[];
  /** Lines that it must find. */
  examples: string[];
}

const matches = (text: string, pattern: RegExp): string[] => text.match(pattern) ?? [];
const anyOf = (names: string[]): string => `(?:${names.join('|')})`;

/** The parts of a text between its separators, up to the first bracket that closes without having opened. */
function splitOutsideBrackets(text: string, separator: string): string[] {
  const parts = [''];
  let depth = 0;
  for (const character of text) {
    if ('(['.includes(character)) depth++;
    if (')]'.includes(character)) depth--;
    if (depth < 0) break;
    if (depth === 0 && character === separator) parts.push('');
    else parts[parts.length - 1] += character;
  }
  return parts;
}

function boolMembersFromBitwise(text: string, declarations: string): string[] {
  const values = [...declarations.matchAll(/^struct (\w+) {([^}]*)}/gm)].flatMap(([, struct, body = '']) => {
    const members = [...body.matchAll(/(\w+): (.*),/g)].map(([, name, type = '']) => ({
      name,
      isBool: /\bbool\b/.test(type),
    }));
    const constructed = [...text.matchAll(new RegExp(`\\b${struct}\\(`, 'g'))].flatMap((call) => {
      const given = splitOutsideBrackets(text.slice(call.index + call[0].length), ',');
      return given.filter((_, place) => members[place]?.isBool);
    });
    const assigned = members
      .filter(({ isBool }) => isBool)
      .flatMap(({ name }) => matches(text, new RegExp(`\\.${name} [&|]?= [^;]*`, 'g')));
    return [...constructed, ...assigned];
  });
  return values.filter((value) => /\s[&|]=?\s/.test(value));
}

/** It recognises a bool by its form: a comparison, a negation, or a name that was declared as one. */
function bitwiseOnBools(text: string, declarations: string): string[] {
  const comparison = ' (?:[<>]=?|[=!]=) ';
  const names = [
    'any',
    'all',
    ...matches(declarations, /\w+(?=: bool\b)|(?<=fn )\w+(?=\(.*\) -> bool)/g),
    ...matches(text, new RegExp(`(?<=(?:let|var) )\\w+(?= = [^(;]*${comparison})`, 'g')),
  ];
  const compares = (operand: string): boolean =>
    operand.startsWith('(') &&
    splitOutsideBrackets(operand.slice(1), ' ').some((word) => new RegExp(comparison).test(` ${word} `));
  const namesBool = new RegExp(`^(?:!|(?:\\w+\\.)*${anyOf(names)}\\b)`);
  return [...text.matchAll(/(?<=(\S+))\s+[&|]=?\s+(?=(.*))/g)]
    .filter(([, left = '', right = '']) => namesBool.test(left) || namesBool.test(right) || compares(right))
    .map(([operator, left, right]) => `${left}${operator}${right}`);
}

function unsignedDivisions(text: string, declarations: string): string[] {
  const isPowerOfTwo = (digits: string): boolean => Number.isInteger(Math.log2(Number(digits)));
  const constants = [...declarations.matchAll(/^const (\w+) = (\d+)u;/gm)]
    .filter(([, , digits = '']) => !isPowerOfTwo(digits))
    .map(([, name = '']) => name);
  const names = anyOf([...constants, ...matches(declarations, /(?<=^override )\w+(?=: u32)/gm)]);
  return [...text.matchAll(new RegExp(` [/%]=? \\(?(?:(\\d+)u|${names})\\b`, 'g'))]
    .filter(([, digits]) => !digits || !isPowerOfTwo(digits))
    .map(([division]) => division);
}

function columnsOfThreeRows(text: string, declarations: string): string[] {
  const members = anyOf(matches(declarations, /\w+(?=: mat[234]x3f,)/g));
  return matches(text, new RegExp(`\\.${members}\\[`, 'g'));
}

const matching =
  (pattern: RegExp): BannedForm['find'] =>
  (text) =>
    matches(text, pattern);

export const BANNED_FORMS: BannedForm[] = [
  {
    name: 'a bool member of a struct built from & or |',
    find: boolMembersFromBitwise,
    examples: [
      'return Respawn(vec3f(place.x, height, place.y), (laps < 0.0) & (column.x == ground), windGain);',
      'return RayEnd(uv, inView, range, (ray.direction.y >= 0.0) & (range >= SKY_RANGE));',
      'sight.skyward |= other;',
    ],
  },
  {
    name: 'conditions joined by & or |',
    find: bitwiseOnBools,
    examples: ['if (a > b) & (f(c) == d) {', 'x = HAS_LENS & y;', 'x = y | !z;', 'x = y | any(z);'],
  },
  {
    name: 'a loop with no counter, which would stand in for a branch',
    find: matching(/\bfor \((?:let .*|var (\w+) = [^;]*;[^;]*; \1 = [\w.]*\(?\)?\) {)/g),
    examples: [
      'for (var words = row; any(words != vec4u()); words = vec4u()) {',
      'for (let end = 4; row < end; row++) {',
    ],
  },
  {
    name: 'a continuing block',
    find: matching(/\bcontinuing\b/g),
    examples: ['continuing { break if done; }'],
  },
  { name: 'a switch statement', find: matching(/\bswitch\b/g), examples: ['switch shape {'] },
  {
    name: 'an unsigned division by a constant that is no power of two',
    find: unsignedDivisions,
    examples: ['let corner = index % 6u;', 'let words = total / CLASSES;'],
  },
  {
    name: "a column taken from a struct's matrix of three rows",
    find: columnsOfThreeRows,
    examples: ['let up = volume.worldFromVolume[1];'],
  },
  {
    name: 'a call in the target of a compound assignment',
    find: matching(/^ *[\w.]+\[[^=\n]*\w\([^=\n]*\][\w.]* [-+*/&|^]= /gm),
    examples: ['depths[indexOf(cell)] += gain;'],
  },
  {
    name: 'a buffer that is a bare vec3',
    find: matching(/var<(?:uniform|storage)[^>]*> \w+: vec3/g),
    examples: ['var<uniform> eye: vec3f;'],
  },
  {
    name: 'a built-in function that unpacks normalised integers, or packs them into bytes',
    find: matching(/unpack2x16[su]norm|pack4x8[su]norm/g),
    examples: ['unpack2x16snorm(word)', 'pack4x8unorm(color)'],
  },
  {
    name: 'a pointer as a parameter',
    find: matching(/\bptr</g),
    examples: ['fn f(p: ptr<storage, List>) {'],
  },
  { name: 'a load of an atomic', find: matching(/\batomicLoad\b/g), examples: ['atomicLoad(&count)'] },
];
