// Results as HTML, for the page and for the runner's report.html alike.
import { fpsChart, frameTimeChart } from './charts/counts.ts';
import { runPrefixOf } from './charts/framing.ts';
import { passChart } from './charts/passes.ts';
import type { Sheet } from './charts/svg.ts';
import {
  byWorkload,
  headline,
  nameAndDateOf,
  ratios,
  runTitle,
  singleFramesNote,
  singleFramesTable,
  stopNotes,
  tableOf,
} from './findings.ts';
import type { Run } from './results.ts';
import { labelOf } from './series.ts';

const SCORE_NOTE = 'The score is for frames drawn off screen. A shown canvas can hold fewer flakes';

export interface Picture {
  workload: string;
  series: string;
  /** A data URL. */
  url: string;
}

/** The buttons that the page adds to a report. */
export interface ReportControls {
  underChart(name: string, chart: SVGElement): Node;
  inCard(run: Run): Node;
}

class Report {
  constructor(
    private readonly sheet: Sheet,
    private readonly controls: ReportControls | undefined,
  ) {}

  /** Like `element` in core/dom.ts, but in the sheet's document, so that it works in Node too. */
  make(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
    const made = this.sheet.document.createElement(tag);
    if (className) made.className = className;
    made.append(...children);
    return made;
  }

  list(lines: string[]): HTMLElement {
    return this.make('ul', '', ...lines.map((line) => this.make('li', '', line)));
  }

  /** The scores and the frame rates come first, and the rest is folded away. */
  section(runs: Run[], pictures: Picture[]): HTMLElement {
    const { sheet } = this;
    const workload = runs[0]?.workload ?? '';
    const passes = passChart(sheet, runs);
    const fold = (summary: string, ...content: HTMLElement[]): HTMLElement => {
      const details = this.make('details', '', this.make('summary', '', summary), ...content);
      details.setAttribute('data-fold', `${workload}: ${summary}`);
      return details;
    };
    const comparisons = runs.flatMap((run) => this.underTitle(run, this.list(ratios(run))));
    const timeCharts = [
      this.figure('frame-time', frameTimeChart(sheet, runs)),
      passes
        ? this.figure('passes', passes)
        : this.make('p', '', 'Time for each pass needs GPU timestamps and a series that draws.'),
    ];
    const drawn = pictures.filter((picture) => picture.workload === workload).map((one) => this.picture(one));
    return this.make(
      'section',
      '',
      this.make('h2', '', `The ${workload} workload`),
      this.make(
        'div',
        'lead',
        this.make('div', 'scores', ...runs.map((run) => this.card(run, runs))),
        this.figure('fps', fpsChart(sheet, runs)),
      ),
      runs.some((run) => ratios(run).length > 0) ? fold('Comparisons', ...comparisons) : '',
      fold('Frame times and passes', this.make('div', 'charts', ...timeCharts)),
      fold('Every point', ...runs.flatMap((run) => this.tablesOf(run))),
      drawn.length > 0 ? fold('What each series drew', this.make('div', 'pictures', ...drawn)) : '',
    );
  }

  private card(run: Run, runs: Run[]): HTMLElement {
    const [firstRatio] = ratios(run);
    const notes = [SCORE_NOTE, singleFramesNote(run), firstRatio].filter((note) => note !== undefined);
    const state = run.complete ? '' : ', unfinished';
    return this.make(
      'div',
      'score',
      this.make('h3', '', `${runPrefixOf(run, runs)}${nameAndDateOf(run)}${state}`),
      this.make('p', '', headline(run)),
      this.list(notes),
      this.controls?.inCard(run) ?? '',
    );
  }

  private figure(name: string, chart: SVGElement): HTMLElement {
    return this.make('figure', '', chart, this.controls?.underChart(name, chart) ?? '');
  }

  private underTitle(run: Run, ...content: HTMLElement[]): HTMLElement[] {
    return [this.make('h3', '', runTitle(run)), ...content];
  }

  private tablesOf(run: Run): HTMLElement[] {
    const tables = [tableOf(run), singleFramesTable(run)].filter((rows) => rows.length > 1);
    return this.underTitle(run, ...tables.map((rows) => this.table(rows)), this.list(stopNotes(run)));
  }

  private table([header = [], ...rows]: string[][]): HTMLElement {
    const rowOf = (tag: string, cells: string[]): HTMLElement =>
      this.make('tr', '', ...cells.map((cell) => this.make(tag, '', cell)));
    const table = this.make('table', '', rowOf('th', header), ...rows.map((cells) => rowOf('td', cells)));
    const scroller = this.make('div', 'scrolls', table);
    scroller.setAttribute('tabindex', '0');
    return scroller;
  }

  private picture({ series, url }: Picture): HTMLElement {
    const image = this.make('img', '');
    image.setAttribute('src', url);
    image.setAttribute('alt', `What ${labelOf(series)} drew`);
    return this.make('figure', '', image, this.make('figcaption', '', labelOf(series)));
  }
}

export function reportOf(
  sheet: Sheet,
  runs: Run[],
  pictures: Picture[],
  controls?: ReportControls,
): HTMLElement {
  const report = new Report(sheet, controls);
  const sections = byWorkload(runs).map((group) => report.section(group, pictures));
  const notesOnEmptyRuns = runs.filter((run) => run.points.length === 0).flatMap(stopNotes);
  return report.make('div', '', ...sections, report.list(notesOnEmptyRuns));
}
