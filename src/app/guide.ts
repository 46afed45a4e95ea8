import { element } from '../core/dom.ts';
import type { Options } from '../index.ts';

/** A key or a gesture, and what it does. */
interface Tip {
  input: string;
  effect: string;
}

function dragTips({ scene, vehicle }: Options, isTouch: boolean): Tip[] {
  if (scene === 'globe') {
    return [
      { input: 'drag globe', effect: 'shake' },
      { input: 'drag room', effect: 'look' },
    ];
  }
  if (scene === 'flakes') return [{ input: 'drag', effect: 'look' }];
  if (scene === 'field' && vehicle.enabled)
    return [{ input: isTouch ? 'right thumb' : 'drag', effect: 'look' }];
  return [
    { input: 'drag snow', effect: 'draw' },
    { input: 'drag sky', effect: 'look' },
  ];
}

function touchTips(options: Options): Tip[] {
  const { scene, vehicle } = options;
  if (scene === 'postcard') return [];
  const tips: Tip[] = [];
  if (scene === 'field' && vehicle.enabled) tips.push({ input: 'left thumb', effect: 'drive' });
  return [...tips, ...dragTips(options, true)];
}

function keyboardAndMouseTips(options: Options): Tip[] {
  const { scene, vehicle, camera } = options;
  const togglePane = { input: 'Esc', effect: 'options' };
  if (scene === 'postcard') return [{ input: 'drop a picture', effect: 'snow on it' }, togglePane];
  const tips: Tip[] = [];
  if (scene === 'field' && vehicle.enabled) tips.push({ input: 'W A S D', effect: 'drive' });
  tips.push({ input: 'C', effect: `camera: ${camera.mode}` }, ...dragTips(options, false));
  if (camera.mode === 'free') tips.push({ input: 'arrows', effect: 'fly' });
  tips.push({ input: 'wheel', effect: 'zoom' }, togglePane);
  return tips;
}

/** Lists the keys and gestures that apply to the current scene and camera. */
export function guideFor(options: Options): Node[] {
  const isTouch = matchMedia('(pointer: coarse)').matches;
  const tips = isTouch ? touchTips(options) : keyboardAndMouseTips(options);
  return tips.map(({ input, effect }) => element('span', {}, element('kbd', {}, input), ` ${effect}`));
}
