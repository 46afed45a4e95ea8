// The form that says what to measure.
import { element } from '../../core/dom.ts';
import { formatCount } from '../findings.ts';
import { everyCountOf, type Plan } from '../plan.ts';
import { SERIES, SERIES_NAMES, type SeriesName, takesPart } from '../series.ts';
import { DEFAULT_SIZE, type WorkloadName } from '../workloads.ts';
import { CheckboxGroup } from './checkbox-group.ts';

export const LONGEST_NAME = 60;

const WORKLOAD_LABELS: Record<WorkloadName, string> = {
  distant: 'distant: many small flakes',
  close: 'close: large flakes',
  street: 'street: lit, in three.js',
};

const QUICK_SERIES: SeriesName[] = ['hybrid', 'hybrid-shown', 'three-triangles', 'bare'];

const GROUP_TITLES = ['This package', 'Other libraries', 'Scenes and emitters', 'For reference'] as const;
const REFERENCES: SeriesName[] = ['simulation', 'limit', 'cpu', 'bare'];

function groupOf(name: SeriesName): (typeof GROUP_TITLES)[number] {
  if (REFERENCES.includes(name)) return 'For reference';
  if (SERIES[name].scene) return 'Scenes and emitters';
  return SERIES[name].peerOf ? 'Other libraries' : 'This package';
}

export class PlanForm {
  readonly node: HTMLFieldSetElement;
  private readonly quick = element('input', { type: 'radio', name: 'length', checked: true });
  private readonly name = element('input', { value: 'this machine', maxLength: LONGEST_NAME });
  private readonly workload = element(
    'select',
    {},
    ...Object.entries(WORKLOAD_LABELS).map(([value, label]) => element('option', { value }, label)),
  );
  private readonly summary = element('summary');
  private readonly groups = element('div', { className: 'groups' });
  private series: CheckboxGroup<SeriesName>[] = [];
  private counts: CheckboxGroup<number> | undefined;

  constructor() {
    const full = element('input', { type: 'radio', name: 'length' });
    const hint = 'With no count ticked, each series climbs until its frames grow too long.';
    this.node = element(
      'fieldset',
      { onchange: () => this.summarize() },
      element('legend', {}, 'What to measure'),
      element(
        'p',
        {},
        element('label', {}, this.quick, 'Quick: about a minute'),
        element('label', {}, full, 'Full: several minutes'),
        element('label', {}, 'Workload ', this.workload),
        element('label', {}, 'Name ', this.name),
      ),
      element('details', {}, this.summary, this.groups, element('p', {}, hint)),
    );
    for (const length of [this.quick, full])
      length.onchange = () => this.rebuildCheckboxes(this.counts?.ticked);
    this.workload.onchange = () => this.rebuildCheckboxes();
    this.rebuildCheckboxes();
  }

  get plan(): Plan {
    const ticked = this.series.flatMap((group) => group.ticked);
    const counts = this.counts?.ticked ?? [];
    return {
      machine: this.name.value.trim() || 'this machine',
      workload: this.workload.value as WorkloadName,
      size: DEFAULT_SIZE,
      series: SERIES_NAMES.filter((name) => ticked.includes(name)),
      counts: counts.length > 0 ? counts : undefined,
      quick: this.quick.checked,
    };
  }

  /** Lists the workload's series and counts, and ticks the series that suit a quick or a full run. */
  private rebuildCheckboxes(tickedCounts: number[] = []): void {
    const workload = this.workload.value as WorkloadName;
    const offered = SERIES_NAMES.filter((name) => takesPart(name, workload));
    const full = offered.filter((name) => !SERIES[name].optional || SERIES[name].shown);
    this.series = GROUP_TITLES.flatMap((title) => {
      const checkboxes = offered
        .filter((name) => groupOf(name) === title)
        .map((value) => ({ value, label: SERIES[value].label }));
      return checkboxes.length > 0
        ? [new CheckboxGroup(title, checkboxes, this.quick.checked ? QUICK_SERIES : full)]
        : [];
    });
    const counts = everyCountOf(workload).map((value) => ({ value, label: formatCount(value) }));
    this.counts = new CheckboxGroup('Counts', counts, tickedCounts);
    this.groups.replaceChildren(...this.series.map(({ node }) => node), this.counts.node);
    this.summarize();
  }

  private summarize(): void {
    const { series, counts } = this.plan;
    const atCounts = counts ? `at ${counts.length} of the counts` : 'at rising counts';
    this.summary.textContent = `Series and counts: ${series.length} series, ${atCounts}`;
  }
}
