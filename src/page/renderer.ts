import type { Vec2 } from '../core/math.ts';
import type { AirStep } from './air.ts';

/** The user's images, in the first `count` of four by four square cells. */
export interface Atlas {
  canvas: HTMLCanvasElement;
  count: number;
}

/** The top of a pile, for flakes to land on: see `Ledge` in wgsl/page/advance.wgsl. */
export type Ledge = {
  left: number;
  width: number;
  /** `LEDGE_SAMPLES` of them. */
  tops: Float32Array;
};

export const MOST_LEDGES = 64;
/** The length of `Ledge.tops` in wgsl/page/advance.wgsl. */
export const LEDGE_SAMPLES = 64;

/** A lump that has left a pile. The names are those of `PageFlake` in wgsl/page/flake.wgsl. */
export type Crumb = Record<'position' | 'velocity', Vec2> & Record<'life' | 'luck', number>;

export const MOST_CRUMBS = 1024;

/** What there is to draw besides the falling flakes. */
export interface Scenery {
  atlas: Atlas | undefined;
  ledges: Ledge[];
  crumbs: Crumb[];
}

/** Moves and draws the overlay's flakes, with WebGPU or without. */
export interface Renderer {
  readonly canvas: HTMLCanvasElement;
  /** Settles when the frame is finished: with true if the snow is ending, and no flake is left. */
  draw(step: AirStep, scenery: Scenery): Promise<boolean>;
  destroy(): void;
}

/** Gives a canvas the pixels for a CSS size. True if that changed it, and so wiped it. */
export function fitCanvas(canvas: HTMLCanvasElement, size: Vec2, pixelRatio: number): boolean {
  const [width, height] = size.map((side) => Math.max(Math.round(side * pixelRatio), 1));
  if (canvas.width === width && canvas.height === height) return false;
  Object.assign(canvas, { width, height });
  return true;
}
