import { element } from '../core/dom.ts';
import type { Stats } from '../index.ts';
import { guideFor } from './guide.ts';
import type { Studio } from './studio.ts';

const REFRESH_MS = 500;

function weatherText({ snowDepth, visibility }: Stats): string {
  if (snowDepth === undefined || visibility === undefined) return '';
  const sight =
    visibility < 995
      ? `${Number(visibility.toPrecision(2))} m`
      : `${Number((visibility / 1000).toPrecision(2))} km`;
  return `${(100 * snowDepth).toFixed(1)} cm deep, visibility ${sight}`;
}

export function createHud(studio: Studio, canvas: HTMLCanvasElement): HTMLElement {
  const { snow, editor } = studio.bench;
  const figures = element('p', { id: 'hud' });
  let last = { time: snow.stats.time, movedAt: -Infinity };
  const refresh = (): void => {
    const stats = snow.stats;
    if (stats.time !== last.time) last = { time: stats.time, movedAt: performance.now() };
    const moving = performance.now() - last.movedAt < 2 * stats.frameMs;
    const texts = [
      `${moving ? (1000 / stats.frameMs).toFixed(stats.frameMs > 100 ? 1 : 0) : '–'} fps`,
      `${stats.flakes.toLocaleString('en-US')} flakes`,
      weatherText(stats),
      `${canvas.width}×${canvas.height} on ${stats.adapter}`,
      stats.vehicle ? `${Math.round(3.6 * Math.abs(stats.vehicle.speed))} km/h` : '',
    ];
    figures.replaceChildren(...texts.filter(Boolean).map((text) => element('span', {}, text)));
  };
  refresh();
  setInterval(refresh, REFRESH_MS);
  const guide = element('p', { className: 'guide' }, ...guideFor(snow.options));
  snow.on('change', (options) => guide.replaceChildren(...guideFor(options)));
  const caveat = element(
    'p',
    { className: 'caveat' },
    'A link cannot carry your files. To share them, use Files… and Save scene.',
  );
  const showCaveat = (): void => {
    caveat.hidden = editor.document.loads.length === 0;
  };
  showCaveat();
  studio.events.on('change', showCaveat);
  return element('div', { className: 'hud' }, figures, guide, caveat);
}
