import { Gpu } from '../../core/gpu/gpu.ts';
import { readImage } from '../../core/gpu/readback.ts';
import type { Vec2 } from '../../core/math.ts';

/**
 * A canvas whose picture is a plain texture. A real one, even off screen, is handed to the compositor after
 * every task that draws on it: a cost of the display, which the other contenders' targets do not pay.
 */
export function unseenCanvas([width, height]: Vec2): OffscreenCanvas & { read(): Promise<ImageData> } {
  let held: [Gpu, GPUTexture] | undefined;
  const context = {
    configure({
      device,
      format,
      viewFormats,
      usage = GPUTextureUsage.RENDER_ATTACHMENT,
    }: GPUCanvasConfiguration): void {
      held = [new Gpu(device), device.createTexture({ size: [width, height], format, viewFormats, usage })];
    },
    unconfigure: () => held?.[1].destroy(),
    getCurrentTexture: () => held?.[1],
  };
  const read = async (): Promise<ImageData> => (held ? readImage(...held) : new ImageData(width, height));
  return { width, height, getContext: () => context, read } as never;
}

/** A canvas in the window's corner, pixel for pixel unless the page's style shrinks it. Its owner removes it. */
export function shownCanvas([width, height]: Vec2): HTMLCanvasElement {
  const canvas = Object.assign(document.createElement('canvas'), { width, height, className: 'shown' });
  canvas.style.cssText = `position: fixed; right: 0; bottom: 0; width: ${width / devicePixelRatio}px; pointer-events: none`;
  return document.body.appendChild(canvas);
}
