// Which of two elements the page paints over the other.
import { isStackingContext } from '../surroundings.ts';
import { parentOf } from '../tree.ts';

/** Content that is not positioned lies over any negative z-index, and under all else. */
const IN_FLOW = -0.5;

/** From the root down to the element itself. */
function ancestryOf(element: Element): Element[] {
  const parent = parentOf(element);
  return parent ? [...ancestryOf(parent), element] : [element];
}

/** The z-index at which the last of a chain of descendants is painted, in the stacking context that holds the first. */
function zIndexOf(chain: Element[]): number {
  const styles = chain.map((element) => getComputedStyle(element));
  const outermostContext = styles.find(isStackingContext);
  if (outermostContext) return Number(outermostContext.zIndex) || 0;
  return styles.some(({ position }) => position !== 'static') ? 0 : IN_FLOW;
}

/** Compares the two where their ancestry forks: by z-index, then by document order. An ancestor lies behind. */
export function isOver(upper: Element, lower: Element): boolean {
  const [above, below] = [ancestryOf(upper), ancestryOf(lower)];
  const fork = above.findIndex((element, depth) => element !== below[depth]);
  if (fork < 0) return false;
  const rise = zIndexOf(above.slice(fork)) - zIndexOf(below.slice(fork));
  const order = below[fork]?.compareDocumentPosition(above[fork] as Element) ?? 0;
  return rise ? rise > 0 : !(order & Node.DOCUMENT_POSITION_PRECEDING);
}
