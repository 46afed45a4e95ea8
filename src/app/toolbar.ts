import { button, download, element } from '../core/dom.ts';
import { messageOf } from '../core/error.ts';
import type { Options, Snow } from '../index.ts';
import type { Notices } from './notices.ts';

interface Toolbar {
  element: HTMLElement;
  setPlaying(playing: boolean): void;
}

async function savePicture(snow: Snow): Promise<void> {
  const image = await snow.capture();
  const canvas = new OffscreenCanvas(image.width, image.height);
  canvas.getContext('2d')?.putImageData(image, 0, 0);
  download(`${snow.options.scene}.png`, await canvas.convertToBlob());
}

/** iOS sends motion events only once a tap has asked for them. A refusal leaves the other ways to shake. */
function askForMotionSensor(): void {
  const sensor = globalThis.DeviceMotionEvent as { requestPermission?(): Promise<string> } | undefined;
  sensor?.requestPermission?.().catch(() => {});
}

export function createToolbar(snow: Snow, notices: Notices, showFiles: () => void): Toolbar {
  let playing = false;
  const setPlaying = (wanted: boolean): void => {
    playing = wanted;
    toggle.textContent = playing ? 'Pause' : 'Play';
    if (playing) snow.play();
    else snow.pause();
  };
  const toggle = button('Play', () => setPlaying(!playing));
  addEventListener('keydown', ({ code, target, repeat }) => {
    if (code === 'Space' && !repeat && target instanceof HTMLCanvasElement) setPlaying(!playing);
  });

  const report = (error: unknown): void => notices.problem(messageOf(error));
  const gust = button('Gust', () => snow.shake(2));
  const shake = button('Shake', () => {
    askForMotionSensor();
    snow.shake();
  });
  const turnOver = button('Turn over', () =>
    snow.set({ globe: { tilt: snow.options.globe.tilt ? 0 : 180 } }).catch(report),
  );
  let { autoplay } = snow.options;
  const suit = ({ scene, autoplay: now }: Options): void => {
    // A scene file may say whether to play.
    if (now !== autoplay) setPlaying(now);
    autoplay = now;
    gust.hidden = scene === 'globe';
    for (const control of [shake, turnOver]) control.hidden = scene !== 'globe';
  };
  suit(snow.options);
  snow.on('change', suit);

  const buttons = [
    toggle,
    gust,
    shake,
    turnOver,
    button('Save PNG', () => savePicture(snow).catch(report)),
    button('Files…', showFiles),
    element('a', { href: '?bench' }, 'Benchmark'),
    element('a', { href: '?check' }, 'Check'),
    element('a', { href: 'docs/examples/page.html' }, 'On a page'),
    element('a', { href: 'docs/examples/three.html' }, 'In three.js'),
  ];
  return { element: element('div', { className: 'toolbar' }, ...buttons), setPlaying };
}
