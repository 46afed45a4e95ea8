// Checks the arguments of methods, with the same fields and messages as options.
import { SnowError } from './error.ts';
import { type Hints, hintFields, SLOTS, type Slot } from './files/hints.ts';
import type { Vec2, Vec3 } from './math.ts';
import { type Burst, burstFields } from './options/emitter.ts';
import { choice, number, vector } from './options/fields.ts';
import { checkField, mergeGroup } from './options/merge.ts';
import { WORLD_REACH } from './options/schema.ts';
import type { Press } from './terrain.ts';

const MOST_POINTS = 4_000_000;

const place = vector<Vec2>('', [0, 0], 'x, z', { range: [-WORLD_REACH, WORLD_REACH], unit: 'm' });
const placeWithHeight = vector<Vec3>('', [0, 0, 0], 'x, y, z', {
  range: [-WORLD_REACH, WORLD_REACH],
  unit: 'm',
});
const radius = number('', 0, { range: [0.001, 1000], unit: 'm' });
const depth = number('', 0, { range: [0, 1000], unit: 'm' });
const dt = number('', 0, { range: [0, 86_400], unit: 's' });
const times = number('', 1, { range: [0, 10_000_000], whole: true });
const strength = number('', 1, { range: [0, 10] });
const index = number('', 0, { range: [0, 1000], whole: true });
const slot = choice('', SLOTS);

export const checkDt = (value: unknown): number => checkField('dt', dt, value);
export const checkTimes = (value: unknown): number => checkField('times', times, value);
export const checkStrength = (value: unknown): number => checkField('strength', strength, value);
/** An emitter's place in the list, or its id. */
export const checkEmitterName = (value: unknown): number | string =>
  typeof value === 'string' ? value : checkField('index', index, value);
export const checkSlot = (value: unknown): Slot => checkField('slot', slot, value);
export const checkBurst = (value: unknown): Burst => mergeGroup(burstFields, {}, value, 'burst');
export const checkHints = (value: unknown): Hints => mergeGroup(hintFields, {}, value, 'hints');

export function checkPress(press: Partial<Press> | undefined): Press {
  return {
    from: checkField('press.from', place, press?.from),
    to: checkField('press.to', place, press?.to),
    radius: checkField('press.radius', radius, press?.radius),
    depth: checkField('press.depth', depth, press?.depth),
  };
}

function checkList(points: unknown, shapes: string): unknown[] {
  if (!Array.isArray(points)) throw new SnowError('invalid-option', `points must be a list of ${shapes}.`);
  if (points.length > MOST_POINTS) {
    throw new SnowError(
      'limit',
      `points has ${points.length} entries. Read at most ${MOST_POINTS} at a time.`,
    );
  }
  return points;
}

export const checkPoints = (points: unknown): Vec2[] =>
  Array.from(checkList(points, '[x, z]'), (point, index) => checkField(`points[${index}]`, place, point));

/** The same, but a point may have a height too. */
export const checkPlaces = (points: unknown): (Vec2 | Vec3)[] =>
  Array.from(checkList(points, '[x, z] or [x, y, z]'), (point, index) =>
    (point as unknown[] | undefined)?.length === 3
      ? checkField(`points[${index}]`, placeWithHeight, point)
      : checkField(`points[${index}]`, place, point),
  );
