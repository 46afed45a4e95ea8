import { type FolderApi, Pane } from 'tweakpane';
import { element, filePicker } from '../core/dom.ts';
import { listFields, patchAt, valueAt } from '../core/options/resolve.ts';
import type { Options, OptionsPatch, Snow } from '../index.ts';
import { SCENES } from '../scenes/common/catalog.ts';
import type { FileOpener } from './file-opener.ts';
import { addList } from './lists.ts';
import type { Notices } from './notices.ts';
import { isPreset, PRESETS, patchFor } from './presets.ts';
import { addRow } from './rows.ts';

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
export function createPane(snow: Snow, notices: Notices, opener: FileOpener): HTMLElement {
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
  const change = (patch: OptionsPatch): void => {
    if (showing) return;
    snow.set(patch).catch((error) => {
      notices.report(error);
      show(snow.options);
    });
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
      return { path, group, show: add(parent, label, field, (value) => change(patchAt(path, value))) };
    });

  const models = container.appendChild(filePicker((files) => opener.open(files, 'scenery')));
  const scenery = pane.addButton({ title: 'add a model as scenery…' }).on('click', () => models.click());
  pane.add(more);

  const presets = { name: '' };
  const choices = Object.fromEntries([['choose…', ''], ...Object.keys(PRESETS).map((name) => [name, name])]);
  const picker = pane.addBinding(presets, 'name', { label: 'preset', index: 1, options: choices });
  picker.on('change', ({ value }) => change(patchFor(value, snow.options)));
  picker.element.querySelector('select')?.setAttribute('aria-label', 'preset');

  function show(options: Options): void {
    const ignored: string[] = SCENES[options.scene].ignores;
    showing = true;
    for (const row of rows) row.show(valueAt(options, row.path), ignored.includes(row.group));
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
