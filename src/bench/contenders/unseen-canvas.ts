import type { Vec2 } from '../../core/math.ts';

/**
 * A canvas whose picture is a plain texture. A real one, even off screen, is handed to the compositor after
 * every task that draws on it: a cost of the display, which the other contenders' targets do not pay.
 */
export function unseenCanvas([width, height]: Vec2): OffscreenCanvas {
  let texture: GPUTexture | undefined;
  const context = {
    configure({ device, format, viewFormats }: GPUCanvasConfiguration): void {
      const usage = GPUTextureUsage.RENDER_ATTACHMENT;
      texture = device.createTexture({ size: [width, height], format, viewFormats, usage });
    },
    unconfigure: () => texture?.destroy(),
    getCurrentTexture: () => texture,
  };
  return { width, height, getContext: () => context } as unknown as OffscreenCanvas;
}
