import { Gpu } from '../../core/gpu/gpu.ts';
import { readImage } from '../../core/gpu/readback.ts';
import type { Vec2 } from '../../core/math.ts';

/**
 * A stand-in for a canvas, backed by an ordinary texture. A real canvas, even off screen, is handed to the compositor
 * after every task that draws on it. The other contenders' render targets do not pay that cost.
 */
export function unseenCanvas([width, height]: Vec2): OffscreenCanvas & { read(): Promise<ImageData> } {
  let configured: { gpu: Gpu; texture: GPUTexture } | undefined;
  const context = {
    configure({
      device,
      format,
      viewFormats,
      usage = GPUTextureUsage.RENDER_ATTACHMENT,
    }: GPUCanvasConfiguration): void {
      configured = {
        gpu: new Gpu(device),
        texture: device.createTexture({ size: [width, height], format, viewFormats, usage }),
      };
    },
    unconfigure: () => configured?.texture.destroy(),
    getCurrentTexture: () => configured?.texture,
  };
  const read = async (): Promise<ImageData> =>
    configured ? readImage(configured.gpu, configured.texture) : new ImageData(width, height);
  return { width, height, getContext: () => context, read } as never;
}

/** A canvas in the window's corner, pixel for pixel unless the page's style shrinks it. Its owner removes it. */
export function shownCanvas([width, height]: Vec2): HTMLCanvasElement {
  const canvas = Object.assign(document.createElement('canvas'), { width, height, className: 'shown' });
  canvas.style.cssText = `position: fixed; right: 0; bottom: 0; width: ${width / devicePixelRatio}px; pointer-events: none`;
  return document.body.appendChild(canvas);
}
