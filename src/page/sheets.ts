import { SnowError } from '../core/error.ts';
import { onto } from '../core/gpu/frame.ts';

/** The transparent canvases that one device draws on. Colours stay sRGB-encoded, and blend as the page's do. */
export class Sheets {
  readonly format = navigator.gpu.getPreferredCanvasFormat();
  private readonly contexts = new WeakMap<HTMLCanvasElement, GPUCanvasContext>();

  constructor(private readonly device: GPUDevice) {}

  knows(canvas: HTMLCanvasElement): boolean {
    return this.contexts.has(canvas);
  }

  contextOf(canvas: HTMLCanvasElement): GPUCanvasContext {
    const context = this.contexts.get(canvas) ?? (canvas.getContext('webgpu') as GPUCanvasContext | null);
    if (!context) throw new SnowError('unsupported', 'This browser gives canvases no WebGPU.');
    if (!this.knows(canvas))
      context.configure({ device: this.device, format: this.format, alphaMode: 'premultiplied' });
    this.contexts.set(canvas, context);
    return context;
  }

  /** Attachments that start a canvas's next picture, clear. */
  next(canvas: HTMLCanvasElement): GPURenderPassDescriptor {
    return onto(this.contextOf(canvas).getCurrentTexture().createView(), 'clear', 0);
  }
}
