// Whether a list's particles must be sorted, and whether its small ones can be splatted.
import { linearColor } from '../../core/math.ts';
import type { Emitter } from '../../core/options/emitter.ts';
import type { Features } from '../../core/world.ts';

/** The names in capitals are switches of the shaders. */
interface Drawing {
  /** True if the particles must be sorted from far to near. */
  SORTS: boolean;
  /** True if the user's particles under two pixels wide may be splatted. */
  splats: boolean;
  /** True if the splatted particles blend additively. */
  ADDS: boolean;
  /** True if the splatted particles are lit. */
  LIT: boolean;
  /** True if any splatted particle shrinks. */
  SHRINKS: boolean;
}

const addAll = (emitters: readonly Emitter[]): boolean => emitters.every(({ blend }) => blend === 'additive');

/** Whether all are alpha-blended with one colour, before lighting. A particle that shrinks also dims. */
function coverWithOneColor(emitters: readonly Emitter[]): boolean {
  const colors = emitters.flatMap(({ palette }) => palette.map((color) => String(linearColor(color))));
  const keepsItsColor = ({ blend, shrink, colorOverLife }: Emitter): boolean =>
    blend === 'alpha' && shrink <= 0 && colorOverLife.length === 0;
  return new Set(colors).size <= 1 && emitters.every(keepsItsColor);
}

/** Only the built-in sprites have a known mean, and a stretched particle is more than a pixel. */
const shrinksToSpeck = ({ sprite, stretch }: Emitter): boolean => sprite !== 'loaded' && stretch === 0;

/** `own` emitters are the scene's, and `chosen` ones come from the options. */
export function drawingOf(own: readonly Emitter[], chosen: readonly Emitter[], world: Features): Drawing {
  const isLit = ({ lit }: Emitter): boolean => lit && Boolean(world.HAS_LIGHTS);
  const all = [...own, ...chosen];
  const isOrderless = addAll(all) || (coverWithOneColor(all) && !all.some(isLit));
  const splats =
    chosen.length > 0 &&
    (addAll(chosen) || coverWithOneColor(chosen)) &&
    chosen.every(shrinksToSpeck) &&
    new Set(chosen.map(isLit)).size === 1;
  return {
    SORTS: !(splats && isOrderless),
    splats,
    ADDS: splats && addAll(chosen),
    LIT: splats && chosen.some(isLit),
    SHRINKS: splats && chosen.some(({ shrink }) => shrink > 0),
  };
}
