import { ScrollFollower } from './scroll-follower.ts';
import {
  type Box,
  containsFixed,
  movingScrollersOf,
  type Surroundings,
  scrollportOf,
} from './surroundings.ts';
import { adoptStyles, OURS } from './tree.ts';

/** Pixels between three empty marker elements. Where they end up reveals the transform of the canvas's own ancestors. */
const GAUGE = 1024;

const SHEET = `div{all:initial;position:absolute;left:0;top:0;direction:ltr;pointer-events:none;
color:inherit;color-scheme:inherit;forced-color-adjust:none;transform-origin:0 0}::backdrop{display:none}@media print{div{display:none}}`;

type Styles = Record<string, string | number>;

/** Sets styles that none of the page's can override. Numbers are pixels. */
export function restyle({ style }: HTMLElement, styles: Styles): void {
  for (const [name, value] of Object.entries(styles))
    style.setProperty(name, typeof value === 'number' ? `${value}px` : value, 'important');
}

/**
 * Shows a canvas as if it were inside some element, though it is not: a child there could change what the page's
 * selectors match, and would need that element to be positioned. It takes no input, and is not printed.
 */
export class AnchoredCanvas {
  readonly host: HTMLElement;
  /**
   * Nested in this order. `root` has the z-index. `frame` undoes the ancestors' transform, so that lengths inside it
   * are the window's. `clip` cuts the canvas as the element is cut. `rider` moves with the element's scrolling.
   */
  private readonly parts: Record<'root' | 'frame' | 'clip' | 'rider', HTMLElement>;
  private readonly marks: HTMLElement[];
  private readonly ride: ScrollFollower;

  constructor(
    readonly canvas: HTMLCanvasElement,
    private readonly root: HTMLElement,
  ) {
    const page = root.ownerDocument;
    const within = (parent: Node, css = ''): HTMLElement => {
      const part = parent.appendChild(page.createElement('div'));
      part.style.cssText = css;
      return part;
    };
    this.host = page.createElement('div');
    this.host.setAttribute(OURS, '');
    this.host.ariaHidden = 'true';
    restyle(this.host, { all: 'initial', display: 'contents' });
    restyle(canvas, { all: 'initial', position: 'absolute', 'color-scheme': 'inherit' });
    restyle(canvas, {
      'pointer-events': 'none',
      'user-select': 'none',
      'transform-origin': '0 0',
      'forced-color-adjust': 'none',
    });
    this.host.append(canvas);

    const shadow = this.host.attachShadow({ mode: 'open' });
    adoptStyles(shadow, SHEET);
    const top = within(shadow);
    const gauge = within(top, 'overflow:hidden');
    const frame = within(top);
    const clip = within(frame);
    const rider = within(clip);
    rider.append(page.createElement('slot'));
    this.parts = { root: top, frame, clip, rider };
    this.marks = ['', `left:${GAUGE}px`, `top:${GAUGE}px`].map((css) => within(gauge, css));
    this.ride = new ScrollFollower(rider);
  }

  /** Stacks it by a z-index, or `onTop` of the page's dialogs. If the page has removed it, this puts it back. */
  arrange(zIndex: number | 'auto', onTop: boolean, parent: Element = this.root): void {
    const { host, parts } = this;
    if (host.parentNode !== parent) parent.append(host);
    parts.root.style.zIndex = String(zIndex);
    // If the root is the containing block of fixed elements, only the browser's top layer escapes it.
    const raised = onTop || (Number(zIndex) > 0 && containsFixed(getComputedStyle(this.root)));
    if (!raised) this.lower();
    else if (host.isConnected) Object.assign(parts.root, { popover: 'manual' }).togglePopover?.(true);
  }

  /** The next `arrange` may raise it again, over whatever has opened meanwhile. */
  lower(): void {
    this.parts.root.removeAttribute('popover');
  }

  /** Reads the layout, and returns a function that moves the canvas over a box. So many can be placed in one layout. */
  measure({ matrix, size: [width, height] }: Box, surroundings: Surroundings): () => void {
    const { root, frame, clip } = this.parts;
    const carriers = movingScrollersOf(surroundings);
    root.style.position = carriers.includes(this.root) ? 'absolute' : 'fixed';
    const [origin, across, down] = this.marks.map((mark) => mark.getBoundingClientRect()) as [
      DOMRect,
      DOMRect,
      DOMRect,
    ];
    const axes = [across, down].flatMap(({ x, y }) => [(x - origin.x) / GAUGE, (y - origin.y) / GAUGE]);
    const undone = new DOMMatrix([...axes, origin.x, origin.y]).inverse();
    const [innermost] = surroundings.clips;
    const cut = overlapOf(surroundings.clips.map(scrollportOf));
    const rounding = innermost ? getComputedStyle(innermost).borderRadius : '';
    const [left, top] = this.ride.follow(this.host.parentNode === this.root ? carriers : []);
    return () => {
      // While it is not shown there is nothing to undo.
      if (Number.isFinite(undone.a)) frame.style.transform = String(undone);
      restyle(clip, { left: cut.x, top: cut.y, width: cut.width, height: cut.height });
      restyle(clip, { overflow: innermost ? 'hidden' : 'visible', 'border-radius': rounding });
      const { a, b, e, f } = matrix;
      restyle(this.canvas, { left: e - cut.x + left, top: f - cut.y + top, width, height });
      restyle(this.canvas, { rotate: `${Math.atan2(b, a)}rad`, opacity: String(surroundings.opacity) });
    };
  }

  show(shown: boolean): void {
    restyle(this.canvas, { display: shown ? 'block' : 'none' });
  }

  remove(): void {
    this.ride.follow([]);
    this.host.remove();
  }
}

/** The intersection of some rectangles. */
export function overlapOf(ports: DOMRect[]): DOMRect {
  if (ports.length === 0) return new DOMRect();
  const [left = 0, top = 0] = (['left', 'top'] as const).map((side) =>
    Math.max(...ports.map((port) => port[side])),
  );
  const [right = 0, bottom = 0] = (['right', 'bottom'] as const).map((side) =>
    Math.min(...ports.map((port) => port[side])),
  );
  return new DOMRect(left, top, Math.max(right - left, 0), Math.max(bottom - top, 0));
}
