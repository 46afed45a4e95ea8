// Draws docs/pictures/physics.svg: what the real shaders give, as dots on the published curves.
import { writeFileSync } from 'node:fs';
import * as Plot from '@observablehq/plot';
import { chromium } from '@playwright/test';
import { parseHTML } from 'linkedom';
import { framed, svgFile, USUAL_WIDTH } from '../src/bench/charts/svg.ts';
import { launchOptions } from './browser.ts';
import { serveProject } from './server.ts';

type Point = [x: number, y: number, series: string];

interface Panel {
  x: string;
  y: string;
  logarithmic?: true;
  /** Written out here from the sources, so that the chart does not compare the code with itself. */
  published(x: number, series: string): number;
}

const SPEED_LAWS: Record<string, [number, number]> = {
  aggregate: [0.8, 0.16],
  plates: [0.69, 0.41],
  dendrite: [0.62, 0.33],
  graupel: [1.3, 0.66],
};

/** Millimetres of snow after some hours, in the first of which it snowed: one layer, in steps of a minute. */
function settledMm(rate: number, snowing: number, hours: number, celsius: number): number {
  const fresh = Math.min(67.92 + 51.25 * Math.exp(celsius / 2.59), 120);
  let [mass, depth] = [0, 0];
  for (let minute = 0; minute < 60 * hours; minute++) {
    const fallen = minute < 60 * snowing ? rate / 60 : 0;
    mass += fallen;
    depth += fallen / fresh;
    const density = mass / depth;
    const byWeight = (9.81 * mass) / 2 / (3.7e7 * Math.exp(-celsius / 12.4 + density / 55.6));
    depth /= 1 + 60 * (byWeight + 2.8e-6 * Math.exp(celsius / 23.8 - Math.max(density - 150, 0) / 21.7));
  }
  return 1000 * depth;
}

const PANELS: Record<string, Panel> = {
  sizes: {
    x: 'melted diameter, mm',
    y: 'share of flakes that are larger',
    logarithmic: true,
    published: (drop, rate) => Math.exp(-2.55 * Number.parseFloat(rate) ** -0.48 * (drop - 0.5)),
  },
  speeds: {
    x: 'diameter, mm',
    y: 'fall speed, m/s',
    published: (size, habit) => (SPEED_LAWS[habit]?.[0] ?? 0) * size ** (SPEED_LAWS[habit]?.[1] ?? 0),
  },
  profile: {
    x: 'height, m',
    y: 'share of the wind at 10 m',
    published: (height) => Math.log(height / 0.002) / Math.log(10 / 0.002),
  },
  depths: {
    x: '°C',
    y: 'depth from 2 mm/h for 3 h, mm',
    published: (celsius) => settledMm(2, 3, 3, celsius),
  },
  settling: {
    x: 'days after 4 mm/h for 12 h',
    y: 'depth, mm',
    published: (days, celsius) => settledMm(4, 12, 12 + 24 * days, Number.parseFloat(celsius)),
  },
  melt: { x: '°C', y: 'water melted in a day, mm', published: (celsius) => 3.51 * Math.max(celsius, 0) },
  thresholds: {
    x: '°C',
    y: 'wind at which snow moves, m/s',
    published: (celsius) => 9.43 + 0.18 * celsius + 0.0033 * celsius ** 2,
  },
};

const [LINE, DOT] = ['#8a8f9c', '#1f7bf4'];
/** Pixels by which labels step aside from a neighbouring curve. */
const LABEL_DROPS: Record<string, number> = { plates: -9, dendrite: 10 };
const PANEL_HEIGHT = 200;
const CURVE_STEPS = 60;

function plotOf(document: Document, { x, y, logarithmic, published }: Panel, points: Point[]): Element {
  const names = [...new Set(points.map(([, , series]) => series))];
  const curves = names.map((name) => {
    const own = points.filter(([, , series]) => series === name).map(([at]) => at);
    const [from, to] = [Math.min(...own), Math.max(...own)];
    const along = Array.from(
      { length: CURVE_STEPS + 1 },
      (_, step) => from + ((to - from) * step) / CURVE_STEPS,
    );
    return along.map((at): Point => [at, published(at, name), name]);
  });
  const ends = curves.flatMap((curve) => curve.slice(-1));
  return Plot.plot({
    document,
    width: USUAL_WIDTH / 2,
    height: PANEL_HEIGHT,
    marginTop: 26,
    marginBottom: 36,
    marginLeft: 50,
    marginRight: 62,
    x: { label: x, ticks: 5, inset: 6 },
    y: {
      label: y,
      ticks: logarithmic ? [1, 0.1, 0.01, 0.001] : 4,
      grid: true,
      inset: 6,
      type: logarithmic && 'log',
      tickFormat: '~f',
    },
    marks: [
      ...curves.map((curve) => Plot.line(curve, { stroke: LINE })),
      Plot.dot(points, { fill: DOT, r: 3 }),
      ...ends.map((end) =>
        Plot.text([end], { text: () => end[2], textAnchor: 'start', dx: 7, dy: LABEL_DROPS[end[2]] }),
      ),
    ],
  });
}

const site = await serveProject();
const browser = await chromium.launch(await launchOptions('software'));
const page = await browser.newPage();
await page.goto(`${site.url}e2e/support/blank.html`);
const measured: Record<string, Point[]> = await page.evaluate(
  "import('./survey.ts').then(({ survey }) => survey())",
);
await browser.close();
await site.close();

const { document } = parseHTML('<html></html>');
const sheet = document.createElementNS('http://www.w3.org/2000/svg', 'svg');
sheet.setAttribute('height', String(Math.ceil(Object.keys(PANELS).length / 2) * PANEL_HEIGHT));
for (const [index, [name, panel]] of Object.entries(PANELS).entries()) {
  const plot = plotOf(document, panel, measured[name] ?? []);
  plot.setAttribute('x', String(((index % 2) * USUAL_WIDTH) / 2));
  plot.setAttribute('y', String(Math.floor(index / 2) * PANEL_HEIGHT));
  sheet.append(plot);
}
const legend = [
  { label: 'published', color: LINE },
  { label: 'simulated', color: DOT, dash: '3 5' },
];
const chart = framed({ document, width: USUAL_WIDTH }, sheet, {
  title: 'Simulated against published values',
  captions: [],
  legend,
});
writeFileSync('docs/pictures/physics.svg', svgFile(document, [chart]));
console.log('docs/pictures/physics.svg');
