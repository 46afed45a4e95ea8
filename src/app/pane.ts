import { type FolderApi, Pane } from 'tweakpane';
import { element, filePicker } from '../core/dom.ts';
import { listFields, patchAt, valueAt } from '../core/options/resolve.ts';
import type { Options } from '../index.ts';
import { SCENES } from '../scenes/common/catalog.ts';
import type { FileOpener } from './file-opener.ts';
import { addList } from './lists.ts';
import { withNewItemInView } from './new-items.ts';
import type { Notices } from './notices.ts';
import { isPreset, isShow, PRESETS } from './presets.ts';
import { addRow } from './rows.ts';
import type { Studio } from './studio.ts';
import type { Workbench } from './workbench.ts';

/** What most people want to change comes first, outside any folder. */
const FEATURED = [
  'scene',
  'quality',
  'flakes.count',
  'globe.mode',
  'globe.view',
  'weather.rate',
  'wind.speed',
  'sun.elevation',
];
/** Next come these lists, folded. */
const ADDITIONS = ['lights', 'emitters'];
/** The toolbar plays and pauses, and the app needs its input. */
const LEFT_OUT = ['autoplay', 'interactive'];

/** The order of the rows. Those from `inGroup` on are in the folder "all options". */
const RANKS = { featured: 0, addition: 1, inGroup: 2, general: 3 };

function rankOf(path: string): number {
  if (FEATURED.includes(path)) return RANKS.featured;
  if (ADDITIONS.includes(path)) return RANKS.addition;
  return path.includes('.') ? RANKS.inGroup : RANKS.general;
}

/** Splits an option's path. The group names the option's folder, and is what a scene can ignore. */
function groupAndNameOf(path: string): { group: string; name: string } {
  const parts = path.split('.');
  const topLevelGroup = ADDITIONS.includes(path) ? path : 'general';
  return { group: parts.at(-2) ?? topLevelGroup, name: parts.at(-1) ?? path };
}

/** A control for each option of the schema. The controls follow the options, whatever changes them. */
export function createPane(studio: Studio, notices: Notices, opener: FileOpener): HTMLElement {
  const { snow } = studio.workbench;
  const container = element('aside', { className: 'pane', ariaLabel: 'Options' });
  const pane = new Pane({ container, title: 'Options', expanded: matchMedia('(min-width: 700px)').matches });
  addEventListener('keydown', ({ code }) => {
    if (code === 'Escape' && !document.querySelector('dialog')) container.hidden = !container.hidden;
  });
  const more = pane.addFolder({ title: 'all options', expanded: false });
  const folders = new Map<string, FolderApi>();
  const folderOf = (group: string): FolderApi => {
    const folder = folders.get(group) ?? more.addFolder({ title: group, expanded: false });
    folders.set(group, folder);
    return folder;
  };

  /** Tweakpane also fires `change` when `show` sets a control. Those events are not the user's. */
  let isRefreshing = false;
  const revertOnError = (action: Promise<void>): void => {
    action.catch((error) => {
      notices.report(error);
      show(snow.options, true);
    });
  };
  const change = (path: string, value: unknown, isDragging = false): void => {
    if (isRefreshing) return;
    const label = `the change of ${path.replace('.', ' ')}`;
    if (path === 'scene') {
      const scene = value as Options['scene'];
      const progress = `Building the scene "${scene}"…`;
      revertOnError(studio.perform({ label, progress }, (workbench) => workbench.goTo(scene)));
      return;
    }
    const work = (workbench: Workbench): Promise<void> =>
      workbench.set(patchAt(path, withNewItemInView(workbench, path, value)));
    revertOnError(studio.perform({ label, isDragging }, work));
  };
  const usePreset = (name: string): void => {
    if (isRefreshing || !name) return;
    const progress = isShow(name) ? `Setting up "${name}"…` : undefined;
    const work = async (workbench: Workbench): Promise<void> => {
      await workbench.usePreset(name);
      presets.name = name;
      show(snow.options);
    };
    revertOnError(studio.perform({ label: `the preset "${name}"`, progress }, work));
  };

  const fields = listFields().filter(([path]) => !LEFT_OUT.includes(path));
  const rows = fields
    .sort(([a], [b]) => rankOf(a) - rankOf(b))
    .map(([path, field]) => {
      const { group, name } = groupAndNameOf(path);
      const isInFolder = rankOf(path) >= RANKS.inGroup;
      const parent = isInFolder ? folderOf(group) : pane;
      const label = isInFolder ? name : path.replace('.', ' ');
      const add = field.control.kind === 'list' ? addList : addRow;
      return {
        path,
        group,
        show: add(parent, label, field, (value, isDragging) => change(path, value, isDragging)),
      };
    });

  const modelPicker = container.appendChild(filePicker((files) => opener.open(files, 'scenery')));
  const addScenery = pane
    .addButton({ title: 'add a model as scenery…' })
    .on('click', () => modelPicker.click());
  // Adding the folder again moves it to the end.
  pane.add(more);

  const presets = { name: '' };
  const choices = Object.fromEntries([['choose…', ''], ...Object.keys(PRESETS).map((name) => [name, name])]);
  const presetPicker = pane.addBinding(presets, 'name', { label: 'preset', index: 1, options: choices });
  presetPicker.on('change', ({ value }) => usePreset(value));
  presetPicker.element.querySelector('select')?.setAttribute('aria-label', 'preset');

  function show(options: Options, wasRefused = false): void {
    const ignored: string[] = SCENES[options.scene].ignores;
    isRefreshing = true;
    for (const row of rows) row.show(valueAt(options, row.path), ignored.includes(row.group), wasRefused);
    for (const [group, folder] of folders) folder.hidden = ignored.includes(group);
    if (!isPreset(presets.name, options)) presets.name = '';
    presetPicker.refresh();
    const lacksGround = ignored.includes('ground');
    presetPicker.hidden = lacksGround;
    addScenery.hidden = lacksGround;
    isRefreshing = false;
  }
  show(snow.options);
  snow.on('change', show);
  return container;
}
