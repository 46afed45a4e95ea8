import { button, canvasOf, download, element, showForm } from '../core/dom.ts';
import type { Options, Snow } from '../index.ts';
import type { Notices } from './notices.ts';
import type { Panel } from './panel.ts';
import { saveVideo } from './video-form.ts';

const COPIED_MS = 2000;
const LINKS = {
  Benchmark: '?bench',
  'Check this device': '?check',
  'On a page': 'docs/examples/page.html',
  'In three.js': 'docs/examples/three.html',
  'In Babylon.js': 'docs/examples/babylon.html',
};

interface Toolbar {
  element: HTMLElement;
  setPlaying(playing: boolean): void;
}

export const createLinks = (): HTMLElement =>
  element('nav', {}, ...Object.entries(LINKS).map(([text, href]) => element('a', { href }, text)));

async function savePicture(snow: Snow): Promise<void> {
  canvasOf(await snow.capture()).toBlob((png) => {
    if (png) download(`${snow.options.scene}.png`, png);
  });
}

/** Where the browser refuses the clipboard, the code is shown to be copied by hand. */
async function copyCode(value: string, pressed: HTMLElement): Promise<void> {
  try {
    await navigator.clipboard.writeText(value);
    pressed.textContent = 'Copied';
    setTimeout(() => pressed.replaceChildren('Copy code'), COPIED_MS);
  } catch {
    const text = element('textarea', { value, readOnly: true, rows: 12, cols: 60, ariaLabel: 'Code' });
    await showForm('Copy this code', text, element('button', {}, 'Close'));
  }
}

/** iOS sends motion events only once a tap has asked for them. A refusal leaves the other ways to shake. */
function askForMotionSensor(): void {
  const sensor = globalThis.DeviceMotionEvent as { requestPermission?(): Promise<string> } | undefined;
  sensor?.requestPermission?.().catch(() => {});
}

function toggleButtonFor(panel: Panel, label: string): HTMLElement {
  const toggle = button(label, () => panel.toggle());
  toggle.ariaExpanded = 'false';
  panel.toggleButton = toggle;
  return toggle;
}

export function createToolbar(
  snow: Snow,
  { report }: Notices,
  panels: Record<'files' | 'links', Panel>,
  code: () => string,
): Toolbar {
  let playing = false;
  const setPlaying = (wanted: boolean): void => {
    playing = wanted;
    toggle.textContent = playing ? 'Pause' : 'Play';
    if (playing) snow.play();
    else snow.pause();
  };
  const toggle = button('Play', () => setPlaying(!playing));
  addEventListener('keydown', ({ code, target, repeat }) => {
    const isOnScene = target instanceof HTMLCanvasElement || target === document.body;
    if (code === 'Space' && !repeat && isOnScene) setPlaying(!playing);
  });

  const copy = button('Copy code', () => copyCode(code(), copy));
  const gust = button('Gust', () => snow.shake(2));
  const shake = button('Shake', () => {
    askForMotionSensor();
    snow.shake();
  });
  const turnOver = button('Turn over', () =>
    snow.set({ globe: { tilt: snow.options.globe.tilt ? 0 : 180 } }).catch(report),
  );
  let { autoplay } = snow.options;
  const showOptions = (options: Options): void => {
    // A scene file may say whether to play.
    if (options.autoplay !== autoplay) setPlaying(options.autoplay);
    autoplay = options.autoplay;
    const isGlobe = options.scene === 'globe';
    gust.hidden = isGlobe;
    shake.hidden = !isGlobe;
    turnOver.hidden = !isGlobe;
  };
  showOptions(snow.options);
  snow.on('change', showOptions);

  const buttons = [
    toggle,
    gust,
    shake,
    turnOver,
    button('Save PNG', () => savePicture(snow).catch(report)),
    button('Save video…', () => saveVideo(snow).catch(report)),
    copy,
    toggleButtonFor(panels.files, 'Files…'),
    toggleButtonFor(panels.links, 'More'),
  ];
  return { element: element('div', { className: 'toolbar' }, ...buttons), setPlaying };
}
