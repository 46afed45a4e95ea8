// Cuts out of a linked shader what its switches leave dead, so that no resource of a part that is off need be bound.

/** The index of the brace that closes the block around an index. */
function closerOf(code: string, from: number): number {
  for (let at = from, depth = 1; at < code.length; at++) {
    if (code[at] === '{') depth++;
    else if (code[at] === '}' && --depth === 0) return at;
  }
  throw new Error('A block of a shader is not closed.');
}

/** The value of a switch, or of `&&`, `||` and `!` over switches. Nothing if it is anything else. */
function truthOf(code: string, condition: string): boolean | undefined {
  const terms = condition.split('||').map((all) => all.split('&&').map((term) => term.trim()));
  const values = terms.map((all) =>
    all.map((term) => {
      const [, not, name] = /^(!?)(\w+)$/.exec(term) ?? [];
      const [, definition] = new RegExp(`^const ${name}: bool = ([^;]+)`, 'm').exec(code) ?? [];
      const literal = name === 'true' || (name === 'false' ? false : undefined);
      const value = definition ? truthOf(code, definition) : literal;
      return value === undefined ? value : value !== Boolean(not);
    }),
  );
  return values.flat().includes(undefined) ? undefined : values.some((all) => all.every(Boolean));
}

/** Empties each `if` on switches that is false. One that is true and returns ends the block that it is in. */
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
  for (const { 1: stage, 2: name = '', index } of code.matchAll(
    /^(@(?:compute|vertex|fragment).*\s)?fn (\w+)/gm,
  )) {
    functions.set(name, code.slice(index, closerOf(code, code.indexOf('{', index) + 1) + 1));
    if (stage) used.add(name);
  }
  for (const name of used) for (const other of globalsIn(functions.get(name) ?? '')) used.add(other);
  const resources = Array.from(
    code.matchAll(/^@group.* (\w+):.*/gm),
    ([line, name = '']) => [name, line] as const,
  );
  const dead = [...functions, ...resources].filter(([name]) => !used.has(name));
  return { code: dead.reduce((text, [, declaration]) => text.replace(declaration, ''), code), used };
}
