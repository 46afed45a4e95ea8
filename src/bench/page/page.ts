// The page at /?bench.
import '../bench.css';
import { acceptDrops, button, download, element, fileButton } from '../../core/dom.ts';
import { messageOf } from '../../core/error.ts';
import { resultsToCsv } from '../csv.ts';
import { nameAndDateOf, stopNotes } from '../findings.ts';
import type { Picture } from '../report.ts';
import { checkResultsSize, type Run, resultsFromJson, resultsToJson } from '../results.ts';
import { type Message, sweep } from '../sweep.ts';
import { timeLeftInWords } from '../time-left.ts';
import { PlanForm } from './form.ts';
import { ResultsView } from './results-view.ts';
import { RunList } from './run-list.ts';

const INTRODUCTION =
  'How many snowflakes does this GPU hold at 60 fps? Keep this tab in view and other programs quiet. ' +
  'Drop saved results here to compare machines.';

const save = (name: string, type: string, text: string): void => download(name, new Blob([text], { type }));

class BenchPage {
  private readonly form = new PlanForm();
  private readonly list = new RunList(
    () => this.render(),
    (message) => this.showAlert(message),
  );
  private readonly view = new ResultsView({
    rename: (run, name) => this.list.rename(run, name),
    remove: (run) => this.remove(run),
  });
  private readonly alert = element('div', { role: 'alert' });
  private readonly bar = element('progress', { hidden: true, ariaLabel: 'Progress' });
  private readonly status = element('span', { id: 'status' });
  private readonly toggle = button('Start', () => (this.running ? this.running.abort() : this.measure()));
  private readonly saveButtons = [
    button('Save JSON', () => save('results.json', 'application/json', resultsToJson(this.list.runs))),
    button('Save CSV', () => save('results.csv', 'text/csv', resultsToCsv(this.list.runs))),
  ];
  private pictures: Picture[] = [];
  private running: AbortController | undefined;
  /** The date of the run that is being measured, which identifies it. */
  private runningSince: string | undefined;

  start(): void {
    const openAll = (files: File[]): void => void this.openAll(files);
    acceptDrops(openAll);
    document.title = 'webgpu-snow benchmark';
    const opener = fileButton('Open results…', openAll);
    this.toggle.className = 'main';
    document.body.append(
      element(
        'main',
        {},
        element('h1', {}, element('a', { href: './' }, 'webgpu-snow'), ' benchmark'),
        element('p', {}, INTRODUCTION),
        this.form.node,
        element(
          'p',
          { className: 'actions' },
          this.toggle,
          ...this.saveButtons,
          opener,
          this.bar,
          this.status,
        ),
        this.alert,
        this.view.node,
      ),
    );
    this.render();
    void this.list.restore();
  }

  private render(): void {
    const { runs } = this.list;
    for (const saveButton of this.saveButtons) saveButton.disabled = runs.length === 0;
    this.view.show(runs, this.pictures);
  }

  /** Adds a line to the alert, and brings that into view. */
  private showAlert(message: string): void {
    const isRepeat = [...this.alert.children].some((line) => line.textContent === message);
    if (isRepeat) return;
    this.alert.append(element('p', {}, message));
    this.alert.scrollIntoView({ block: 'nearest' });
  }

  private setRunning(controller: AbortController | undefined): void {
    this.running = controller;
    this.runningSince = undefined;
    this.toggle.textContent = controller ? 'Cancel' : 'Start';
    this.form.node.disabled = controller !== undefined;
    this.bar.hidden = controller === undefined;
    this.bar.removeAttribute('value');
  }

  private async measure(): Promise<void> {
    const { plan } = this.form;
    this.alert.replaceChildren();
    if (plan.series.length === 0)
      return this.showAlert('Tick at least one series, under "Series and counts".');
    const controller = new AbortController();
    this.setRunning(controller);
    this.pictures = this.pictures.filter(({ workload }) => workload !== plan.workload);
    try {
      const run = await sweep(plan, (message) => this.receive(message, plan.workload), controller.signal);
      this.conclude(run);
    } catch (error) {
      this.status.textContent = '';
      this.showAlert(messageOf(error));
    }
    this.setRunning(undefined);
  }

  private receive(message: Message, workload: string): void {
    if (message.kind === 'picture') this.pictures.push({ ...message, workload });
    if (message.kind === 'update') {
      this.runningSince = message.run.date;
      this.list.add(message.run);
    }
    if (message.kind === 'progress') {
      const { doing, share, timeLeft } = message.progress;
      if (timeLeft) this.bar.value = share;
      this.status.textContent = `${doing}: ${timeLeftInWords(timeLeft)}.`;
    }
  }

  private conclude(run: Run): void {
    if (run.points.length > 0) {
      this.status.textContent = run.complete ? 'Done.' : 'Cancelled. The finished points are kept.';
      return;
    }
    this.status.textContent = `${run.complete ? 'Done' : 'Cancelled'}. No point was measured, so no run is kept.`;
    for (const note of stopNotes(run)) this.showAlert(note);
  }

  private remove(run: Run): void {
    this.alert.replaceChildren();
    if (run.date === this.runningSince) {
      this.showAlert('That run is still being measured. Cancel it first.');
      return;
    }
    this.list.remove(run);
    const undo = button('Undo', () => {
      this.alert.replaceChildren();
      this.list.add(run);
    });
    this.alert.append(element('p', { className: 'note' }, `Removed ${nameAndDateOf(run)}. `, undo));
    undo.focus();
  }

  private async openAll(files: File[]): Promise<void> {
    this.alert.replaceChildren();
    for (const file of files) await this.open(file).catch((error) => this.showAlert(messageOf(error)));
    this.alert.scrollIntoView({ block: 'nearest' });
  }

  private async open(file: File): Promise<void> {
    checkResultsSize(file.size, file.name);
    const bytes = await file.arrayBuffer().catch((error) => {
      throw new Error(`${file.name} could not be read: ${messageOf(error)}`);
    });
    const runs = resultsFromJson(new Uint8Array(bytes), file.name).filter(({ points }) => points.length > 0);
    if (runs.length === 0) throw new Error(`${file.name} holds no run with a measured point.`);
    for (const run of runs) {
      if (this.list.has(run))
        this.showAlert(`${file.name}: ${nameAndDateOf(run)} (${run.workload}) is here already.`);
      else this.list.add(run);
    }
  }
}

export const startBench = (): void => new BenchPage().start();
