// Which of two elements the page paints over the other.
import { isLayer } from '../surroundings.ts';
import { parentOf } from '../tree.ts';

/** Content that is not positioned lies over any negative z-index, and under all else. */
const IN_FLOW = -0.5;

/** From the root down to the element itself. */
function lineOf(element: Element): Element[] {
  const parent = parentOf(element);
  return parent ? [...lineOf(parent), element] : [element];
}

/** Of the last of a line of elements, in the stacking context that holds the first. */
function levelOf(line: Element[]): number {
  const styles = line.map((element) => getComputedStyle(element));
  const layer = styles.find(isLayer);
  if (layer) return Number(layer.zIndex) || 0;
  return styles.some(({ position }) => position !== 'static') ? 0 : IN_FLOW;
}

/** An element's own ancestors lie behind it. */
export function isOver(upper: Element, lower: Element): boolean {
  const [above, below] = [lineOf(upper), lineOf(lower)];
  const fork = above.findIndex((element, depth) => element !== below[depth]);
  if (fork < 0) return false;
  const rise = levelOf(above.slice(fork)) - levelOf(below.slice(fork));
  const order = below[fork]?.compareDocumentPosition(above[fork] as Element) ?? 0;
  return rise ? rise > 0 : !(order & Node.DOCUMENT_POSITION_PRECEDING);
}
