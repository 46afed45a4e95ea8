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

/** A control for each option of the schema, which follows the snow however it is changed. */
export function createPane(studio: Studio, notices: Notices, opener: FileOpener): HTMLElement {
  const { snow } = studio.bench;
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

  let showing = false;
  const follow = (action: Promise<void>): void => {
    action.catch((error) => {
      notices.report(error);
      show(snow.options, true);
    });
  };
  const change = (path: string, value: unknown, isOpen = false): void => {
    if (showing) return;
    const label = `the change of ${path.replace('.', ' ')}`;
    const scene = value as Options['scene'];
    if (path === 'scene')
      follow(
        studio.attempt({ label, progress: `Building the scene "${scene}"…` }, (bench) => bench.goTo(scene)),
      );
    else
      follow(
        studio.attempt({ label, isOpen }, (bench) =>
          bench.set(patchAt(path, withNewItemInView(bench, path, value))),
        ),
      );
  };
  const usePreset = (name: string): void => {
    if (showing || !name) return;
    const progress = isShow(name) ? `Setting up "${name}"…` : undefined;
    const work = async (bench: Workbench): Promise<void> => {
      await bench.usePreset(name);
      presets.name = name;
      show(snow.options);
    };
    follow(studio.attempt({ label: `the preset "${name}"`, progress }, work));
  };

  const rank = (path: string): number =>
    FEATURED.includes(path) ? 0 : ADDITIONS.includes(path) ? 1 : path.includes('.') ? 2 : 3;
  const fields = listFields().filter(([path]) => !LEFT_OUT.includes(path));
  const rows = fields
    .sort(([a], [b]) => rank(a) - rank(b))
    .map(([path, field]) => {
      const [name = path, group = rank(path) === 1 ? path : 'general'] = path.split('.').reverse();
      const [parent, label] = rank(path) < 2 ? [pane, path.replace('.', ' ')] : [folderOf(group), name];
      const add = field.control.kind === 'list' ? addList : addRow;
      return { path, group, show: add(parent, label, field, (value, isOpen) => change(path, value, isOpen)) };
    });

  const models = container.appendChild(filePicker((files) => opener.open(files, 'scenery')));
  const scenery = pane.addButton({ title: 'add a model as scenery…' }).on('click', () => models.click());
  pane.add(more);

  const presets = { name: '' };
  const choices = Object.fromEntries([['choose…', ''], ...Object.keys(PRESETS).map((name) => [name, name])]);
  const picker = pane.addBinding(presets, 'name', { label: 'preset', index: 1, options: choices });
  picker.on('change', ({ value }) => usePreset(value));
  picker.element.querySelector('select')?.setAttribute('aria-label', 'preset');

  function show(options: Options, wasRefused = false): void {
    const ignored: string[] = SCENES[options.scene].ignores;
    showing = true;
    for (const row of rows) row.show(valueAt(options, row.path), ignored.includes(row.group), wasRefused);
    for (const [group, folder] of folders) folder.hidden = ignored.includes(group);
    if (!isPreset(presets.name, options)) presets.name = '';
    picker.refresh();
    picker.hidden = scenery.hidden = ignored.includes('ground');
    showing = false;
  }
  show(snow.options);
  snow.on('change', show);
  return container;
}
