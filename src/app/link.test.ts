import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withDefaults } from '../scenes/catalog.ts';
import { optionsFromQuery, queryFromOptions } from './link.ts';

const between = (min, max) => fc.double({ min, max, noNaN: true }).map((value) => value + 0);
const point = (min, max) => fc.tuple(between(min, max), between(min, max), between(min, max));

test('defaults make an empty link', () => {
  expect(queryFromOptions(withDefaults({}))).toBe('');
  expect(queryFromOptions(withDefaults({ scene: 'flakes', wind: { speed: 6 } }))).toBe(
    '?scene=flakes&wind.speed=6',
  );
});

test('options survive a link unchanged', () => {
  const patches = fc.record({
    scene: fc.constantFrom('snowfall', 'flakes'),
    seed: fc.maxSafeInteger(),
    sphere: fc.record({ enabled: fc.boolean() }),
    wind: fc.record({ direction: between(-360, 360) }),
    weather: fc.record({
      clouds: fc.array(fc.record({ radius: between(1, 1e5), share: between(0, 1) }), { maxLength: 8 }),
    }),
    camera: fc.record({ position: point(-1e6, 1e6) }),
    flakes: fc.record({
      count: fc.oneof(fc.constant('auto'), fc.nat(50_000_000)),
      volume: fc.record({ center: point(-1e6, 1e6), size: point(0.001, 1e4) }),
    }),
  });
  fc.assert(
    fc.property(patches, (patch) => {
      const { options, problems } = optionsFromQuery(queryFromOptions(withDefaults(patch)));
      expect(problems).toEqual([]);
      expect(withDefaults(options)).toEqual(withDefaults(patch));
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
