import './app.css';
import { element } from '../core/dom.ts';
import { messageOf } from '../core/error.ts';
import { createSnow, type Snow } from '../index.ts';
import { codeFor } from './code.ts';
import { FileOpener } from './file-opener.ts';
import { FilePanel } from './file-panel.ts';
import { createHud } from './hud.ts';
import { optionsFromQuery, queryFromOptions } from './link.ts';
import { Notices } from './notices.ts';
import { createPane } from './pane.ts';
import { pictureOf, showGallery } from './pictures.ts';
import { createLinks, createToolbar } from './toolbar.ts';

/** Browsers limit how often the address may change. */
const LINK_DELAY_MS = 350;

/** Keeps the page's address a link to what it shows. */
function keepLink(snow: Snow, withPose: () => boolean): void {
  let due = false;
  snow.on('change', () => {
    if (due) return;
    due = true;
    setTimeout(() => {
      due = false;
      const query = queryFromOptions(snow.options, withPose());
      history.replaceState(null, '', location.pathname + query + location.hash);
    }, LINK_DELAY_MS);
  });
}

/** After a click on a button or a list, keys go back to the snow. One who came by keyboard keeps their place. */
function returnFocus(canvas: HTMLCanvasElement): void {
  const focus = (): void => canvas.focus({ focusVisible: false });
  let pointing = false;
  const note = ({ type }: Event): void => {
    pointing = type === 'pointerdown';
  };
  for (const type of ['pointerdown', 'keydown']) addEventListener(type, note, true);
  for (const [type, selector] of [
    ['click', 'button'],
    ['change', 'select, [type=checkbox]'],
  ] as const) {
    addEventListener(
      type,
      ({ target }) => pointing && target instanceof Element && target.closest(selector) && focus(),
    );
  }
  focus();
}

export async function startApp(): Promise<void> {
  const canvas = element('canvas', {
    role: 'img',
    ariaLabel: 'Falling snow. The arrow keys move the camera.',
  });
  const notices = new Notices();
  const { options, problems } = optionsFromQuery(location.search);
  const poster = element('div', { className: 'poster' }, ...pictureOf(options.scene ?? 'snowfall'));
  const main = element('main', {}, element('h1', {}, 'webgpu-snow'), canvas, poster, notices.element);
  document.body.append(main);

  const calm = matchMedia('(prefers-reduced-motion: reduce)');
  const autoplay = options.autoplay !== false && !calm.matches;
  let snow: Snow;
  try {
    notices.status('Compiling shaders…');
    snow = await createSnow(canvas, { ...options, autoplay });
  } catch (error) {
    notices.fatal('The 3D snow cannot start', messageOf(error));
    for (const unused of [canvas, poster]) unused.remove();
    return showGallery(main, createLinks());
  }
  snow.on('lost', () => notices.status('The GPU was reset. Bringing the snow back…'));
  snow.on('restored', () => notices.status(''));
  snow.on('error', ({ code, message }) =>
    code === 'device-lost' ? notices.fatal('The snow has stopped', message) : notices.problem(message),
  );

  const opener = new FileOpener(snow, notices);
  const files = new FilePanel(snow, opener);
  // A link cannot carry a file, and without it the camera would be lost in the air.
  keepLink(snow, () => !opener.loaded.has('heightmap'));

  const toolbar = createToolbar(
    snow,
    notices,
    () => files.toggle(),
    () => codeFor(snow.options, opener.loaded.values()),
  );
  toolbar.setPlaying(autoplay);
  calm.addEventListener('change', () => calm.matches && toolbar.setPlaying(false));
  main.append(
    element('footer', {}, createHud(snow, canvas), toolbar.element),
    createPane(snow, notices, opener),
    files.element,
  );
  returnFocus(canvas);
  // One step lays the sphere's trace, so that even a paused first picture has it.
  await snow.frame(1 / 60).catch(notices.report);
  poster.remove();
  notices.status('');
  if (problems.length > 0) notices.problem(`Part of this link was left out. ${problems.join(' ')}`);
}
