import type { Plan } from '../../src/bench/plan.ts';
import type { Picture } from '../../src/bench/report.ts';
import type { Run } from '../../src/bench/results.ts';
import { type Machine, sweepOn } from './machines.ts';
import { printProgress, printRun, writeData, writeReport } from './output.ts';

/** The results of one command, kept on disk as they come in. */
export class Recording {
  readonly runs: Run[] = [];
  private readonly pictures: Picture[] = [];

  constructor(
    private readonly site: string,
    private readonly folder: string,
  ) {}

  async measure(machine: Machine, plan: Omit<Plan, 'machine'>): Promise<void> {
    const index = this.runs.length;
    const { workload } = plan;
    await sweepOn(machine, this.site, { ...plan, machine: machine.name }, (message) => {
      if (message.kind === 'progress') printProgress(`${workload} on ${machine.name}`, message.progress);
      else if (message.kind === 'picture')
        this.keepPicture({ workload, series: message.series, url: message.url });
      else {
        this.runs[index] = message.run;
        writeData(this.folder, this.runs);
      }
    });
  }

  /** Measures without recording, to check a finding. */
  async remeasure(machine: Machine, plan: Omit<Plan, 'machine'>): Promise<Run[]> {
    let runs: Run[] = [];
    await sweepOn(machine, this.site, { ...plan, machine: machine.name }, (message) => {
      if (message.kind === 'update') runs = [message.run];
    });
    return runs;
  }

  /** Leaves earlier files alone if there is nothing to put in their place. */
  finish(): void {
    for (const run of this.runs) printRun(run);
    if (this.runs.length === 0) return;
    writeData(this.folder, this.runs);
    writeReport(this.folder, this.runs, this.pictures);
    console.log(`\nWrote results.json, results.csv, fps.svg and report.html in ${this.folder}`);
  }

  private keepPicture(picture: Picture): void {
    const known = this.pictures.some(
      ({ workload, series }) => workload === picture.workload && series === picture.series,
    );
    if (!known && picture.url.startsWith('data:image/')) this.pictures.push(picture);
  }
}
