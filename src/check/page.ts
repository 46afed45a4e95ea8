// The page at /?check.
import '../bench/bench.css';
import './check.css';
import { button, canvasOf, element } from '../core/dom.ts';
import { attempt, CHECKS, type Outcome } from './checks.ts';
import { describeDevice, reportOf, verdictOf } from './report.ts';

const INTRODUCTION =
  'This page compiles the shaders, draws every scene and compares the results with their right values. ' +
  'It takes about a minute, and sends nothing anywhere.';

const thumbnailOf = (image: ImageData): HTMLElement => Object.assign(canvasOf(image), { ariaHidden: 'true' });

function rowOf(name: string, state: string, ...details: Node[]): HTMLLIElement {
  const verdict = element('b', { className: 'verdict' }, state);
  return element(
    'li',
    { className: state.toLowerCase() },
    verdict,
    element('div', {}, element('b', {}, name), ...details),
  );
}

function finishedRowOf(outcome: Outcome): HTMLLIElement {
  const { name, finding, pictures } = outcome;
  return rowOf(name, verdictOf(outcome), element('p', {}, finding), ...pictures.map(thumbnailOf));
}

function summaryOf(outcomes: Outcome[]): string {
  const failed = outcomes.filter(({ passed }) => !passed).length;
  if (outcomes.length < CHECKS.length)
    return `Checking: ${outcomes.length} of ${CHECKS.length} done, ${failed} failed.`;
  return failed > 0 ? `${failed} of ${CHECKS.length} checks failed.` : `All ${CHECKS.length} checks passed.`;
}

export async function startCheck(): Promise<void> {
  const summary = element('p', { role: 'status' });
  const list = element('ul', { className: 'checks' }, ...CHECKS.map(({ name }) => rowOf(name, 'waiting')));
  const report = element('textarea', { readOnly: true, rows: 14, ariaLabel: 'The report' });
  const copied = element('span', { ariaLive: 'polite' });
  // A page served over HTTP has no clipboard API. It has no WebGPU either, so its report is one that must get out.
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(report.value);
      copied.textContent = 'Copied.';
    } catch {
      report.select();
      copied.textContent = 'This browser would not copy it. It is selected, below.';
    }
  };
  document.title = 'Check this device · webgpu-snow';
  document.body.append(
    element(
      'main',
      {},
      element('h1', {}, 'Does it work on this device?'),
      element('p', {}, INTRODUCTION, ' ', element('a', { href: './' }, 'Back to the snow')),
      element('div', { className: 'score' }, summary),
      element('p', { className: 'actions' }, button('Copy the report', copy), copied),
      list,
      report,
    ),
  );

  const device = await describeDevice();
  const outcomes: Outcome[] = [];
  const update = (): void => {
    summary.textContent = summaryOf(outcomes);
    report.value = reportOf(summary.textContent, outcomes, device);
  };
  update();
  for (const [index, check] of CHECKS.entries()) {
    list.children[index]?.replaceWith(rowOf(check.name, 'running'));
    const outcome = await attempt(check);
    outcomes.push(outcome);
    list.children[index]?.replaceWith(finishedRowOf(outcome));
    update();
  }
}
