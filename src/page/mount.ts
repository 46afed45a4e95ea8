import { AnchoredCanvas, restyle } from './anchored-canvas.ts';
import {
  type Box,
  innerBoxOf,
  type Surroundings,
  scrollportOf,
  surroundingsOf,
  TOP_LAYER,
} from './surroundings.ts';
import { findAll, isShown, viewOf } from './tree.ts';

/** What a container is searched from: a closed shadow root can be reached only by being given. */
export type Scope = Element | ShadowRoot;

const CORNERS = ['top-left', 'top-right', 'bottom-right', 'bottom-left'].map(
  (corner) => `border-${corner}-radius`,
);

/** Snow at this `zIndex`, the default, or a higher one is meant to be over everything. */
const LIKELY_HIGHEST = 9999;

/** Keeps the flakes' canvas over a window or a container, and knows whether it can be seen. */
export class Mount {
  readonly root: HTMLElement;
  /** Absent for the whole window. */
  readonly container: Element | undefined;
  onScreen = true;
  box: Box = { matrix: new DOMMatrix(), size: [0, 0] };
  anchored: AnchoredCanvas | undefined;
  private readonly observers: (ResizeObserver | IntersectionObserver)[];
  private shown = true;
  /** The dialogs, popovers and fullscreen elements that were open at the last `arrange`. */
  private open: Element[] = [];

  constructor(
    private readonly scope: Scope,
    onChange: () => void,
  ) {
    const element = scope.nodeType === Node.ELEMENT_NODE ? (scope as Element) : (scope as ShadowRoot).host;
    const { body, documentElement } = element.ownerDocument;
    this.root = documentElement;
    this.container = element === body || element === documentElement ? undefined : element;
    this.observers = [
      new this.view.ResizeObserver(onChange),
      new this.view.IntersectionObserver((entries) => {
        this.onScreen = !this.container || (entries.at(-1)?.isIntersecting ?? true);
        onChange();
      }),
    ];
    for (const observer of this.observers) observer.observe(this.container ?? this.root);
  }

  get view(): Window & typeof globalThis {
    return viewOf(this.root);
  }

  /** The element whose colours and variables count. */
  get host(): Element {
    return this.container ?? this.root.ownerDocument.body ?? this.root;
  }

  find(selector: string): Element[] {
    const { scope, host } = this;
    const closed = this.container && scope !== host && !host.shadowRoot;
    return [...findAll(host, selector), ...(closed ? findAll(scope, selector) : [])];
  }

  show(canvas: HTMLCanvasElement): void {
    this.anchored?.remove();
    this.anchored = new AnchoredCanvas(canvas, this.root);
  }

  arrange(zIndex: number, shown: boolean): void {
    const { anchored, container, root } = this;
    this.shown = shown;
    if (container) {
      const { zIndex: contextZIndex, onTop } = surroundingsOf(container);
      const inStackingContext = contextZIndex !== undefined || onTop;
      // Nothing outside a stacking context can lie between its parts, so then the canvas goes into the container.
      if (inStackingContext && this.liesUnderContent(zIndex)) anchored?.arrange(zIndex, false, container);
      else anchored?.arrange(contextZIndex ?? zIndex, onTop);
    } else {
      const open = findAll(root, TOP_LAYER);
      // The browser's top layer is ordered by time of entry, so the canvas enters it again after anything new.
      if (open.some((element) => !this.open.includes(element))) anchored?.lower();
      this.open = open;
      anchored?.arrange(zIndex, open.length > 0 && zIndex > 0);
    }
  }

  /** Something may have closed and opened again, over the snow. */
  forgetTopLayer(): void {
    this.open = [];
  }

  /** Measures the container or the window, and puts the canvas over it. */
  follow(): void {
    const { anchored, container, root } = this;
    if (!anchored) return;
    if (container) this.cover(anchored, container);
    else {
      const { width, height } = scrollportOf(root);
      const fixed: Surroundings = { ...surroundingsOf(root), scrollings: [] };
      this.box = { matrix: new DOMMatrix(), size: [width, height] };
      anchored.measure(this.box, fixed)();
    }
    anchored.show(this.shown && isShown(container ?? root));
  }

  destroy(): void {
    for (const observer of this.observers) observer.disconnect();
    this.anchored?.remove();
    this.anchored = undefined;
  }

  private cover(anchored: AnchoredCanvas, container: Element): void {
    const surroundings = surroundingsOf(container);
    const box = innerBoxOf(container, surroundings.angle);
    const style = getComputedStyle(container);
    // Content that is cut by a container's shape looks wrong with flakes beyond it.
    const outline = [...CORNERS, 'clip-path'].map((name) => [
      name,
      style
        .getPropertyValue(name)
        .replace(/[\d.]+(?=px)/g, (length) => String(Number(length) * box.scale[0])),
    ]);
    this.box = box;
    anchored.measure(
      box,
      anchored.host.parentNode === container ? { ...surroundings, opacity: 1 } : surroundings,
    )();
    restyle(anchored.canvas, Object.fromEntries(outline));
  }

  private liesUnderContent(zIndex: number): boolean {
    return (
      zIndex < 0 ||
      (zIndex < LIKELY_HIGHEST &&
        this.find('*').some((part) => Number(getComputedStyle(part).zIndex) > zIndex))
    );
  }
}
