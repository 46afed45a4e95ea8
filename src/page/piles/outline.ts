// The shapes that snow lies on.
import type { Vec2 } from '../../core/math.ts';

/** The top of something, as a row of columns. Lengths are the window's pixels, from its element's top left corner. */
export interface Outline {
  left: number;
  spacing: number;
  /** For each column, how far down its top is; NaN where there is nothing. */
  tops: Float32Array;
  /** The deepest that snow may get, whatever the options allow. */
  deepest: number;
  /** The farthest that snow hangs down over the edge. */
  longestLip: number;
  /** The lowest that its picture may reach, so that it adds nothing to what can be scrolled. */
  bottom: number;
  /** True if its ends break off when they are full. */
  breaks: boolean;
}

/** Pixels between columns. */
const SPACING = 1.5;
const MOST_COLUMNS = 2048;

/** The horizontal and vertical radius of a corner in pixels, from its computed `border-*-radius`. */
function radiiOf(text: string, size: Vec2, scale: Vec2): Vec2 {
  // A sum such as calc(10% + 4px) has spaces of its own.
  const lengths = text.match(/calc\(.*?\)|\S+/g) ?? [];
  const radius = (axis: 0 | 1): number =>
    [
      ...(lengths[axis] ?? lengths[0] ?? '').replaceAll('- ', '-').matchAll(/(-?[\d.]+(?:e\+\d+)?)(%|px)/g),
    ].reduce(
      (sum, [, amount, unit]) => sum + Number(amount) * (unit === '%' ? size[axis] / 100 : scale[axis]),
      0,
    );
  return [radius(0), radius(1)];
}

/** The top edge of a box, with each of its corners as round as it is. */
export function outlineOfBox(style: CSSStyleDeclaration, size: Vec2, scale: Vec2): Outline {
  const [width, height] = size;
  const [left, right, belowLeft, belowRight] = [
    style.borderTopLeftRadius,
    style.borderTopRightRadius,
    style.borderBottomLeftRadius,
    style.borderBottomRightRadius,
  ].map((text) => radiiOf(text, size, scale)) as [Vec2, Vec2, Vec2, Vec2];
  // Corners that would overlap all shrink alike.
  const across = Math.max(left[0] + right[0], belowLeft[0] + belowRight[0]);
  const down = Math.max(left[1] + belowLeft[1], right[1] + belowRight[1]);
  const fit = 1 / Math.max(1, across / width, down / height || 0);
  const dropAt = (inward: number, [wide, tall]: Vec2): number =>
    inward < fit * wide ? fit * tall * (1 - Math.sqrt(1 - (1 - inward / (fit * wide)) ** 2)) : 0;

  const columns = Math.min(Math.ceil(width / SPACING), MOST_COLUMNS);
  const spacing = width / columns;
  const tops = Float32Array.from({ length: columns }, (_, column) => {
    const along = (column + 0.5) * spacing;
    return Math.max(dropAt(along, left), dropAt(width - along, right));
  });
  return {
    left: 0,
    spacing,
    tops,
    deepest: width / 6,
    longestLip: 0.225 * height,
    bottom: height,
    breaks: true,
  };
}
