import './app.css';
import { element } from '../core/dom.ts';
import { messageOf } from '../core/error.ts';
import { createSnow, type Snow } from '../index.ts';
import { Address, readAddress, type Visit } from './address.ts';
import { NO_CHOICES, withShowRecognised } from './choices.ts';
import { codeFor } from './code.ts';
import { createEditBar } from './edit-bar.ts';
import { FileBar } from './file-bar.ts';
import { FileOpener } from './file-opener.ts';
import { createFilePanel } from './file-panel.ts';
import { returnFocusTo } from './focus.ts';
import { createHud } from './hud.ts';
import { Notices } from './notices.ts';
import { createPane } from './pane.ts';
import { Panel } from './panel.ts';
import { pictureOf, showGallery } from './pictures.ts';
import { FileStorage } from './storage.ts';
import { Studio } from './studio.ts';
import { createLinks, createToolbar } from './toolbar.ts';
import { Workbench } from './workbench.ts';

/** Brings back the files that the address names. Returns what went wrong, if anything. */
async function restoreFiles(workbench: Workbench, { document, choices }: Visit): Promise<string | undefined> {
  if (document.loads.length === 0 && !document.start) return undefined;
  try {
    await workbench.restore(document, choices);
    return undefined;
  } catch (error) {
    return `The files of this scene could not be brought back. ${messageOf(error)}`;
  }
}

export async function startApp(): Promise<void> {
  const canvas = element('canvas', {
    role: 'img',
    ariaLabel: 'Falling snow. The arrow keys move the camera.',
  });
  const notices = new Notices();
  const storage = new FileStorage();
  const visit = await readAddress(storage);
  const { options } = visit.document;
  const poster = element('div', { className: 'poster' }, ...pictureOf(options.scene ?? 'snowfall'));
  const controls = element('div', { className: 'controls' }, notices.element);
  const heading = element('h1', {}, 'webgpu-snow');
  const main = element('main', {}, heading, canvas, poster, controls);
  document.body.append(main);

  const reducedMotion = matchMedia('(prefers-reduced-motion: reduce)');
  const autoplay = options.autoplay !== false && !reducedMotion.matches;
  let snow: Snow;
  try {
    notices.status('Compiling shaders…');
    snow = await createSnow(canvas, { ...options, autoplay });
  } catch (error) {
    notices.fatal('The 3D snow cannot start', messageOf(error));
    main.replaceChildren(heading, notices.element);
    return showGallery(main, createLinks());
  }
  snow.on('lost', () => notices.status('The GPU was reset. Bringing the snow back…'));
  snow.on('restored', () => notices.status(''));
  snow.on('warning', (message) => notices.problem(message));
  snow.on('error', ({ code, message }) => {
    if (code === 'device-lost') notices.fatal('The snow has stopped', message);
    else notices.problem(message);
  });

  const workbench = new Workbench(snow, visit.choices ?? withShowRecognised(NO_CHOICES, snow.options));
  const failure = await restoreFiles(workbench, visit);
  const studio = new Studio(workbench, notices);
  const address = new Address(studio, storage, notices, failure ? undefined : visit.filesId);
  const opener = new FileOpener(studio, notices);
  const bar = new FileBar(studio, opener, notices, canvas);
  const panels = {
    files: createFilePanel({ studio, opener, bar, address, notices }),
    links: new Panel(createLinks()),
  };
  const toolbar = createToolbar(snow, notices, panels, () => codeFor(snow.options, workbench.snapshot.loads));
  toolbar.setPlaying(autoplay);
  reducedMotion.addEventListener('change', () => {
    if (reducedMotion.matches) toolbar.setPlaying(false);
  });
  notices.element.append(bar.element);
  controls.prepend(createEditBar(studio));
  controls.append(
    element('footer', {}, createHud(studio, canvas), toolbar.element),
    createPane(studio, notices, opener),
    panels.files.element,
    panels.links.element,
  );
  returnFocusTo(canvas);
  await studio.showFirstPicture().catch(notices.report);
  poster.remove();
  notices.status('');
  const problem = [visit.problem, failure].filter(Boolean).join(' ');
  if (problem) notices.problem(problem);
}
