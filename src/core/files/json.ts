// Reads JSON leniently, as people and their editors save it, and keeps line numbers for messages.
import { type JSONPath, printParseErrorCode, visit } from 'jsonc-parser';
import { refusal, type UserFile } from './file.ts';
import { checkLimit, LIMITS } from './limits.ts';
import { decodeText } from './text.ts';

interface JsonDocument {
  value: unknown;
  /** The line on which a name stands, by its path: `emitters[0].rate`. */
  lines: Map<string, number>;
}

/** Strings and comments are matched too, so that words inside them are left alone. */
const LITERALS = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|\b(true|false|null)\b/gi;

const pathText = (path: JSONPath): string =>
  path
    .map((part) => (typeof part === 'number' ? `[${part}]` : `.${part}`))
    .join('')
    .replace(/^\./, '');

/** Comments and trailing commas are allowed. Literals, and the given `names`, may be in any letter case. */
export function readJson(file: UserFile, names: Iterable<string>): JsonDocument {
  const text = decodeText(file.bytes).replace(LITERALS, (token, literal) => literal?.toLowerCase() ?? token);
  const spellings = new Map([...names].map((name) => [name.toLowerCase(), name]));
  const lines = new Map<string, number>();
  // The document's value becomes the one item of `root`. `open` is the stack of objects and arrays being filled.
  const root: unknown[] = [];
  const open: object[] = [root];
  const path: JSONPath = [];

  const put = (value: unknown, line: number): void => {
    const parent = open.at(-1) ?? root;
    if (Array.isArray(parent)) path[open.length - 1] = parent.length;
    const key = path[open.length - 1] ?? 0;
    // A name in the wrong code page would come out as a different one. In a comment it does no harm.
    if (typeof value === 'string' && value.includes('\ufffd')) {
      throw refusal(file, `is not text in UTF-8 or UTF-16, on line ${line + 1}. Save it as UTF-8.`);
    }
    // An assignment would take the key `__proto__` for the prototype.
    Object.defineProperty(parent, key, { value, enumerable: true, writable: true, configurable: true });
  };
  const begin = (container: object, line: number): void => {
    put(container, line);
    open.push(container);
    checkLimit(file.name, open.length - 1, LIMITS.jsonNesting, 'levels of nesting');
  };
  const end = (): void => {
    open.pop();
  };

  visit(
    text,
    {
      onObjectBegin: (_, __, line) => begin({}, line),
      onArrayBegin: (_, __, line) => begin([], line),
      onObjectEnd: end,
      onArrayEnd: end,
      onLiteralValue: (value, _, __, line) => put(value, line),
      onObjectProperty(name, _, __, line) {
        path.splice(open.length - 1, Infinity, spellings.get(name.toLowerCase()) ?? name);
        const place = pathText(path.slice(1)).slice(0, 200);
        const first = lines.get(place);
        if (first) throw refusal(file, `gives ${place} twice, on lines ${first} and ${line + 1}. Keep one.`);
        lines.set(place, line + 1);
      },
      onError(code, _, __, line) {
        const what = printParseErrorCode(code)
          .replace(/\B[A-Z]/g, ' $&')
          .toLowerCase();
        throw refusal(file, `is not JSON: ${what} on line ${line + 1}.`);
      },
    },
    { allowTrailingComma: true },
  );
  return { value: root[0], lines };
}
