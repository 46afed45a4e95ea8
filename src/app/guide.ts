import { element } from '../core/dom.ts';
import type { Options } from '../index.ts';

type Hint = [keys: string, does: string];

function hintsFor({ scene, vehicle, camera }: Options, touch: boolean): (Hint | false)[] {
  const options: Hint | false = !touch && ['Esc', 'options'];
  if (scene === 'postcard') return [!touch && ['drop a picture', 'snow on it'], options];
  const drives = scene === 'field' && vehicle.enabled;
  const draws = scene !== 'globe' && scene !== 'flakes' && !drives;
  return [
    drives && [touch ? 'left thumb' : 'W A S D', 'drive'],
    !touch && ['C', `camera: ${camera.mode}`],
    scene === 'globe' ? ['drag globe', 'shake'] : draws && ['drag snow', 'draw'],
    [scene === 'globe' ? 'drag room' : draws ? 'drag sky' : drives && touch ? 'right thumb' : 'drag', 'look'],
    !touch && camera.mode === 'free' && ['arrows', 'fly'],
    !touch && ['wheel', 'zoom'],
    options,
  ];
}

/** The controls that matter just now. */
export function guideFor(options: Options): Node[] {
  const touch = matchMedia('(pointer: coarse)').matches;
  const hints = hintsFor(options, touch).filter((hint) => hint !== false);
  return hints.map(([keys, does]) => element('span', {}, element('kbd', {}, keys), ` ${does}`));
}
