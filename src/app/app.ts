import './app.css';
import { element } from '../core/dom.ts';
import { messageOf } from '../core/error.ts';
import { createSnow, type Snow } from '../index.ts';
import { FilePanel } from './file-panel.ts';
import { createHud } from './hud.ts';
import { optionsFromQuery, queryFromOptions } from './link.ts';
import { Notices } from './notices.ts';
import { Opener } from './opener.ts';
import { createPane } from './pane.ts';
import { createToolbar } from './toolbar.ts';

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
  const main = element('main', {}, element('h1', {}, 'webgpu-snow'), canvas, notices.element);
  document.body.append(main);

  const { options, problems } = optionsFromQuery(location.search);
  const calm = matchMedia('(prefers-reduced-motion: reduce)');
  let snow: Snow;
  try {
    notices.status('Making snow…');
    snow = await createSnow(canvas, { ...options, autoplay: false });
  } catch (error) {
    notices.fatal('The snow cannot start', messageOf(error));
    return;
  }
  snow.on('lost', () => notices.status('The GPU was reset. Bringing the snow back…'));
  snow.on('restored', () => notices.status(''));
  snow.on('error', ({ code, message }) =>
    code === 'device-lost' ? notices.fatal('The snow has stopped', message) : notices.problem(message),
  );

  const opener = new Opener(snow, notices);
  const files = new FilePanel(snow, opener);
  // A link cannot carry a file, and without it the camera would be lost in the air.
  keepLink(snow, () => !opener.loaded.has('heightmap'));

  const toolbar = createToolbar(snow, notices, () => files.toggle());
  calm.addEventListener('change', () => calm.matches && toolbar.setPlaying(false));
  main.append(
    element('footer', {}, createHud(snow, canvas), toolbar.element),
    createPane(snow, notices),
    files.element,
  );
  returnFocus(canvas);
  // One step lays the sphere's trace, so that even a paused first picture has it.
  await snow.step(1 / 60);
  toolbar.setPlaying(options.autoplay !== false && !calm.matches);
  notices.status('');
  if (problems.length > 0) notices.problem(`Part of this link was left out. ${problems.join(' ')}`);
}
