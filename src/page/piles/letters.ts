// The tops of the letters of a heading. The text itself is only measured: each word is drawn again, out of sight.
import { clamp, type Vec2 } from '../../core/math.ts';
import { rgbaOf } from '../colors.ts';
import { type Box, transformPoint } from '../surroundings.ts';
import type { Outline } from './outline.ts';

/** In pixels: text that is no heading counts as one from this size. */
const LARGE_TEXT = 24;
const MOST_CHARACTERS = 400;
/** The most depth and overhang of the snow, in ems. Any more would make the letters unreadable. */
const DEEPEST = 0.13;
const LONGEST_LIP = 0.012;
/** In pixels. A page rounds its letters' heights, and that must leave no gap under the snow. */
const SUNK = 1.1;
/** Columns in an em, within two limits on their spacing in pixels. */
const COLUMNS_PER_EM = 64;
const SPACINGS = [0.5, 2] as const;
const MOST_COLUMNS = 4096;

interface Word {
  text: string;
  style: CSSStyleDeclaration;
  /** From the element's top left corner. */
  middle: Vec2;
  /** As the page shows it. Undefined if it is rotated. */
  width: number | undefined;
}

function showsBox(style: CSSStyleDeclaration): boolean {
  const painted = style.backgroundImage !== 'none' || rgbaOf(style.backgroundColor)[3] > 0;
  const bordered = Number.parseFloat(style.borderTopWidth) > 0 && rgbaOf(style.borderTopColor)[3] > 0;
  return (painted && style.backgroundClip !== 'text') || bordered || style.boxShadow !== 'none';
}

/** Whether all that shows of an element is a short text in large letters. */
export function isLettering(element: Element, style: CSSStyleDeclaration): boolean {
  const length = element.textContent?.trim().length ?? 0;
  const large =
    element.matches('h1,h2,h3,h4,h5,h6,[role=heading]') || Number.parseFloat(style.fontSize) >= LARGE_TEXT;
  if (!large || length === 0 || length > MOST_CHARACTERS) return false;
  return style.writingMode === 'horizontal-tb' && !showsBox(style);
}

function textsIn(node: Node): Text[] {
  if (node.nodeType === Node.TEXT_NODE) return [node as Text];
  const slotted = (node as HTMLSlotElement).assignedNodes?.({ flatten: true });
  return (slotted ?? [...node.childNodes]).flatMap(textsIn);
}

function asShown(text: string, transform: string, startsWord: boolean): string {
  if (transform === 'uppercase') return text.toUpperCase();
  if (transform === 'lowercase') return text.toLowerCase();
  return transform === 'capitalize' && startsWord
    ? text.replace(/\p{L}/u, (first) => first.toUpperCase())
    : text;
}

/** A word that is broken over two lines is taken a character at a time. */
function wordsOf(element: Element, { matrix }: Box): Word[] {
  const range = element.ownerDocument.createRange();
  const fromWindow = matrix.inverse();
  return textsIn(element).flatMap((node) => {
    const style = getComputedStyle(node.parentElement ?? element);
    const measure = (text: string, start: number, startsWord: boolean): Word[] => {
      range.setStart(node, start);
      range.setEnd(node, start + text.length);
      const rectangles = [...range.getClientRects()].filter(({ width }) => width > 0);
      const characters = [...text.matchAll(/\P{M}\p{M}*/gu)];
      if (rectangles.length > 1 && characters.length > 1)
        return characters.flatMap((one) => measure(one[0], start + one.index, one.index === 0));
      return rectangles.slice(-1).map(({ x, y, width, height }) => ({
        text: asShown(text, style.textTransform, startsWord),
        style,
        middle: transformPoint(fromWindow, [x + width / 2, y + height / 2]),
        width: matrix.b === 0 ? width : undefined,
      }));
    };
    return style.visibility === 'visible'
      ? [...node.data.matchAll(/\S+/g)].flatMap((word) => measure(word[0], word.index, true))
      : [];
  });
}

function write(context: CanvasRenderingContext2D, { text, style, middle, width }: Word, scale: Vec2): void {
  context.save();
  context.font = `${style.fontStyle} ${style.fontVariantCaps === 'small-caps' ? 'small-caps' : ''} ${style.fontWeight} ${style.fontSize} ${style.fontFamily}`;
  context.letterSpacing = style.letterSpacing === 'normal' ? '0px' : style.letterSpacing;
  context.textAlign = 'center';
  context.direction = style.direction as CanvasDirection;
  const metrics = context.measureText(text);
  context.translate(...middle);
  context.scale(width ? width / metrics.width : scale[0], scale[1]);
  context.fillText(text, 0, (metrics.fontBoundingBoxAscent - metrics.fontBoundingBoxDescent) / 2);
  context.restore();
}

/** For each column, where its ink starts, to a fraction of a pixel. */
function inkTops({ data, width, height }: ImageData): Float32Array {
  return Float32Array.from({ length: width }, (_, x) => {
    for (let y = 0; y < height; y++) {
      const ink = data[4 * (y * width + x) + 3] ?? 0;
      if (ink > 127) return y + 1 - (ink + (data[4 * ((y - 1) * width + x) + 3] ?? 0)) / 255;
    }
    return Number.NaN;
  });
}

function outlineOfLine(page: Document, words: Word[], scale: Vec2, bottom: number): Outline[] {
  const em = scale[1] * Math.max(...words.map(({ style }) => Number.parseFloat(style.fontSize)));
  const reachOf = ({ width, text }: Word): number => (width ?? em * text.length) / 2 + em / 4;
  const left = Math.min(...words.map((word) => word.middle[0] - reachOf(word)));
  const right = Math.max(...words.map((word) => word.middle[0] + reachOf(word)));
  const top = Math.min(...words.map(({ middle }) => middle[1])) - em;
  const spacing = Math.max(clamp(em / COLUMNS_PER_EM, ...SPACINGS), (right - left) / MOST_COLUMNS);
  const [width, height] = [Math.ceil((right - left) / spacing), Math.ceil((2 * em) / spacing)];
  // The fonts that a page has loaded are those of its own document.
  const context = Object.assign(page.createElement('canvas'), { width, height }).getContext('2d', {
    willReadFrequently: true,
  });
  if (!context || !(width * height > 0)) return [];
  context.setTransform(1 / spacing, 0, 0, 1 / spacing, -left / spacing, -top / spacing);
  for (const word of words) write(context, word, scale);
  const all = inkTops(context.getImageData(0, 0, width, height)).map((row) => top + SUNK + row * spacing);
  const first = all.findIndex(Number.isFinite);
  if (first < 0) return [];
  const tops = all.slice(first, all.findLastIndex(Number.isFinite) + 1);
  return [
    {
      left: left + first * spacing,
      spacing,
      tops,
      deepest: DEEPEST * em,
      longestLip: LONGEST_LIP * em,
      bottom,
      breaks: false,
    },
  ];
}

/** Returns a cheap `key` that changes when the outlines would, and a function that makes one outline for each line. */
export function studyLetters(
  element: Element,
  box: Box,
  scale: Vec2,
): { key: string; outlines(): Outline[] } {
  const page = element.ownerDocument;
  const words = wordsOf(element, box);
  const keyOf = ({ text, style, middle }: Word): unknown[] => [
    text,
    style.fontFamily,
    style.fontWeight,
    style.fontStyle,
    ...middle.map(Math.round),
  ];
  return {
    key: String([page.fonts.status, ...words.flatMap(keyOf)]),
    outlines() {
      const lines: Word[][] = [];
      for (const word of words) {
        const level = (scale[1] * Number.parseFloat(word.style.fontSize)) / 2;
        const line = lines.find(([first]) => first && Math.abs(first.middle[1] - word.middle[1]) < level);
        if (line) line.push(word);
        else lines.push([word]);
      }
      return lines.flatMap((line) => outlineOfLine(page, line, scale, box.size[1]));
    },
  };
}
