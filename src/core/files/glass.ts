// Nothing is blended, so what is clear is drawn as dark glass, or not at all.
import type { ModelPart } from './forms.ts';

/** A material with an opacity under this is not drawn. */
export const FULLY_CLEAR = 0.01;
/** A material with an opacity under this is drawn as `GLASS`. */
export const MOSTLY_CLEAR = 0.5;

export const GLASS: ModelPart['material'] = { color: [0.02, 0.03, 0.04], roughness: 0, metalness: 0 };
