import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { anyOptions } from '../../../e2e/support/arbitraries.ts';
import { savings, utf8 } from '../../../e2e/support/samples.ts';
import { withDefaults, withoutDefaults } from '../../scenes/common/catalog.ts';
import { decodeScene, sceneToJson } from './scene.ts';

const read = (content) =>
  decodeScene({ bytes: typeof content === 'string' ? utf8(content) : content, name: 'a.json' }).options;

test('options survive a file unchanged', () => {
  fc.assert(
    fc.property(anyOptions, (patch) => {
      const options = withDefaults(patch);
      expect(withDefaults(withoutDefaults(read(sceneToJson({ options }))))).toEqual(options);
    }),
    { seed: 2 },
  );
});

test('a file of version 1 opens whole', () => {
  const text = readFileSync('e2e/support/scene-v1.json', 'utf8');
  const { version, ...options } = JSON.parse(text);
  expect(version).toBe(1);
  expect(read(text)).toMatchObject(options);
});

test('a file reads the same in any encoding, with comments, trailing commas and other letter case', () => {
  const text = `// "True" story
    { "$schema": "https://example.invalid/s.json", "Version": 1, "SCENE": "Field", /* é */
      "vehicle": { "TopSpeed": 3, "autopilot": False, }, "flakes": { "count": "AUTO" },\n}\n`;
  const expected = { scene: 'field', vehicle: { topSpeed: 3, autopilot: false }, flakes: { count: 'auto' } };
  for (const bytes of [...savings(text), Uint8Array.from(Buffer.from(text, 'latin1'))])
    expect(read(bytes)).toEqual(expected);
});

test.each([
  [
    '{ "version": 1,\n"wind": { "speed": 1,\n"Speed": 2 } }',
    'a.json gives wind.speed twice, on lines 2 and 3',
  ],
  [
    '{ "version": 1,\n"wind": { "sped": 1 } }',
    'on line 2. There is no option "wind.sped". Did you mean "speed"?',
  ],
  ['{ "version": 1, "emitters": [{},\n{ "rate": "1,5" }] }', 'on line 2. emitters[1].rate must be a number'],
  ['{ "version": 1,\n"seed": 1,5 }', 'is not JSON: property name expected on line 2'],
  ['{ "version": 2, "future": true }', 'is of version 2, newer than'],
  ['{ "version": "1" }', 'wrong version on line 1'],
  ['{ "scene": "field" }', 'lacks "version": 1'],
  ['{ "version": 1, "runs": [] }', 'holds benchmark results'],
  ['{ "version": 1, "__proto__": { "seed": 2 } }', 'no option "__proto__"'],
  [`{ "version": 1, "emitters": [${'{},'.repeat(17)}] }`, 'a list of up to 16 emitters'],
  ['['.repeat(100_000), 'has at least 33 levels of nesting'],
  ['v 0 0 0', 'is not a scene file, but an OBJ model'],
])('a wrong file is refused with its place: %#', (text, message) => {
  expect(() => read(text)).toThrow(message);
});
