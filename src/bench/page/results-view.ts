// The report on the page, with its buttons.
import { button, download, element, showForm } from '../../core/dom.ts';
import { svgFile, USUAL_WIDTH } from '../charts/svg.ts';
import { type Picture, reportOf } from '../report.ts';
import type { Run } from '../results.ts';
import { LONGEST_NAME } from './form.ts';

/** In pixels. On a narrower screen the charts are shrunk. */
const NARROWEST_CHART = 280;

interface RunActions {
  rename(run: Run, name: string): void;
  remove(run: Run): void;
}

async function askForName({ machine }: Run): Promise<string | undefined> {
  const name = element('input', { value: machine, maxLength: LONGEST_NAME, required: true });
  const answer = showForm(
    'Rename the run',
    element('label', {}, 'Name of the run ', name),
    element('button', { value: 'rename' }, 'Save'),
    element('button', { formNoValidate: true }, 'Keep the name'),
  );
  name.select();
  return (await answer) === 'rename' ? name.value.trim() : undefined;
}

function saveChart(name: string, chart: SVGElement): void {
  download(`${name}.svg`, new Blob([svgFile(document, [chart])], { type: 'image/svg+xml' }));
}

export class ResultsView {
  readonly node = element('div', { className: 'results' });
  private runs: Run[] = [];
  private pictures: Picture[] = [];
  private drawnWidth = 0;

  constructor(private readonly actions: RunActions) {
    addEventListener('resize', () => {
      if (this.chartWidth !== this.drawnWidth) this.show(this.runs, this.pictures);
    });
  }

  /** What the user has unfolded stays so. */
  show(runs: Run[], pictures: Picture[]): void {
    this.runs = runs;
    this.pictures = pictures;
    this.drawnWidth = this.chartWidth;
    const unfolded = this.folds.filter(({ open }) => open).map(({ dataset }) => dataset.fold);
    const report = reportOf({ document, width: this.drawnWidth }, runs, pictures, {
      underChart: (name, chart) => button('Save SVG', () => saveChart(name, chart)),
      inCard: (run) => this.buttonsFor(run),
    });
    this.node.replaceChildren(report);
    for (const fold of this.folds) fold.open = unfolded.includes(fold.dataset.fold);
  }

  /** A chart is drawn at the width that it is shown at, so that its text keeps its size. */
  private get chartWidth(): number {
    return Math.max(Math.min(this.node.clientWidth, USUAL_WIDTH), NARROWEST_CHART);
  }

  private get folds(): HTMLDetailsElement[] {
    return [...this.node.querySelectorAll('details')];
  }

  private buttonsFor(run: Run): HTMLElement {
    const rename = async (): Promise<void> => {
      const name = await askForName(run);
      if (name) this.actions.rename(run, name);
    };
    const remove = (): void => this.actions.remove(run);
    return element('div', { className: 'actions' }, button('Rename…', rename), button('Remove', remove));
  }
}
