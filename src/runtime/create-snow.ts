import { SnowError } from '../core/error.ts';
import { openDevice } from '../core/gpu/device.ts';
import { merge } from '../core/options/resolve.ts';
import type { OptionsPatch } from '../core/options/schema.ts';
import type { Snow } from './api.ts';
import { Engine } from './engine.ts';

/** Starts a snowfall on a canvas. Rejects with a `SnowError` if an option is wrong or there is no WebGPU. */
export async function createSnow(
  canvas: HTMLCanvasElement | OffscreenCanvas,
  options: OptionsPatch = {},
): Promise<Snow> {
  if (typeof canvas?.getContext !== 'function') {
    throw new SnowError('invalid-option', 'The first argument of createSnow must be a canvas.');
  }
  const chosen = merge({}, options);
  const link = await openDevice();
  try {
    return await Engine.start(link, canvas, chosen);
  } catch (error) {
    link.device.destroy();
    throw error;
  }
}
