import { download, element, showForm } from '../core/dom.ts';
import type { Snow } from '../index.ts';
import { VIDEO_LIMITS } from '../runtime/video-options.ts';

const SIZES = ['as shown', '640 × 360', '1280 × 720', '1920 × 1080', '3840 × 2160', '1080 × 1920'];

const timeText = (seconds: number): string =>
  seconds < 90 ? `${Math.ceil(seconds)} s` : `${Math.round(seconds / 60)} min`;

/** Asks for a length, a rate and a size; then films, with progress, and offers the file. */
export async function saveVideo(snow: Snow): Promise<void> {
  const numberUpTo = (most: number, value: string): HTMLInputElement =>
    element('input', { type: 'number', required: true, min: '1', max: String(most), step: 'any', value });
  const seconds = numberUpTo(VIDEO_LIMITS.seconds, '5');
  const fps = numberUpTo(VIDEO_LIMITS.fps, '30');
  const sizes = element('select', {}, ...SIZES.map((size) => element('option', {}, size)));
  const cancel = element('button', { value: '', formNoValidate: true }, 'Cancel');
  const wanted = await showForm(
    'Save a video',
    element('strong', {}, 'Save a video'),
    element('label', {}, 'Seconds', seconds),
    element('label', {}, 'Frames a second', fps),
    element('label', {}, 'Size', sizes),
    element('button', { value: 'film' }, 'Film'),
    cancel,
  );
  if (!wanted) return;

  const text = element('p', {}, 'Starting…');
  const bar = element('progress', { ariaLabel: 'Filmed' });
  const unlisten = snow.on('progress', ({ share, secondsLeft }) => {
    // Progress without `secondsLeft` is that of a file being loaded.
    if (secondsLeft === undefined) return;
    bar.value = share;
    text.textContent = `${Math.floor(100 * share)}% filmed, about ${timeText(secondsLeft)} left`;
  });
  const filming = new AbortController();
  void showForm('Filming', text, bar, cancel).then(() => filming.abort());
  bar.closest('dialog')?.classList.add('filming');
  // 'as shown' gives no numbers, which leaves the size undefined.
  const [width, height] = sizes.value.split('×').map(Number);
  try {
    const video = await snow.video({
      seconds: seconds.valueAsNumber,
      fps: fps.valueAsNumber,
      size: width && height ? [width, height] : undefined,
      signal: filming.signal,
    });
    download(`${snow.options.scene}.${video.type.replace('video/', '')}`, video);
  } catch (error) {
    if (!filming.signal.aborted) throw error;
  } finally {
    unlisten();
    bar.closest('dialog')?.close();
  }
}
