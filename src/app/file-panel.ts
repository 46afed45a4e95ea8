import { acceptDrops, button, download, element, fileButton } from '../core/dom.ts';
import { areSameLoads, type Load } from '../core/files/document.ts';
import { LIMITS } from '../core/files/limits.ts';
import type { Address } from './address.ts';
import type { FileBar } from './file-bar.ts';
import type { FileOpener } from './file-opener.ts';
import { FILE_ROLES, type FileRole, roleOf, titleOf } from './file-roles.ts';
import type { Notices } from './notices.ts';
import { Panel } from './panel.ts';
import type { Studio } from './studio.ts';
import { withoutPlayback } from './workbench.ts';

interface Parts {
  studio: Studio;
  opener: FileOpener;
  bar: FileBar;
  address: Address;
  notices: Notices;
}

async function saveScene({ studio, notices }: Parts): Promise<void> {
  const { options, loads, start } = studio.workbench.snapshot;
  notices.status('Saving the scene…');
  try {
    const { saveScene } = await import('../core/files/saved-scene.ts');
    const saved = await saveScene({ options: withoutPlayback(options), loads, start });
    download(`${options.scene}.${loads.length > 0 ? 'zip' : 'json'}`, saved);
  } finally {
    notices.status('');
  }
}

/** Takes all files out of the scene, which can be undone, and out of the browser's storage. */
async function forgetFiles({ studio, address }: Parts): Promise<void> {
  const { loads } = studio.workbench.snapshot;
  await studio.perform({ label: 'forgetting the files', progress: 'Building the scene…' }, (workbench) =>
    workbench.useLoads([]),
  );
  // This fails in a browser that has no storage, where there is nothing to remove.
  await address.forget(loads).catch(() => {});
}

/**
 * Lists the scene's files, and has a card for each role, which is a file picker and a drop target.
 * The panel also shows while files are dragged over the page.
 */
export function createFilePanel(parts: Parts): Panel {
  const { studio, opener, bar, notices } = parts;
  const panel = new Panel(element('section', { className: 'files', ariaLabel: 'Files' }));
  const open = (files: File[], role?: FileRole): void => {
    panel.toggle(false);
    void opener.open(files, role?.slot, role?.hints);
  };
  const cards = FILE_ROLES.map((role) =>
    element(
      'div',
      { className: 'slot' },
      fileButton(`${role.label}…`, (files) => open(files, role)),
      element('small', {}, role.takes),
    ),
  );
  acceptDrops((files, target) => {
    // A drop outside every card has no role, which is then guessed.
    const cardIndex = cards.findIndex((card) => target instanceof Node && card.contains(target));
    open(files, FILE_ROLES[cardIndex]);
  });

  const rowOf = (load: Load): HTMLElement => {
    const edit = button('Edit', () => {
      panel.toggle(false);
      bar.pick(load);
    });
    const remove = button('Remove', () => opener.change(load, undefined));
    for (const control of [edit, remove]) control.ariaLabel = `${control.textContent} ${titleOf(load)}`;
    return element(
      'li',
      {},
      element('span', {}, titleOf(load), element('small', {}, ` ${roleOf(load).label.toLowerCase()}`)),
      edit,
      remove,
    );
  };
  const list = element('ul', { ariaLabel: 'In this scene' });
  let listed: Load[] = [];
  const refresh = (): void => {
    const { loads } = studio.workbench.editor.document;
    if (areSameLoads(loads, listed)) return;
    listed = loads;
    list.replaceChildren(...loads.map(rowOf));
  };
  refresh();
  studio.events.on('change', refresh);

  const actions = [
    button('Save scene', () => saveScene(parts).catch(notices.report)),
    button('Forget files', () => forgetFiles(parts).catch(notices.report)),
    button('Close', () => panel.toggle(false)),
  ];
  const advice = `Pick a file or drop it on its place. Up to ${LIMITS.models} models stand together. Files stay on this device.`;
  panel.element.append(
    element('div', { className: 'toolbar' }, ...actions),
    list,
    element('p', {}, advice),
    ...cards,
  );
  return panel;
}
