import { OURS, viewOf } from '../tree.ts';

/** A search of the whole page is spread over several scans, and takes so many milliseconds of each. */
const SEARCH_MS = 4;
/** When the page's markup changes, up to this many of the changed elements are checked at once. */
const SEARCHED_AT_ONCE = 100;

/** An element that floats, and how far it reaches just now. */
export interface Floater {
  element: Element;
  bounds: DOMRect;
}

/** Whether it is placed over other content: a menu, a sticky header, a modal. */
export function floats({ position, zIndex }: CSSStyleDeclaration): boolean {
  return /absolute|fixed|sticky/.test(position) || Number(zIndex) > 0;
}

/** Its box, and what hangs out of it: a header or a menu may be in a wrapper that has no size. */
export function reachOf(element: Element): DOMRect {
  const { x, y, width, height } = element.getBoundingClientRect();
  return new DOMRect(x, y, Math.max(width, element.scrollWidth), Math.max(height, element.scrollHeight));
}

function* elementsOf(element: Element): Generator<Element> {
  if (element.hasAttribute(OURS)) return;
  yield element;
  for (const child of [...element.children, ...(element.shadowRoot?.children ?? [])])
    yield* elementsOf(child);
}

/** Knows the elements of a page that float over others, shown or not. */
export class Floaters {
  private readonly all = new Set<Element>();
  private search: Generator<Element> | undefined;
  private readonly observer: MutationObserver;

  constructor(
    private readonly root: Element,
    private readonly onChange: () => void,
  ) {
    this.observer = new (viewOf(root).MutationObserver)((records) => this.follow(records));
  }

  /** Call regularly. A style sheet or a hover can make an element float with no change to the page's markup. */
  scan(): void {
    this.observer.observe(this.root, { subtree: true, childList: true, attributes: true });
    const until = performance.now() + SEARCH_MS;
    this.search ??= elementsOf(this.root);
    for (const element of this.all) if (!element.isConnected) this.all.delete(element);
    while (this.search && performance.now() < until) {
      const { done, value } = this.search.next();
      if (done) this.search = undefined;
      else this.note(value);
    }
  }

  shown(): Floater[] {
    const measured = Array.from(this.all, (element) => ({
      element,
      bounds: reachOf(element),
    }));
    return measured.filter(({ bounds }) => bounds.width > 0);
  }

  stop(): void {
    this.observer.disconnect();
    this.all.clear();
  }

  private note(element: Element): void {
    if (floats(getComputedStyle(element))) this.all.add(element);
    else this.all.delete(element);
  }

  private follow(records: MutationRecord[]): void {
    const theirs = records.filter(
      ({ target }) => target !== this.root && !(target as Element).closest?.(`[${OURS}]`),
    );
    const changed = new Set(
      theirs.flatMap(({ type, target, addedNodes }) => (type === 'attributes' ? target : [...addedNodes])),
    );
    let left = SEARCHED_AT_ONCE;
    for (const node of changed) {
      for (const element of node.nodeType === Node.ELEMENT_NODE ? elementsOf(node as Element) : []) {
        if (left-- <= 0) break;
        this.note(element);
      }
    }
    if (theirs.length > 0) this.onChange();
  }
}
