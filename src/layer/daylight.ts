// The sun, the sky and the fog of a layer's frame.
import { SnowError } from '../core/error.ts';
import { length, linearColor, normalize, scale, type Vec3 } from '../core/math.ts';
import { color, type Group, number, vector } from '../core/options/fields.ts';
import { defaultsOf, mergeGroup } from '../core/options/merge.ts';
import type { LayerFrame } from './api.ts';
import { type Daylight, type Fog, fogOf } from './frames.ts';

const skyFields = { color: color('', '#ffffff'), intensity: number('', 1, { range: [0, 100_000] }) };
const sunFields = {
  ...skyFields,
  direction: vector<Vec3>('', [0, -1, 0], 'x, y, z', { range: [-1e6, 1e6] }),
};
const depth = number('', 0, { range: [0, 1e9], unit: 'm' });
const fogFields = { near: depth, far: depth, density: number('', 0, { range: [0, 1000], unit: '1/m' }) };

type Sun = Required<NonNullable<LayerFrame['sun']>>;

const checked = (fields: Group, given: unknown, name: string): Sun =>
  mergeGroup(fields, defaultsOf(fields), given, name) as Sun;

const whiteUnder = ({ color, intensity }: Sun): Vec3 => scale(linearColor(color), intensity);

/** Returns undefined if the frame has neither a sun nor a sky. */
export function checkDaylight({ sun, sky }: LayerFrame): Daylight | undefined {
  if (sun === undefined && sky === undefined) return undefined;
  const unlit = { intensity: 0 };
  const direct = checked(sunFields, sun ?? unlit, 'sun');
  if (length(direct.direction) === 0)
    throw new SnowError('invalid-option', 'sun.direction must be the way that it shines, not [0, 0, 0].');
  return {
    toSun: normalize(scale(direct.direction, -1)),
    sun: whiteUnder(direct),
    ambient: whiteUnder(checked(skyFields, sky ?? unlit, 'sky')),
  };
}

export function checkFog({ fog }: LayerFrame): Fog {
  if (fog === undefined) return fogOf(undefined);
  const { near, far, density } = mergeGroup(fogFields, {}, fog, 'fog') as Partial<
    Record<keyof typeof fogFields, number>
  >;
  if (density !== undefined && near === undefined && far === undefined) return fogOf({ density });
  if (density === undefined && near !== undefined && far !== undefined && near < far)
    return fogOf({ near, far });
  throw new SnowError('invalid-option', 'fog must be { density }, or { near, far } with near the less.');
}
