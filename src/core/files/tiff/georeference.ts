// A GeoTIFF's true size, and the unit of its heights.
import type { GeoTIFFImage } from 'geotiff';
import type { Vec2 } from '../../math.ts';
import type { Scale } from '../georeference.ts';
import { FOOT, type Grid, metresFromDegrees, metresFromMercator, WEB_MERCATOR } from '../grid.ts';
import { unitOfSystem } from './epsg.ts';

/** EPSG's codes. */
const GEOGRAPHIC = 2;
const MERCATORS = [3857, 3785, 3395, 900_913, 102_100, 102_113];
const METRES_PER_UNIT: Record<number, number> = {
  1025: 0.001,
  1033: 0.01,
  9001: 1,
  9002: FOOT,
  9003: 1200 / 3937,
  9005: FOOT,
  9014: 6 * FOOT,
  9036: 1000,
  9096: 3 * FOOT,
};
/** Units as a band or a citation names them. */
const NAMED_UNITS: [RegExp, number][] = [
  [/f[eo]{2}t|(\b|_)(us)?-?ft(us)?(\b|_)/i, FOOT],
  [/centimet|\bcm\b/i, 0.01],
  [/decimet|\bdm\b/i, 0.1],
  [/millimet|\bmm\b/i, 0.001],
  [/kilomet|\bkm\b/i, 1000],
  [/\bmet(er|re)s?\b|\bm\b|masl/i, 1],
];
/** A grid with no keys is in degrees if its cells are smaller than this. */
const LARGEST_DEGREE_CELL = 0.009;

type Keys = NonNullable<ReturnType<GeoTIFFImage['getGeoKeys']>>;

const unitNamedIn = (text: unknown): number | undefined =>
  NAMED_UNITS.find(([pattern]) => pattern.test(String(text ?? '')))?.[1];

function unitOfCode(code: number | undefined): number | undefined {
  const unit = unitOfSystem(code);
  return unit && (unit === 'feet' ? FOOT : 1);
}

/** Metres in a unit of a projected grid, or nothing if its keys name a system whose unit is not known. */
function gridUnitOf(keys: Keys): number | undefined {
  const { ProjLinearUnitsGeoKey: unit, ProjLinearUnitSizeGeoKey: size, ProjectedCSTypeGeoKey: system } = keys;
  if (!unit && !system) return 1;
  // A compound system's name has its vertical part after a plus.
  const [level] = `${keys.PCSCitationGeoKey ?? ''} ${keys.GTCitationGeoKey ?? ''}`.split(' + ');
  const [given] = [size ?? []].flat();
  return METRES_PER_UNIT[unit] ?? given ?? (unit ? undefined : unitOfCode(system)) ?? unitNamedIn(level);
}

/** Where nothing names it, heights are in the grid's unit if that is feet, and else in metres. */
function heightUnitOf(
  keys: Keys,
  bandUnit: unknown,
  gridUnit: number | undefined,
): Pick<Grid, 'unit' | 'unitDoubt'> {
  const { VerticalUnitsGeoKey: unit, VerticalCSTypeGeoKey: system } = keys;
  const [, upward] = String(keys.GTCitationGeoKey ?? '').split(' + ');
  const known =
    unitNamedIn(bandUnit) ??
    METRES_PER_UNIT[unit] ??
    unitOfCode(system) ??
    unitNamedIn(keys.VerticalCitationGeoKey ?? upward);
  if (known) return { unit: known };
  if (bandUnit)
    return {
      unitDoubt: `has heights in "${String(bandUnit).slice(0, 40)}", which is no unit that is known here`,
    };
  if (unit || system || !gridUnit)
    return { unitDoubt: 'names a coordinate system whose unit of height is not known here' };
  return { unit: Math.abs(gridUnit - FOOT) < 1e-3 ? gridUnit : 1 };
}

/** It has no `extent` and no `doubt` if it is a plain TIFF. `bandUnit` is what GDAL's metadata call the unit of the heights. */
export function scaleByKeys(
  image: GeoTIFFImage,
  bandUnit: unknown,
): Scale & Pick<Grid, 'unitDoubt' | 'fromSouth'> {
  const keys = image.getGeoKeys() ?? {};
  const directory = image.getFileDirectory();
  const [scale, tie, matrix] = (['ModelPixelScale', 'ModelTiepoint', 'ModelTransformation'] as const).map(
    (tag) => directory.getValue(tag) as ArrayLike<number> | undefined,
  );
  const mercator =
    MERCATORS.includes(keys.ProjectedCSTypeGeoKey) ||
    WEB_MERCATOR.test(`${keys.GTCitationGeoKey} ${keys.PCSCitationGeoKey}`);
  const gridUnit = mercator || keys.GTModelTypeGeoKey === GEOGRAPHIC ? 1 : gridUnitOf(keys);
  const heights = heightUnitOf(keys, bandUnit, gridUnit);
  if (!scale && !matrix) return heights;

  const [east = 0, northPerRow = 0] = matrix
    ? [
        Math.hypot(matrix[0] ?? 0, matrix[4] ?? 0),
        Math.sign(matrix[5] || -1) * Math.hypot(matrix[1] ?? 0, matrix[5] ?? 0),
      ]
    : [scale?.[0], -(scale?.[1] ?? 0)];
  const middle = (matrix?.[7] ?? tie?.[4] ?? 0) + northPerRow * (image.getHeight() / 2 - (tie?.[1] ?? 0));
  const span: Vec2 = [Math.abs(east) * image.getWidth(), Math.abs(northPerRow) * image.getHeight()];
  const inDegrees = keys.GTModelTypeGeoKey
    ? keys.GTModelTypeGeoKey === GEOGRAPHIC
    : east < LARGEST_DEGREE_CELL && Math.abs(middle) <= 90;
  const placed = { ...heights, fromSouth: northPerRow > 0 };
  if (inDegrees) return { ...placed, extent: metresFromDegrees(span, middle) };
  if (mercator) return { ...placed, extent: metresFromMercator(span, middle) };
  if (!gridUnit) return { ...placed, doubt: 'names a coordinate system whose unit is not known here' };
  return { ...placed, extent: [gridUnit * span[0], gridUnit * span[1]] };
}
