import { SnowError } from '../core/error.ts';
import type { Vec2 } from '../core/math.ts';

export type Canvas = HTMLCanvasElement | OffscreenCanvas;

/** The original state of all that the snow changes on a canvas. */
interface Given {
  size: Vec2;
  attributes: Record<string, string | null>;
  styles: Record<string, string>;
  unstyled: boolean;
}

/** For each canvas in use. A snowfall that takes one over from another must not mistake that one's changes for the page's. */
const GIVEN = new WeakMap<Canvas, Given>();

function asGiven({ width, height }: Canvas, element: HTMLCanvasElement | undefined): Given {
  const styles = ['contain', 'contain-intrinsic-size', 'aspect-ratio', 'object-fit'];
  return {
    size: [Math.max(width, 1), Math.max(height, 1)],
    attributes: {
      width: element?.getAttribute('width') ?? null,
      height: element?.getAttribute('height') ?? null,
    },
    styles: Object.fromEntries(styles.map((name) => [name, element?.style.getPropertyValue(name) ?? ''])),
    unstyled: !element?.hasAttribute('style'),
  };
}

/** A scale under this is taken for rounding. */
const LEAST_GROWTH = 1.05;

/**
 * The size without padding, in CSS pixels, scaled up by any transforms. A scale below 1 is ignored, since it may be
 * the start of an animation.
 */
function contentSizeOf(element: HTMLElement): Vec2 {
  const { paddingLeft, paddingRight, paddingTop, paddingBottom } = getComputedStyle(element);
  const { width, height } = element.getBoundingClientRect();
  const growth = Math.min(width / element.offsetWidth, height / element.offsetHeight);
  const side = (client: number, ...paddings: string[]): number =>
    paddings.reduce((left, padding) => left - (Number.parseFloat(padding) || 0), client) *
    (growth > LEAST_GROWTH ? growth : 1);
  return [
    side(element.clientWidth, paddingLeft, paddingRight),
    side(element.clientHeight, paddingTop, paddingBottom),
  ];
}

/** The canvas: how large it is shown, and the texture to draw on. */
export class Surface {
  /** The sRGB view format, so that shaders write, and blending works in, linear light. */
  readonly format: GPUTextureFormat;
  /** The canvas, if it is part of a page. */
  readonly element: HTMLCanvasElement | undefined;
  private readonly context: GPUCanvasContext;
  private readonly observer: ResizeObserver | undefined;
  private readonly given: Given;
  private shownSize: Vec2 = [0, 0];
  private showsCopies = false;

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

    this.element = 'style' in canvas ? canvas : undefined;
    this.given = GIVEN.get(canvas) ?? asGiven(canvas, this.element);
    if (!this.element) return;
    GIVEN.set(canvas, this.given);
    this.measure();
    this.observer = new ResizeObserver(() => {
      if (this.measure()) onResize();
    });
    this.observer.observe(this.element);
  }

  /** Its size on the screen times the pixel ratio; or its own, while it has none there. */
  get naturalSize(): Vec2 {
    const [width, height] = this.shownSize;
    if (!(width > 0 && height > 0)) return this.given.size;
    return [Math.ceil(width * devicePixelRatio), Math.ceil(height * devicePixelRatio)];
  }

  use(device: GPUDevice): void {
    this.device = device;
    this.configure();
  }

  /** The next picture, `size` pixels large. `shownAs` is the size that the user asked for, if any. */
  picture(size: Vec2, shownAs: Vec2 | undefined): GPUTexture {
    this.showCopies(false);
    return this.textureOf(size, shownAs);
  }

  /** Shows a picture that was drawn elsewhere, whole and in its own shape. */
  showCopyOf(picture: GPUTexture, shownAs: Vec2 | undefined): void {
    const size: Vec2 = [picture.width, picture.height];
    this.showCopies(true);
    const encoder = this.device.createCommandEncoder();
    encoder.copyTextureToTexture({ texture: picture }, { texture: this.textureOf(size, shownAs) }, [...size]);
    this.device.queue.submit([encoder.finish()]);
  }

  /** Leaves the canvas as it was given, unless a later snowfall has taken it over. */
  destroy(): void {
    const { canvas, element, given } = this;
    this.observer?.disconnect();
    if ((this.context.getConfiguration?.()?.device ?? this.device) !== this.device) return;
    this.context.unconfigure();
    if (!element) return;
    GIVEN.delete(canvas);
    for (const [name, value] of Object.entries(given.styles)) element.style.setProperty(name, value);
    for (const [name, value] of Object.entries(given.attributes)) {
      if (value === null) element.removeAttribute(name);
      else element.setAttribute(name, value);
    }
    if (given.unstyled && !element.getAttribute('style')) element.removeAttribute('style');
  }

  private configure(): void {
    const { RENDER_ATTACHMENT, COPY_DST } = GPUTextureUsage;
    this.context.configure({
      device: this.device,
      format: navigator.gpu.getPreferredCanvasFormat(),
      viewFormats: [this.format],
      alphaMode: 'opaque',
      usage: this.showsCopies ? RENDER_ATTACHMENT | COPY_DST : RENDER_ATTACHMENT,
    });
  }

  /** A canvas that takes copies may be slower to show, so it does only while that is needed. */
  private showCopies(wanted: boolean): void {
    if (wanted === this.showsCopies) return;
    this.showsCopies = wanted;
    this.configure();
    this.element?.style.setProperty(
      'object-fit',
      wanted ? 'contain' : (this.given.styles['object-fit'] ?? ''),
    );
  }

  private textureOf(size: Vec2, shownAs: Vec2 | undefined): GPUTexture {
    if (this.canvas.width !== size[0] || this.canvas.height !== size[1]) this.resize(size, shownAs);
    return this.context.getCurrentTexture();
  }

  /** True if the size changed. */
  private measure(): boolean {
    const before = String(this.shownSize);
    if (this.element) this.shownSize = contentSizeOf(this.element);
    return String(this.shownSize) !== before;
  }

  private resize([width, height]: Vec2, shownAs: Vec2 | undefined): void {
    const { canvas, element } = this;
    this.measure();
    canvas.width = width;
    canvas.height = height;
    if (!element) return;
    const followsItsPixels = this.measure();
    if (!followsItsPixels && !element.style.containIntrinsicSize) return;
    // A canvas that CSS does not size takes its size from its pixels, and would grow or shrink without end.
    // Containment gives it the natural size that it had, which any CSS still overrides.
    const [across, down] = shownAs ?? this.given.size;
    const { contain, aspectRatio } = getComputedStyle(element);
    element.style.contain = contain === 'none' || contain === 'size' ? 'size' : 'strict';
    element.style.containIntrinsicSize = `${across}px ${down}px`;
    if (aspectRatio.startsWith('auto')) element.style.aspectRatio = `auto ${across} / ${down}`;
    this.measure();
  }
}
