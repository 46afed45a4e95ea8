import { element } from '../core/dom.ts';
import type { Stats } from '../index.ts';
import { guideFor } from './guide.ts';
import type { Studio } from './studio.ts';

const REFRESH_MS = 500;
const KMH_PER_MPS = 3.6;

/** To two significant digits. */
function distanceText(metres: number): string {
  // From 995 m, two digits would round to 1000 m.
  if (metres < 995) return `${Number(metres.toPrecision(2))} m`;
  return `${Number((metres / 1000).toPrecision(2))} km`;
}

function weatherText({ snowDepth, visibility }: Stats): string {
  if (snowDepth === undefined || visibility === undefined) return '';
  return `${(100 * snowDepth).toFixed(1)} cm deep, visibility ${distanceText(visibility)}`;
}

/** A rate under 10 fps gets one decimal. */
function frameRateText({ frameMs }: Stats): string {
  return `${(1000 / frameMs).toFixed(frameMs > 100 ? 1 : 0)} fps`;
}

function speedText({ vehicle }: Stats): string {
  if (!vehicle) return '';
  return `${Math.round(KMH_PER_MPS * Math.abs(vehicle.speed))} km/h`;
}

/** The readings, the guide to the controls, and a reminder that links carry no files. */
export function createHud(studio: Studio, canvas: HTMLCanvasElement): HTMLElement {
  const { snow, editor } = studio.workbench;
  const figures = element('p', { id: 'hud' });
  let last = { time: snow.stats.time, movedAt: -Infinity };
  const refresh = (): void => {
    const stats = snow.stats;
    if (stats.time !== last.time) last = { time: stats.time, movedAt: performance.now() };
    // The scene counts as playing if its clock has advanced within the last two frames.
    const isPlaying = performance.now() - last.movedAt < 2 * stats.frameMs;
    const texts = [
      isPlaying ? frameRateText(stats) : '– fps',
      `${stats.flakes.toLocaleString('en-US')} flakes`,
      weatherText(stats),
      `${canvas.width}×${canvas.height} on ${stats.adapter}`,
      speedText(stats),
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
