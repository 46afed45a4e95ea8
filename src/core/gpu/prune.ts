// Cuts out of a linked shader what its switches leave dead, so that no resource of a part that is off need be bound.

/** The index of the brace that closes the block around an index. */
function closerOf(code: string, from: number): number {
  for (let at = from, depth = 1; at < code.length; at++) {
    if (code[at] === '{') depth++;
    else if (code[at] === '}' && --depth === 0) return at;
  }
  throw new Error('A block of a shader is not closed.');
}

/** The value of `true`, `false` or a boolean constant. Nothing for any other name. */
function truthOfName(code: string, name: string): boolean | undefined {
  if (name === 'true' || name === 'false') return name === 'true';
  const [, definition] = new RegExp(`^const ${name}: bool = ([^;]+)`, 'm').exec(code) ?? [];
  return definition ? truthOf(code, definition) : undefined;
}

/** The value of a name, with or without `!` before it. */
function truthOfTerm(code: string, term: string): boolean | undefined {
  const [, not, name] = /^(!?)(\w+)$/.exec(term.trim()) ?? [];
  const value = name === undefined ? undefined : truthOfName(code, name);
  if (value === undefined) return undefined;
  return not ? !value : value;
}

/** The value of a switch, or of `&&`, `||` and `!` over switches. Nothing if it is anything else. */
function truthOf(code: string, condition: string): boolean | undefined {
  const alternatives = condition
    .split('||')
    .map((alternative) => alternative.split('&&').map((term) => truthOfTerm(code, term)));
  if (alternatives.flat().includes(undefined)) return undefined;
  return alternatives.some((terms) => terms.every(Boolean));
}

/** Empties each `if` whose switches are false. After one that is true and returns, it drops the rest of the enclosing block. */
function withoutDeadBranches(linked: string): string {
  const branches = /^if ([!A-Z_&| ]+)\{/gm;
  let code = linked;
  for (let found = branches.exec(code); found; found = branches.exec(code)) {
    const holds = truthOf(code, found[1] ?? '');
    if (holds === undefined) continue;
    const start = branches.lastIndex;
    const end = closerOf(code, start);
    if (!holds) code = code.slice(0, start) + code.slice(end);
    else if (/\breturn\b[^;{}]*;\s*$/.test(code.slice(start, end))) {
      code =
        code.slice(0, found.index) + code.slice(start - 1, end + 1) + code.slice(closerOf(code, end + 1));
      branches.lastIndex = found.index;
    }
  }
  return code;
}

/** The global names that a function uses: not members, and not its own parameters and variables. */
function globalsIn(text: string): string[] {
  const own = new Set(text.match(/(?<=\b(?:let|var) )\w+|\w+(?=:)/g));
  return (text.match(/(?<![.\w])[a-z]\w*/g) ?? []).filter((name) => !own.has(name));
}

/** The code without its dead branches and the functions and resources that only those used, and the names that it then uses. */
export function pruned(settled: string): { code: string; used: Set<string> } {
  const code = withoutDeadBranches(settled);
  const functions = new Map<string, string>();
  const used = new Set<string>();
  const functionHeads = /^(@(?:compute|vertex|fragment).*\s)?fn (\w+)/gm;
  for (const head of code.matchAll(functionHeads)) {
    const [, stage, name = ''] = head;
    const { index } = head;
    functions.set(name, code.slice(index, closerOf(code, code.indexOf('{', index) + 1) + 1));
    if (stage) used.add(name);
  }
  // A loop over a set also visits what is added to it, so this finds all that the entry points reach.
  for (const name of used) {
    for (const other of globalsIn(functions.get(name) ?? '')) used.add(other);
  }
  const resources = Array.from(
    code.matchAll(/^@group.* (\w+):.*/gm),
    ([line, name = '']) => [name, line] as const,
  );
  const dead = [...functions, ...resources].filter(([name]) => !used.has(name));
  return { code: dead.reduce((text, [, declaration]) => text.replace(declaration, ''), code), used };
}
