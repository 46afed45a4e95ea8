import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { BANNED_FORMS } from './banned-forms.ts';

const sources = readdirSync(import.meta.dirname, { recursive: true })
  .filter((file) => file.endsWith('.wgsl'))
  .map((file) => ({ file, text: readFileSync(`${import.meta.dirname}/${file}`, 'utf8') }));
const withoutComments = (text) => text.replace(/\/\/.*/g, '');
const uses = (name, text) => withoutComments(text).match(new RegExp(`\\b${name}\\b`, 'g')).length;
const offenders = (find) => sources.flatMap(({ file, text }) => find(text).map((what) => `${file}: ${what}`));

test('a shader opens with its purpose, and no line is over 120 columns', () => {
  expect(offenders((text) => (text.startsWith('// ') ? [] : ['no purpose']))).toEqual([]);
  expect(offenders((text) => text.match(/^.{121,}$/gm) ?? [])).toEqual([]);
});

test('no function is over 30 lines', () => {
  const long = (text) =>
    [...text.matchAll(/^fn (\w+).*?^}/gms)].filter(([all]) => all.split('\n').length > 30);
  expect(offenders((text) => long(text).map(([, name]) => name))).toEqual([]);
});

test('all that is imported or declared is used', () => {
  const plugin = readFileSync(`${import.meta.dirname}/plugin.ts`, 'utf8');
  const everything = [plugin, ...sources.map(({ text }) => text)].join('\n');
  const imported = (text) =>
    [...text.matchAll(/^import [\w:]+::([^;]+);/gm)].flatMap(([, names]) => names.match(/\w+/g));
  const declared = (text) => text.match(/(?<=(?<!@.*\n)^(?:fn|const|override|var(?:<.*>)?) )\w+/gm) ?? [];
  expect(offenders((text) => imported(text).filter((name) => uses(name, text) < 2))).toEqual([]);
  expect(offenders((text) => declared(text).filter((name) => uses(name, everything) < 2))).toEqual([]);
});

// A compiler may drop what a constant cuts short, and with it a resource that the pipeline is bound with.
test('a switch cuts short nothing but another switch', () => {
  const switches = offenders((text) => text.match(/(?<=^override )\w+(?=: bool)/gm) ?? []);
  const any = `(?:${switches.map((found) => found.split(' ')[1]).join('|')})\\b`;
  const cutting = new RegExp(`\\b${any} (?:&&|\\|\\|) (?!!?${any}).*`, 'g');
  expect(switches.length).toBeGreaterThan(15);
  expect(offenders((text) => text.match(cutting) ?? [])).toEqual([]);
});

test.each(BANNED_FORMS)('no shader has $name', ({ find, examples }) => {
  const declarations = sources.map(({ text }) => withoutComments(text)).join('\n');
  for (const example of examples) expect(find(example, declarations), example).not.toEqual([]);
  expect(offenders((text) => find(withoutComments(text), declarations))).toEqual([]);
});

// Adreno filters them wrongly, and Chromium replaces the call there. Should another browser need that, one place changes.
test('depth is compared by a sampler in one place only', () => {
  expect(offenders((text) => text.match(/textureSampleCompare\w*/g) ?? [])).toHaveLength(1);
});
