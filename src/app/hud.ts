import { element } from '../core/dom.ts';
import type { Snow } from '../index.ts';

const REFRESH_MS = 500;

export function createHud(snow: Snow, canvas: HTMLCanvasElement): HTMLElement {
  const [rate, flakes, adapter] = [element('strong'), element('span'), element('span')];
  let shownTime = snow.stats.time;
  const refresh = (): void => {
    const stats = snow.stats;
    const moving = stats.time !== shownTime && stats.frameMs > 0;
    shownTime = stats.time;
    rate.textContent = `${moving ? (1000 / stats.frameMs).toFixed(stats.frameMs > 100 ? 1 : 0) : '–'} fps`;
    flakes.textContent = `${stats.flakes.toLocaleString('en-US')} flakes`;
    adapter.textContent = `${canvas.width}×${canvas.height} on ${stats.adapter}`;
  };
  refresh();
  setInterval(refresh, REFRESH_MS);
  const guide = 'Drag the snow to draw, the sky to orbit. Drop a heightmap PNG to change the land.';
  return element(
    'div',
    { className: 'hud' },
    element('p', { id: 'hud' }, rate, flakes, adapter),
    element('p', { className: 'guide' }, guide),
  );
}
