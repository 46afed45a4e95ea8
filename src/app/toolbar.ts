import { button, download, element, fileButton } from '../core/dom.ts';
import { messageOf } from '../core/error.ts';
import type { Snow } from '../index.ts';
import type { Notices } from './notices.ts';

export interface Toolbar {
  element: HTMLElement;
  setPlaying(playing: boolean): void;
}

async function savePicture(snow: Snow): Promise<void> {
  const image = await snow.capture();
  const canvas = new OffscreenCanvas(image.width, image.height);
  canvas.getContext('2d')?.putImageData(image, 0, 0);
  download(`${snow.options.scene}.png`, await canvas.convertToBlob());
}

export function createToolbar(snow: Snow, notices: Notices, openFile: (file: File) => void): Toolbar {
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

  const buttons = [
    toggle,
    button('Gust', () => snow.shake(2)),
    button('Save PNG', () => savePicture(snow).catch((error) => notices.problem(messageOf(error)))),
    fileButton('Heightmap…', 'image/png', openFile),
    element('a', { href: '?bench' }, 'Benchmark'),
  ];
  return { element: element('div', { className: 'toolbar' }, ...buttons), setPlaying };
}
