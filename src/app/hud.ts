import { element } from '../core/dom.ts';
import type { Snow } from '../index.ts';
import { guideFor } from './guide.ts';

const REFRESH_MS = 500;

export function createHud(snow: Snow, canvas: HTMLCanvasElement): HTMLElement {
  const [rate, flakes, adapter, speed] = [
    element('strong'),
    element('span'),
    element('span'),
    element('span'),
  ];
  let last = { time: snow.stats.time, movedAt: -Infinity };
  const refresh = (): void => {
    const stats = snow.stats;
    if (stats.time !== last.time) last = { time: stats.time, movedAt: performance.now() };
    const moving = performance.now() - last.movedAt < 2 * stats.frameMs;
    rate.textContent = `${moving ? (1000 / stats.frameMs).toFixed(stats.frameMs > 100 ? 1 : 0) : '–'} fps`;
    flakes.textContent = `${stats.flakes.toLocaleString('en-US')} flakes`;
    adapter.textContent = `${canvas.width}×${canvas.height} on ${stats.adapter}`;
    speed.textContent = stats.vehicle ? `${Math.round(3.6 * Math.abs(stats.vehicle.speed))} km/h` : '';
  };
  refresh();
  setInterval(refresh, REFRESH_MS);
  const guide = element('p', { className: 'guide' }, ...guideFor(snow.options));
  snow.on('change', (options) => guide.replaceChildren(...guideFor(options)));
  return element(
    'div',
    { className: 'hud' },
    element('p', { id: 'hud' }, rate, flakes, adapter, speed),
    guide,
  );
}
