import type { Vec2 } from '../core/math.ts';
import type { AirStep } from './air.ts';
import type { Ledge } from './ledges.ts';

/** The user's images, in the first `count` of four by four square cells. */
export interface Atlas {
  canvas: HTMLCanvasElement;
  count: number;
}

/** What there is to draw besides the air. */
export interface Scenery {
  atlas: Atlas | undefined;
  ledges: Ledge[];
  matched: Set<Element>;
}

/** Moves and draws the overlay's flakes, with WebGPU or without. */
export interface Renderer {
  readonly canvas: HTMLCanvasElement;
  readonly piles: boolean;
  /** Settles when the frame is finished. */
  draw(step: AirStep, scenery: Scenery): Promise<unknown>;
  destroy(): void;
}

/** Gives a canvas the pixels for a CSS size. True if that changed it, and so wiped it. */
export function fitCanvas(canvas: HTMLCanvasElement, size: Vec2, pixelRatio: number): boolean {
  const [width, height] = size.map((side) => Math.max(Math.round(side * pixelRatio), 1));
  if (canvas.width === width && canvas.height === height) return false;
  Object.assign(canvas, { width, height });
  return true;
}
