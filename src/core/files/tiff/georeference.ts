// A GeoTIFF's true size, and the unit of its heights.
import type { GeoTIFFImage } from 'geotiff';
import type { Vec2 } from '../../math.ts';
import { LARGEST_DEGREE_CELL, type Scale } from '../georeference.ts';
import { FOOT, type Grid, metresFromDegrees, metresFromMercator, WEB_MERCATOR } from '../grid.ts';
import { unitOfSystem } from './epsg.ts';

/** The value of GTModelTypeGeoKey for latitude and longitude. */
const MODEL_TYPE_GEOGRAPHIC = 2;
/** Codes of Mercator projections: EPSG's Web Mercator, its old code and World Mercator; then Google's and Esri's. */
const MERCATORS = [3857, 3785, 3395, 900_913, 102_100, 102_113];
/** By EPSG's code of the unit. */
const METRES_PER_UNIT: Record<number, number> = {
  1025: 0.001, // millimetre
  1033: 0.01, // centimetre
  9001: 1, // metre
  9002: FOOT,
  9003: 1200 / 3937, // US survey foot
  9005: FOOT, // Clarke's foot, nearly
  9014: 6 * FOOT, // fathom
  9036: 1000, // kilometre
  9096: 3 * FOOT, // yard
};
/** Units as a band or a citation names them. */
const NAMED_UNITS = [
  { pattern: /f[eo]{2}t|(\b|_)(us)?-?ft(us)?(\b|_)/i, metres: FOOT },
  { pattern: /centimet|\bcm\b/i, metres: 0.01 },
  { pattern: /decimet|\bdm\b/i, metres: 0.1 },
  { pattern: /millimet|\bmm\b/i, metres: 0.001 },
  { pattern: /kilomet|\bkm\b/i, metres: 1000 },
  { pattern: /\bmet(er|re)s?\b|\bm\b|masl/i, metres: 1 },
];
/** Any kind of foot is this close to the international one, in metres. */
const FOOT_TOLERANCE = 1e-3;

type GeoKeys = NonNullable<ReturnType<GeoTIFFImage['getGeoKeys']>>;

const unitNamedIn = (text: unknown): number | undefined =>
  NAMED_UNITS.find(({ pattern }) => pattern.test(String(text ?? '')))?.metres;

function unitOfCode(code: number | undefined): number | undefined {
  const unit = unitOfSystem(code);
  if (!unit) return undefined;
  return unit === 'feet' ? FOOT : 1;
}

/** Metres in a unit of a projected grid, or nothing if its keys name a system whose unit is not known. */
function gridUnitOf(keys: GeoKeys): number | undefined {
  const { ProjLinearUnitsGeoKey: unit, ProjLinearUnitSizeGeoKey: size, ProjectedCSTypeGeoKey: system } = keys;
  if (!unit && !system) return 1;
  // A compound system's name has its vertical part after a plus.
  const [horizontalName] = `${keys.PCSCitationGeoKey ?? ''} ${keys.GTCitationGeoKey ?? ''}`.split(' + ');
  const [statedSize] = [size ?? []].flat();
  const stated = METRES_PER_UNIT[unit] ?? statedSize;
  // A unit key overrides the system's own unit, even if its code is not known here.
  const ofSystem = unit ? undefined : unitOfCode(system);
  return stated ?? ofSystem ?? unitNamedIn(horizontalName);
}

/** Where nothing names it, heights are in the grid's unit if that is feet, and else in metres. */
function heightUnitOf(
  keys: GeoKeys,
  bandUnit: unknown,
  gridUnit: number | undefined,
): Pick<Grid, 'unit' | 'unitDoubt'> {
  const { VerticalUnitsGeoKey: unit, VerticalCSTypeGeoKey: system } = keys;
  const [, verticalName] = String(keys.GTCitationGeoKey ?? '').split(' + ');
  const known =
    unitNamedIn(bandUnit) ??
    METRES_PER_UNIT[unit] ??
    unitOfCode(system) ??
    unitNamedIn(keys.VerticalCitationGeoKey ?? verticalName);
  if (known) return { unit: known };
  if (bandUnit)
    return {
      unitDoubt: `has heights in "${String(bandUnit).slice(0, 40)}", which is no unit that is known here`,
    };
  if (unit || system || !gridUnit)
    return { unitDoubt: 'names a coordinate system whose unit of height is not known here' };
  const isGridInFeet = Math.abs(gridUnit - FOOT) < FOOT_TOLERANCE;
  return { unit: isGridInFeet ? gridUnit : 1 };
}

type Tag = ArrayLike<number> | undefined;

/** Where the pixels lie, in the grid's own units. */
interface PixelPlacement {
  eastPerColumn: number;
  /** Negative if the rows run from the north. */
  northPerRow: number;
  /** The northing or latitude of the middle row. */
  middle: number;
}

/** Returns undefined if the image has no georeference. */
function placementOf(image: GeoTIFFImage): PixelPlacement | undefined {
  const directory = image.getFileDirectory();
  const scale = directory.getValue('ModelPixelScale') as Tag;
  const tiepoint = directory.getValue('ModelTiepoint') as Tag;
  const matrix = directory.getValue('ModelTransformation') as Tag;
  if (!scale && !matrix) return undefined;

  let eastPerColumn = scale?.[0] ?? 0;
  let northPerRow = -(scale?.[1] ?? 0);
  // A tiepoint is a pixel's column, row and 0, and then its x, y and z on the map.
  const tiedRow = tiepoint?.[1] ?? 0;
  let tiedNorth = tiepoint?.[4] ?? 0;
  if (matrix) {
    // It is 4 × 4, row by row, and may turn the grid.
    const [xPerColumn = 0, xPerRow = 0, , , yPerColumn = 0, yPerRow = 0, , yOffset] = Array.from(matrix);
    eastPerColumn = Math.hypot(xPerColumn, yPerColumn);
    northPerRow = Math.sign(yPerRow || -1) * Math.hypot(xPerRow, yPerRow);
    tiedNorth = yOffset ?? tiedNorth;
  }
  const middle = tiedNorth + northPerRow * (image.getHeight() / 2 - tiedRow);
  return { eastPerColumn, northPerRow, middle };
}

/**
 * A TIFF with no georeference gets neither `extent` nor `extentDoubt`.
 * `bandUnit` is what GDAL's metadata call the unit of the heights.
 */
export function scaleByKeys(
  image: GeoTIFFImage,
  bandUnit: unknown,
): Scale & Pick<Grid, 'unitDoubt' | 'fromSouth'> {
  const keys = image.getGeoKeys() ?? {};
  const placement = placementOf(image);
  const isMercator =
    MERCATORS.includes(keys.ProjectedCSTypeGeoKey) ||
    WEB_MERCATOR.test(`${keys.GTCitationGeoKey} ${keys.PCSCitationGeoKey}`);
  const gridUnit = isMercator || keys.GTModelTypeGeoKey === MODEL_TYPE_GEOGRAPHIC ? 1 : gridUnitOf(keys);
  const heights = heightUnitOf(keys, bandUnit, gridUnit);
  if (!placement) return heights;

  const { eastPerColumn, northPerRow, middle } = placement;
  const span: Vec2 = [Math.abs(eastPerColumn) * image.getWidth(), Math.abs(northPerRow) * image.getHeight()];
  const inDegrees = keys.GTModelTypeGeoKey
    ? keys.GTModelTypeGeoKey === MODEL_TYPE_GEOGRAPHIC
    : eastPerColumn < LARGEST_DEGREE_CELL && Math.abs(middle) <= 90;
  const placed = { ...heights, fromSouth: northPerRow > 0 };
  if (inDegrees) return { ...placed, extent: metresFromDegrees(span, middle) };
  if (isMercator) return { ...placed, extent: metresFromMercator(span, middle) };
  if (!gridUnit) return { ...placed, extentDoubt: 'names a coordinate system whose unit is not known here' };
  return { ...placed, extent: [gridUnit * span[0], gridUnit * span[1]] };
}
