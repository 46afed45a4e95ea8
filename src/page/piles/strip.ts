import { clamp, type Vec2 } from '../../core/math.ts';
import { AnchoredCanvas } from '../anchored-canvas.ts';
import type { Rgba } from '../colors.ts';
import { fitCanvas, LEDGE_SAMPLES, type Ledge } from '../renderer.ts';
import { type Box, type Surroundings, transformPoint } from '../surroundings.ts';
import { cutOut, type Patch } from './covers.ts';
import { longestLipOf, paintPile, SHADOW_ROOM } from './paint.ts';
import type { Pile } from './pile.ts';

/** In pixels. Of a pile that is wider, only the part in the window is drawn. */
const WIDEST = 4096;
/** A pile is painted again when it has changed by this many of the screen's pixels. */
const VISIBLE_CHANGE = 0.3;
/** The height of a ledge where it has a gap: so far down that no flake lands on it. */
const NOWHERE = 1e9;

/** The canvas that shows one pile, on its element. */
export class Strip {
  readonly anchored: AnchoredCanvas;
  /** Of the canvas, from the element's top left corner. */
  private corner: Vec2 = [0, 0];
  private size: Vec2 = [0, 0];
  /** All that the latest painting depended on besides the snow, as text that can be compared. */
  private painted = '';
  /** From the canvas's own corner to the window. */
  private matrix = new DOMMatrix();
  /** What the page paints over it. */
  private patches: Patch[] = [];

  constructor(root: HTMLElement) {
    this.anchored = new AnchoredCanvas(document.createElement('canvas'), root);
  }

  /** As `AnchoredCanvas.measure`. */
  measure(
    pile: Pile,
    { matrix }: Box,
    surroundings: Surroundings,
    coversOf: (area: DOMRect) => Patch[],
  ): () => void {
    const { left, spacing, tops, bottom } = pile.outline;
    const held = tops.filter((_, column) => pile.inward[column]);
    const width = tops.length * spacing;
    const start = left + clamp(-matrix.e - left, 0, Math.max(width - WIDEST, 0));
    const top = Math.floor(Math.min(...held, bottom) - pile.deepest - SHADOW_ROOM);
    const lowest = Math.min(Math.max(...held, top) + longestLipOf(pile) + SHADOW_ROOM, bottom);
    this.corner = [start, top];
    this.size = [Math.floor(Math.min(width, WIDEST) + 0.01), Math.floor(lowest - top)];
    this.matrix = matrix.translate(start, top);
    const [right, down] = this.size;
    const corners = [
      [0, 0],
      [right, 0],
      [right, down],
      [0, down],
    ].map(([x, y]) => this.matrix.transformPoint({ x, y }));
    this.patches = coversOf(new DOMQuad(...corners).getBounds());
    return this.anchored.measure({ matrix: this.matrix, size: this.size }, surroundings);
  }

  paint(pile: Pile, pixelRatio: number, color: Rgba): void {
    const { canvas } = this.anchored;
    const { patches, size, matrix } = this;
    const key = JSON.stringify([
      this.corner,
      size,
      pixelRatio,
      color,
      patches,
      patches.length && String(matrix),
    ]);
    if (key === this.painted && pile.change * pixelRatio < VISIBLE_CHANGE) return;
    fitCanvas(canvas, this.size, pixelRatio);
    const image = new ImageData(canvas.width, canvas.height);
    paintPile(image, pile, this.corner, pixelRatio, color);
    const context = canvas.getContext('2d');
    context?.putImageData(image, 0, 0);
    context?.setTransform(
      new DOMMatrix().scale(canvas.width / size[0], canvas.height / size[1]).multiply(matrix.inverse()),
    );
    if (context) cutOut(context, patches);
    this.painted = key;
    pile.change = 0;
  }
}

/** A pile's top, as flakes meet it. `toAir` takes its element's coordinates to the flakes' canvas. */
export function ledgeOf({ outline: { left, spacing, tops }, depths, inward }: Pile, toAir: DOMMatrix): Ledge {
  const pointAt = (column: number): Vec2 =>
    transformPoint(toAir, [left + column * spacing, (tops[column] ?? 0) - (depths[column] ?? 0)]);
  const [start, end] = [
    transformPoint(toAir, [left, 0])[0],
    transformPoint(toAir, [left + tops.length * spacing, 0])[0],
  ];
  return {
    left: start,
    width: end - start,
    tops: Float32Array.from({ length: LEDGE_SAMPLES }, (_, sample) => {
      const column = Math.floor(((sample + 0.5) / LEDGE_SAMPLES) * tops.length);
      return inward[column] ? pointAt(column)[1] : NOWHERE;
    }),
  };
}
