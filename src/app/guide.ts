import { element } from '../core/dom.ts';
import type { Options } from '../index.ts';

type Hint = [keys: string, does: string];

function hintsFor({ scene, vehicle, camera }: Options, touch: boolean): Hint[] {
  if (scene === 'postcard')
    return touch
      ? []
      : [
          ['drop a picture', 'snow on it'],
          ['Esc', 'options'],
        ];
  const drives = scene === 'field' && vehicle.enabled;
  const handled: Hint | false =
    scene === 'globe' ? ['drag globe', 'shake'] : scene !== 'flakes' && !drives && ['drag snow', 'draw'];
  const drawing: Hint[] = handled
    ? [handled, [scene === 'globe' ? 'drag room' : 'drag sky', 'look']]
    : [['drag', 'look']];
  if (touch)
    return drives
      ? [
          ['left thumb', 'drive'],
          ['right thumb', 'look'],
        ]
      : drawing;
  const driving: Hint[] = drives ? [['W A S D', 'drive']] : [];
  const flying: Hint[] = camera.mode === 'free' ? [['arrows', 'fly']] : [];
  return [
    ...driving,
    ['C', `camera: ${camera.mode}`],
    ...drawing,
    ...flying,
    ['wheel', 'zoom'],
    ['Esc', 'options'],
  ];
}

/** The controls that matter just now. */
export function guideFor(options: Options): Node[] {
  const touch = matchMedia('(pointer: coarse)').matches;
  return hintsFor(options, touch).map(([keys, does]) =>
    element('span', {}, element('kbd', {}, keys), ` ${does}`),
  );
}
