// The page at /?bench.
import './bench.css';
import { acceptDrops, button, download, element, fileButton } from '../core/dom.ts';
import { messageOf } from '../core/error.ts';
import { resultsToCsv } from './csv.ts';
import type { Plan } from './plan.ts';
import { type Picture, reportOf } from './report.ts';
import { checkResultsSize, type Run, resultsFromJson, resultsToJson } from './results.ts';
import { SERIES, SERIES_NAMES, takesPart } from './series.ts';
import { svgFile } from './svg.ts';
import { type Message, sweep } from './sweep.ts';
import { DEFAULT_SIZE, WORKLOADS, type WorkloadName } from './workloads.ts';

const INTRODUCTION =
  'How many snowflakes does this GPU hold at 60 fps? Each series climbs until its frames grow too long. ' +
  'Keep this tab in view and other programs quiet. Drop saved results here to compare machines.';

function createForm(): { fields: HTMLFieldSetElement; plan(): Plan } {
  const machine = element('input', { value: 'this machine', maxLength: 60 });
  const workload = element(
    'select',
    {},
    ...Object.keys(WORKLOADS).map((name) => element('option', {}, name)),
  );
  const boxes = SERIES_NAMES.map((name) => ({
    name,
    box: element('input', { type: 'checkbox', checked: !name.endsWith('-shown') }),
  }));
  const fields = element(
    'fieldset',
    {},
    element('legend', {}, 'What to measure'),
    element('p', {}, element('label', {}, 'Workload ', workload), element('label', {}, 'Name ', machine)),
    element(
      'p',
      { className: 'series' },
      ...boxes.map(({ name, box }) => element('label', {}, box, SERIES[name].label)),
    ),
  );
  return {
    fields,
    plan: () => ({
      machine: machine.value,
      workload: workload.value as WorkloadName,
      size: DEFAULT_SIZE,
      series: boxes
        .filter(({ name, box }) => box.checked && takesPart(name, workload.value as WorkloadName))
        .map(({ name }) => name),
    }),
  };
}

const save = (name: string, type: string, text: string): void => download(name, new Blob([text], { type }));

export function startBench(): void {
  const runs: Run[] = [];
  let pictures: Picture[] = [];
  let cancel: AbortController | undefined;
  const form = createForm();
  const [output, alert] = [element('div'), element('p', { role: 'alert' })];
  const [bar, status] = [
    element('progress', { hidden: true, ariaLabel: 'Progress' }),
    element('span', { id: 'status' }),
  ];
  const toggle = button('Start', () => (cancel ? cancel.abort() : measure()));
  const savers = [
    button('Save JSON', () => save('results.json', 'application/json', resultsToJson(runs))),
    button('Save CSV', () => save('results.csv', 'text/csv', resultsToCsv(runs))),
  ];

  function render(): void {
    for (const saver of savers) saver.disabled = runs.length === 0;
    const saveChart = (name: string, chart: SVGElement): Node =>
      button('Save SVG', () => save(`${name}.svg`, 'image/svg+xml', svgFile(document, [chart])));
    output.replaceChildren(reportOf(document, runs, pictures, saveChart));
  }

  function setRunning(controller: AbortController | undefined): void {
    cancel = controller;
    toggle.textContent = cancel ? 'Cancel' : 'Start';
    form.fields.disabled = cancel !== undefined;
    bar.hidden = cancel === undefined;
  }

  async function measure(): Promise<void> {
    const plan = form.plan();
    alert.textContent =
      plan.series.length === 0 ? 'Tick at least one series that takes part in this workload.' : '';
    if (plan.series.length === 0) return;
    const controller = new AbortController();
    setRunning(controller);
    pictures = pictures.filter(({ workload }) => workload !== plan.workload);
    const receive = (message: Message): void => {
      if (message.kind === 'picture') pictures.push({ ...message, workload: plan.workload });
      else if (message.kind === 'progress') {
        const { doing, share, secondsLeft } = message.progress;
        bar.value = share;
        status.textContent = `${doing}. About ${Math.ceil(secondsLeft)} s left.`;
      } else {
        if (!runs.includes(message.run)) runs.push(message.run);
        render();
      }
    };
    try {
      const { complete } = await sweep(plan, receive, controller.signal);
      status.textContent = complete ? 'Done.' : 'Cancelled. The finished points are kept.';
    } catch (error) {
      status.textContent = '';
      alert.textContent = messageOf(error);
    }
    setRunning(undefined);
  }

  async function overlay(file: File): Promise<void> {
    try {
      checkResultsSize(file.size, file.name);
      runs.push(...resultsFromJson(new Uint8Array(await file.arrayBuffer()), file.name));
      alert.textContent = '';
      render();
    } catch (error) {
      alert.textContent = messageOf(error);
    }
  }

  const overlayAll = (files: File[]): unknown => files.map(overlay);
  acceptDrops(overlayAll);
  document.title = 'webgpu-snow benchmark';
  const actions = element(
    'p',
    { className: 'actions' },
    toggle,
    ...savers,
    fileButton('Open results…', overlayAll),
    bar,
    status,
  );
  const heading = element('h1', {}, element('a', { href: './' }, 'webgpu-snow'), ' benchmark');
  document.body.append(
    element('main', {}, heading, element('p', {}, INTRODUCTION), form.fields, actions, alert, output),
  );
  render();
}
