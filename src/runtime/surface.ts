import { SnowError } from '../core/error.ts';
import type { Vec2 } from '../core/math.ts';

export type Canvas = HTMLCanvasElement | OffscreenCanvas;

/** The canvas: how large it is shown, and the texture to draw on. */
export class Surface {
  /** The sRGB view format, so that shaders write, and blending works in, linear light. */
  readonly format: GPUTextureFormat;
  /** The canvas, if it is part of a page. */
  readonly element: HTMLCanvasElement | undefined;
  private readonly context: GPUCanvasContext;
  private readonly observer: ResizeObserver | undefined;
  /** Stands in while the canvas has no size on a page. */
  private readonly ownSize: Vec2;
  private cssSize: Vec2 = [0, 0];

  constructor(
    private readonly canvas: Canvas,
    private device: GPUDevice,
    onResize: () => void,
  ) {
    const context = canvas.getContext('webgpu') as GPUCanvasContext | null;
    if (!context)
      throw new SnowError('unsupported', 'This canvas already has another kind of context. Use a new one.');
    this.format = `${navigator.gpu.getPreferredCanvasFormat()}-srgb` as GPUTextureFormat;
    this.context = context;
    this.use(device);

    this.ownSize = [Math.max(canvas.width, 1), Math.max(canvas.height, 1)];
    this.element = 'style' in canvas ? canvas : undefined;
    if (!this.element) return;
    this.measure();
    this.observer = new ResizeObserver(() => this.measure() && onResize());
    this.observer.observe(this.element);
  }

  /** The CSS size times the pixel ratio. */
  get naturalSize(): Vec2 {
    const [width, height] = this.cssSize;
    if (width * height === 0) return this.ownSize;
    return [Math.ceil(width * devicePixelRatio), Math.ceil(height * devicePixelRatio)];
  }

  use(device: GPUDevice): void {
    const format = navigator.gpu.getPreferredCanvasFormat();
    this.device = device;
    this.context.configure({ device, format, viewFormats: [this.format], alphaMode: 'opaque' });
  }

  /** The next picture, `size` pixels large. `shownAs` is the size that the user asked for, if any. */
  picture(size: Vec2, shownAs: Vec2 | undefined): GPUTexture {
    if (this.canvas.width !== size[0] || this.canvas.height !== size[1]) this.resize(size, shownAs);
    return this.context.getCurrentTexture();
  }

  destroy(): void {
    this.observer?.disconnect();
    // A later snowfall may have taken the canvas over.
    const owner = this.context.getConfiguration?.()?.device ?? this.device;
    if (owner === this.device) this.context.unconfigure();
  }

  /** True if the size changed. */
  private measure(): boolean {
    const [width, height] = this.cssSize;
    this.cssSize = [this.element?.clientWidth ?? 0, this.element?.clientHeight ?? 0];
    return this.cssSize[0] !== width || this.cssSize[1] !== height;
  }

  private resize([width, height]: Vec2, shownAs: Vec2 | undefined): void {
    const { canvas, element } = this;
    this.measure();
    const [cssWidth, cssHeight] = shownAs ?? this.cssSize;
    canvas.width = width;
    canvas.height = height;
    const repinned = shownAs && element?.style.contain === 'size';
    if (!element || !(this.measure() || repinned)) return;
    // A canvas that CSS does not size takes its size from its pixels, and would grow or shrink without end.
    // Containment gives it a natural size of its own, which any later CSS still overrides.
    Object.assign(element.style, {
      contain: 'size',
      containIntrinsicSize: `${cssWidth}px ${cssHeight}px`,
      aspectRatio: `${cssWidth} / ${cssHeight}`,
    });
    this.measure();
  }
}
