// The frame around a plot: a title, a legend and colours for light and dark, all inside the SVG so that it
// stands alone.
import { widthOfText, wrapText } from './wrap.ts';

const SVG = 'http://www.w3.org/2000/svg';

/** In pixels. */
export const USUAL_WIDTH = 680;
export const FONT_SIZE = 12;
export const MARGIN = 12;
const LINE_HEIGHT = 17;
const TITLE_SIZE = 15;
/** The width of bold text over that of regular text. */
const BOLD_WIDTH_RATIO = 1.1;
/** In pixels: the sample line before a legend's label, and the label's indent. */
const SWATCH_WIDTH = 22;
const SWATCH_ROOM = 28;

/** The background colour. */
export const PAPER = 'var(--chart-paper)';
const STYLE =
  `.chart{--chart-paper:#fff;color:#1c2433;font:${FONT_SIZE}px system-ui,sans-serif}.chart .paper{fill:${PAPER}}` +
  '@media (prefers-color-scheme:dark){.chart{--chart-paper:#141b2b;color:#e3eaf6}}';

/** The document that creates a chart's elements, which in Node is not a global, and the chart's width in pixels. */
export interface Sheet {
  document: Document;
  width: number;
}

interface LegendEntry {
  label: string;
  /** Of the stroke before the label, if it has one. */
  color?: string;
  dash?: string;
}

export interface Framing {
  title: string;
  /** One under the other, below the title. */
  captions: LegendEntry[];
  legend: LegendEntry[];
}

function node(
  document: Document,
  tag: string,
  attributes: Record<string, string | number>,
  ...children: (Node | string)[]
): SVGElement {
  const made = document.createElementNS(SVG, tag) as SVGElement;
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

function blankChart({ document, width }: Sheet, height: number): SVGElement {
  const attributes = { class: 'chart', width, height, viewBox: `0 0 ${width} ${height}` };
  const paper = node(document, 'rect', { class: 'paper', width, height });
  return node(document, 'svg', attributes, node(document, 'style', {}, STYLE), paper);
}

/** Lays out the parts of a chart from the top down. */
class Layout {
  readonly parts: Element[] = [];
  /** Where the next part starts. */
  top = MARGIN / 2;

  constructor(private readonly sheet: Sheet) {}

  addTitle(title: string): void {
    const lines = wrapText(title, this.sheet.width - 2 * MARGIN, BOLD_WIDTH_RATIO * TITLE_SIZE);
    this.write(lines, MARGIN, { 'font-size': TITLE_SIZE, 'font-weight': 600 });
    this.top += (lines.length + 0.3) * LINE_HEIGHT;
  }

  /** Uses as many columns as will keep the longest label on one line. */
  addLegend(keys: LegendEntry[]): void {
    const longest = Math.max(0, ...keys.map(({ label }) => widthOfText(label, FONT_SIZE)));
    const room = this.sheet.width - 2 * MARGIN;
    const columns = Math.max(Math.floor(room / (longest + SWATCH_ROOM + MARGIN)), 1);
    for (let first = 0; first < keys.length; first += columns)
      this.addRow(keys.slice(first, first + columns), columns);
  }

  addRow(keys: LegendEntry[], columns: number): void {
    const columnWidth = (this.sheet.width - 2 * MARGIN) / columns;
    let mostLines = 1;
    for (const [column, { label, color, dash = 'none' }] of keys.entries()) {
      const left = MARGIN + column * columnWidth;
      const indent = color ? SWATCH_ROOM : 0;
      const lines = wrapText(label, columnWidth - indent, FONT_SIZE);
      this.write(lines, left + indent);
      mostLines = Math.max(mostLines, lines.length);
      if (!color) continue;
      const d = `M${left} ${this.top + LINE_HEIGHT - 4}h${SWATCH_WIDTH}`;
      const stroke = { d, stroke: color, 'stroke-width': 3, 'stroke-dasharray': dash };
      this.parts.push(node(this.sheet.document, 'path', stroke));
    }
    this.top += mostLines * LINE_HEIGHT;
  }

  addPlot(plot: Element): void {
    this.top += MARGIN / 2;
    plot.setAttribute('y', String(this.top));
    // The whole chart has the role `img`, and ARIA allows no labels on its groups, which have no role.
    for (const mark of plot.querySelectorAll('[aria-label]')) mark.removeAttribute('aria-label');
    this.parts.push(plot);
    this.top += Number(plot.getAttribute('height'));
  }

  private write(lines: string[], x: number, style: Record<string, number> = {}): void {
    for (const [index, line] of lines.entries()) {
      const y = this.top + (index + 1) * LINE_HEIGHT;
      this.parts.push(node(this.sheet.document, 'text', { x, y, fill: 'currentColor', ...style }, line));
    }
  }
}

/** Puts a title and captions above a plot, and a legend below it. */
export function framed(sheet: Sheet, plot: Element, { title, captions, legend }: Framing): SVGElement {
  const layout = new Layout(sheet);
  layout.addTitle(title);
  for (const caption of captions) layout.addRow([caption], 1);
  layout.addPlot(plot);
  layout.addLegend(legend);
  const chart = blankChart(sheet, Math.ceil(layout.top + MARGIN));
  chart.setAttribute('role', 'img');
  chart.append(node(sheet.document, 'title', {}, title), ...layout.parts);
  return chart;
}

/** The text of an SVG file that holds the charts one above the other. */
export function svgFile(document: Document, charts: SVGElement[]): string {
  const width = Math.max(0, ...charts.map((chart) => Number(chart.getAttribute('width'))));
  let top = 0;
  const copies = charts.map((chart) => {
    const copy = chart.cloneNode(true) as SVGElement;
    copy.setAttribute('y', String(top));
    top += Number(chart.getAttribute('height'));
    return copy;
  });
  const file = blankChart({ document, width }, top);
  file.append(...copies);
  file.setAttribute('xmlns', SVG);
  // HTML's serialiser writes one entity that XML does not know.
  return `${file.outerHTML.replaceAll('&nbsp;', '&#160;')}\n`;
}
