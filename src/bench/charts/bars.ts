import * as Plot from '@observablehq/plot';
import { FONT_SIZE, MARGIN, PAPER, type Sheet } from './svg.ts';
import { wrapText } from './wrap.ts';

/** In pixels. */
const LINE_HEIGHT = 15;
const BAR_HEIGHT = 16;
const GAP = 9;
const AXIS_HEIGHT = 40;

export interface Bar {
  label: string;
  /** The bar's segments, stacked from left to right. */
  parts: { length: number; color: string; text?: string }[];
}

/** A horizontal bar chart. Labels go above their bars, where they fit on a phone too. */
export function plotBars(
  { document, width }: Sheet,
  bars: Bar[],
  axis: Plot.ScaleOptions,
  ...extraMarks: Plot.Markish[]
): Element {
  const labels: { y: number; text: string }[] = [];
  const boxes: (Bar['parts'][number] & Record<'x1' | 'x2' | 'y1' | 'y2', number>)[] = [];
  let y = GAP;
  for (const { label, parts } of bars) {
    for (const text of wrapText(label, width - 2 * MARGIN, FONT_SIZE)) {
      labels.push({ y: y + LINE_HEIGHT / 2, text });
      y += LINE_HEIGHT;
    }
    let x = 0;
    for (const part of parts) {
      boxes.push({ ...part, x1: x, x2: x + part.length, y1: y, y2: y + BAR_HEIGHT });
      x += part.length;
    }
    y += BAR_HEIGHT + GAP;
  }
  return Plot.plot({
    document,
    width,
    height: y + AXIS_HEIGHT,
    marginTop: 0,
    marginRight: 2 * MARGIN,
    marginBottom: AXIS_HEIGHT,
    marginLeft: MARGIN,
    style: { fontSize: `${FONT_SIZE}px` },
    x: { ticks: 5, ...axis },
    y: { axis: null, domain: [y, 0] },
    color: { type: 'identity' },
    marks: [
      ...extraMarks,
      Plot.text(labels, { y: 'y', text: 'text', frameAnchor: 'left', fill: 'currentColor', stroke: PAPER }),
      Plot.rect(boxes, { x1: 'x1', x2: 'x2', y1: 'y1', y2: 'y2', fill: 'color' }),
      Plot.text(boxes, {
        x: ({ x1, x2 }) => (x1 + x2) / 2,
        y: ({ y1, y2 }) => (y1 + y2) / 2,
        text: 'text',
        fill: 'black',
      }),
    ],
  });
}
