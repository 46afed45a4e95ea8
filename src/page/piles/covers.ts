// What covers a pile. Its canvas is outside the page's stacking contexts, so it cannot lie between their parts.
// Instead, whatever the page paints over its element is cut out of it.
import { overlapOf } from '../anchored-canvas.ts';
import { type Surroundings, scrollportOf, surroundingsOf } from '../surroundings.ts';
import { isShown } from '../tree.ts';
import { type Floater, floats, reachOf } from './floaters.ts';
import { isOver } from './stacking.ts';

/** Elements that show something though they have no background and no text. */
const PICTURES = 'img,svg,video,canvas,iframe,input,select,textarea';
/** The alpha of a computed colour that has one. */
const ALPHA = /(?:^rgba.*,|\/) ([\d.e-]+)\)/;

/** A part of the window that something paints. With a `tint`, what is behind it shows through that colour. */
export interface Patch {
  area: DOMRect;
  radius: number;
  opacity: number;
  tint?: string;
}

const meet = (...areas: DOMRect[]): boolean => {
  const { width, height } = overlapOf(areas);
  return width * height > 0;
};

/** Adds what a node and its content paint within an area. Floating parts of it are covers of their own. */
function addPatches(patches: Patch[], node: Node, within: DOMRect, opacity: number): void {
  if (node.nodeType === Node.TEXT_NODE) {
    const range = new Range();
    range.selectNode(node);
    for (const line of range.getClientRects())
      patches.push({ area: overlapOf([line, within]), radius: 0, opacity });
  }
  if (node.nodeType !== Node.ELEMENT_NODE) return;
  const element = node as Element;
  const bounds = element.getBoundingClientRect();
  const style = getComputedStyle(element);
  if (style.display !== 'contents' && !(meet(reachOf(element), within) && isShown(element))) return;
  const { backgroundColor, backgroundImage } = style;
  const alpha = Number(ALPHA.exec(backgroundColor)?.[1] ?? 1);
  const isSolid = alpha === 1 || backgroundImage !== 'none' || element.matches(PICTURES);
  const radius = Number.parseFloat(style.borderRadius) || 0;
  // Its corners are round only where it ends, and not where it is cut off.
  const area = overlapOf([
    bounds,
    new DOMRect(within.x - radius, within.y - radius, within.width + 2 * radius, within.height + 2 * radius),
  ]);
  if (isSolid || alpha > 0)
    patches.push({ area, radius, opacity, tint: isSolid ? undefined : backgroundColor });
  if (isSolid) return;
  const content =
    (element as HTMLSlotElement).assignedNodes?.({ flatten: true }) ??
    (element.shadowRoot ?? element).childNodes;
  const shown = style.overflow === 'visible' ? within : overlapOf([bounds, within]);
  for (const child of content) {
    if (child.nodeType !== Node.ELEMENT_NODE || !floats(getComputedStyle(child as Element)))
      addPatches(patches, child, shown, opacity);
  }
}

/** What is painted over an element within the `area` of its pile, from the back to the front. */
export function patchesOver(
  element: Element,
  own: Surroundings,
  area: DOMRect,
  floaters: Floater[],
): Patch[] {
  const patches: Patch[] = [];
  const covers = floaters
    .filter((floater) => meet(floater.bounds, area) && isOver(floater.element, element))
    .sort((a, b) => (isOver(a.element, b.element) ? 1 : -1));
  for (const cover of covers) {
    const { zIndex = 0, onTop, clips, opacity } = surroundingsOf(cover.element);
    // The browser itself paints these over the canvas, or they are behind the dialog that the element is in.
    if (onTop !== own.onTop || (!onTop && zIndex > (own.zIndex ?? 0))) continue;
    addPatches(patches, cover.element, overlapOf([area, ...clips.map(scrollportOf)]), opacity);
  }
  return patches;
}

/** Erases or tints the patches. The context's transform must take the window's coordinates to the canvas. */
export function cutOut(context: CanvasRenderingContext2D, patches: Patch[]): void {
  for (const { area, radius, opacity, tint } of patches) {
    context.globalCompositeOperation = tint ? 'source-atop' : 'destination-out';
    context.globalAlpha = opacity;
    context.fillStyle = tint ?? '#000';
    context.beginPath();
    context.roundRect(area.x, area.y, area.width, area.height, radius);
    context.fill();
  }
}
