import { expect, test } from 'vitest';
import { checkField } from './merge.ts';
import { listFields, merge, resolve } from './resolve.ts';

test('every default passes its own check', () => {
  for (const [path, field] of listFields())
    expect(checkField(path, field, field.default)).toEqual(field.default);
});

test('a patch merges deeply, and shares nothing with the result', () => {
  const patch = { wind: { speed: 9, gust: undefined }, camera: { position: [1, 2, 3] } };
  const options = resolve({ wind: { direction: 45 } }, patch);
  patch.camera.position[0] = 99;
  expect(options.wind).toMatchObject({ speed: 9, direction: 45, gust: 0.5 });
  expect(options.camera.position).toEqual([1, 2, 3]);
});

test('half of a volume merges into a whole one', () => {
  const whole = merge({}, { flakes: { volume: { center: [0, 0, 0], size: [1, 1, 1] } } });
  const moved = merge(whole, { flakes: { volume: { center: [5, 0, 0] } } });
  expect(moved.flakes.volume).toEqual({ center: [5, 0, 0], size: [1, 1, 1] });
});

test.each([
  [
    { flakes: { count: 1.5 } },
    'flakes.count must be "auto" or a whole number from 0 to 50,000,000, not 1.5.',
  ],
  [{ wind: { gust: Number.NaN } }, 'wind.gust must be a number from 0 to 1, not NaN.'],
  [{ wind: { speed: '3' } }, 'not "3"'],
  [{ flakes: { diameter: [0.2, 0.1] } }, 'the smaller first'],
  [{ camera: { target: [0, 0] } }, 'camera.target must be [x, y, z]'],
  [{ wind: 3 }, 'wind must be an object, not 3.'],
  [{ wind: { sped: 3 } }, 'There is no option "wind.sped". Did you mean "speed"? Beside it are: speed,'],
  [JSON.parse('{ "__proto__": { "a": 1 } }'), 'There is no option "__proto__"'],
  [null, 'The options must be an object'],
])('%j is refused', (patch, message) => {
  expect(() => merge({}, patch)).toThrow(message);
});

test('items of a list get their defaults, and a wrong one is refused by its index and field', () => {
  const clouds = (list) => resolve({ weather: { clouds: list } }).weather.clouds;
  expect(clouds([{ radius: 9 }])).toEqual([{ place: [0, 0], radius: 9, share: 1, height: 8 }]);
  expect(() => clouds([{}, { share: 2 }])).toThrow('weather.clouds[1].share must be a number from 0 to 1');
  expect(() => clouds([{ size: 2 }])).toThrow('no option "weather.clouds[0].size"');
  expect(() => clouds(Array(9).fill({}))).toThrow('a list of up to 8 clouds');
});
