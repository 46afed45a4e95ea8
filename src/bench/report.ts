// Results as HTML, for the page and for the runner's report.html alike.
import { byWorkload, fpsChart, frameTimeChart, passChart } from './charts.ts';
import { headline, ratios, runTitle, stopNotes, tableOf } from './findings.ts';
import type { Run } from './results.ts';
import { labelOf } from './series.ts';

export interface Picture {
  workload: string;
  series: string;
  /** A data URL. */
  url: string;
}

/** Makes something to put under a chart, such as a button that saves it. */
type ChartFooter = (name: string, chart: SVGElement) => Node;

export function reportOf(
  document: Document,
  runs: Run[],
  pictures: Picture[],
  footer?: ChartFooter,
): HTMLElement {
  const make = (tag: string, className: string, ...children: (Node | string)[]): HTMLElement => {
    const made = document.createElement(tag);
    if (className) made.className = className;
    made.append(...children);
    return made;
  };
  const list = (lines: string[]): HTMLElement => make('ul', '', ...lines.map((line) => make('li', '', line)));

  const chartsOf = (group: Run[]): HTMLElement[] =>
    Object.entries({ fps: fpsChart, 'frame-time': frameTimeChart, passes: passChart }).map(([name, draw]) => {
      const chart = draw(document, group);
      if (!chart) return make('p', '', 'Time for each pass needs GPU timestamps and a series that draws.');
      return make('figure', '', chart, footer?.(name, chart) ?? '');
    });

  const detailsOf = (run: Run): HTMLElement[] => {
    const rows = tableOf(run).map((row, index) =>
      make('tr', '', ...row.map((cell) => make(index ? 'td' : 'th', '', cell))),
    );
    const scroller = make('div', 'scrolls', make('table', '', ...rows));
    scroller.setAttribute('tabindex', '0');
    return [make('h3', '', runTitle(run)), scroller, list(stopNotes(run))];
  };

  const pictureOf = ({ series, url }: Picture): HTMLElement => {
    const image = make('img', '');
    image.setAttribute('src', url);
    image.setAttribute('alt', `What ${labelOf(series)} drew`);
    return make('figure', '', image, make('figcaption', '', labelOf(series)));
  };

  const sections = byWorkload(runs).map((group) => {
    const workload = group[0]?.workload ?? '';
    return make(
      'section',
      '',
      make('h2', '', `The ${workload} workload`),
      ...group.map((run) =>
        make('div', 'score', make('small', '', run.machine), make('p', '', headline(run)), list(ratios(run))),
      ),
      make('div', 'charts', ...chartsOf(group)),
      ...group.flatMap(detailsOf),
      make('div', 'pictures', ...pictures.filter((picture) => picture.workload === workload).map(pictureOf)),
    );
  });
  const fruitless = runs.filter((run) => run.points.length === 0).flatMap(stopNotes);
  return make('div', '', ...sections, list(fruitless));
}
