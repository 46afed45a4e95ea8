import type { Sprite } from '../core/files/forms.ts';
import { decodeSprite } from '../core/files/pictures.ts';
import { readSource, type Source } from '../core/files/source.ts';

/** A module of its own, so that the decoders load only when they are wanted. */
export const loadSprite = async (source: Source): Promise<Sprite> => decodeSprite(await readSource(source));
