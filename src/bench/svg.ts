// The frame around a plot: a title, a legend and colours for light and dark, all inside the SVG so that it stands alone.
const SVG = 'http://www.w3.org/2000/svg';

export const WIDTH = 680;
const LINE = 17;
const LEGEND_COLUMNS = 3;
const STYLE =
  '.chart{color:#1c2433;font:12px system-ui,sans-serif}.chart .paper{fill:#fff}' +
  '@media (prefers-color-scheme:dark){.chart{color:#e3eaf6}.chart .paper{fill:#141b2b}}';

export interface Key {
  label: string;
  color: string;
  dash?: string;
}

export interface Framing {
  title: string;
  /** A line each, under the title. */
  captions: Key[];
  legend: Key[];
}

function node(
  document: Document,
  tag: string,
  attributes: Record<string, string | number>,
  text = '',
): SVGElement {
  const made = document.createElementNS(SVG, tag) as SVGElement;
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  if (text) made.textContent = text;
  return made;
}

function sheet(document: Document, height: number): SVGElement {
  const svg = node(document, 'svg', {
    class: 'chart',
    width: WIDTH,
    height,
    viewBox: `0 0 ${WIDTH} ${height}`,
  });
  svg.append(
    node(document, 'style', {}, STYLE),
    node(document, 'rect', { class: 'paper', width: WIDTH, height }),
  );
  return svg;
}

export function framed(document: Document, plot: Element, { title, captions, legend }: Framing): SVGElement {
  const plotTop = (2 + captions.length) * LINE;
  const legendTop = plotTop + Number(plot.getAttribute('height')) + LINE;
  const svg = sheet(document, legendTop + Math.ceil(legend.length / LEGEND_COLUMNS) * LINE);
  const addKey = ({ label, color, dash = 'none' }: Key, x: number, y: number): void =>
    svg.append(
      node(document, 'path', {
        d: `M${x} ${y - 4}h22`,
        stroke: color,
        'stroke-width': 3,
        'stroke-dasharray': dash,
      }),
      node(document, 'text', { x: x + 28, y, fill: 'currentColor' }, label),
    );

  svg.setAttribute('role', 'img');
  svg.append(
    node(document, 'title', {}, title),
    node(
      document,
      'text',
      { x: 12, y: 21, fill: 'currentColor', 'font-size': 15, 'font-weight': 600 },
      title,
    ),
  );
  for (const [index, key] of captions.entries()) addKey(key, 12, 6 + (2 + index) * LINE);
  for (const [index, key] of legend.entries()) {
    addKey(
      key,
      12 + ((index % LEGEND_COLUMNS) * WIDTH) / LEGEND_COLUMNS,
      legendTop + Math.floor(index / LEGEND_COLUMNS) * LINE,
    );
  }
  plot.setAttribute('y', String(plotTop));
  svg.append(plot);
  return svg;
}

/** The text of an SVG file that holds the charts one above the other. */
export function svgFile(document: Document, charts: SVGElement[]): string {
  const heights = charts.map((chart) => Number(chart.getAttribute('height')));
  const file = sheet(
    document,
    heights.reduce((sum, height) => sum + height, 0),
  );
  let top = 0;
  for (const [index, chart] of charts.entries()) {
    const copy = chart.cloneNode(true) as SVGElement;
    copy.setAttribute('y', String(top));
    file.append(copy);
    top += heights[index] ?? 0;
  }
  file.setAttribute('xmlns', SVG);
  // HTML's serialiser writes one entity that XML does not know.
  return `${file.outerHTML.replaceAll('&nbsp;', '&#160;')}\n`;
}
