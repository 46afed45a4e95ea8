import fc from 'fast-check';
import { expect, test } from 'vitest';
import { anyOptions } from '../../e2e/support/arbitraries.ts';
import { withDefaults } from '../scenes/common/catalog.ts';
import { optionsFromQuery, queryFromOptions, withRoundedNumbers } from './link.ts';

test('defaults make an empty link', () => {
  expect(queryFromOptions(withDefaults({}))).toBe('');
  expect(queryFromOptions(withDefaults({ scene: 'flakes', wind: { speed: 6 } }))).toBe(
    '?scene=flakes&wind.speed=6',
  );
});

test('options survive a link, to seven digits', () => {
  fc.assert(
    fc.property(anyOptions, ({ autoplay: _autoplay, ...patch }) => {
      const { options, problems } = optionsFromQuery(queryFromOptions(withDefaults(patch)));
      expect(problems).toEqual([]);
      expect(withDefaults(options)).toEqual(withRoundedNumbers(withDefaults(patch)));
    }),
    { seed: 1 },
  );
});

test('an empty or misspelt value is a problem, not a zero', () => {
  const { options, problems } = optionsFromQuery(
    '?wind.speed=&wind.sped=1&sphere.enabled=maybe&seed=4&fbclid=x',
  );
  expect(options).toEqual({ seed: 4 });
  expect(problems).toHaveLength(3);
});

test("a link leaves out the defaults of a list's items, at any depth", () => {
  const options = withDefaults({ emitters: [{ rate: 5, sizeOverLife: [{ at: 1 }] }] });
  expect(decodeURIComponent(queryFromOptions(options))).toBe(
    '?emitters=[{"rate":5,"sizeOverLife":[{"at":1}]}]',
  );
});

test('a link has no long numbers, in a list either', () => {
  const options = { wind: { speed: 0.1 + 0.2 }, seed: 2 ** 50, lights: [{ intensity: 1 / 3 }] };
  expect(decodeURIComponent(queryFromOptions(withDefaults(options)))).toBe(
    '?seed=1125899906842624&wind.speed=0.3&lights=[{"intensity":0.3333333}]',
  );
});
