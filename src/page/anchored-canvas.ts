import { ScrollFollower } from './scroll-follower.ts';
import { type Box, carriersOf, holdsFixed, portOf, type Surroundings } from './surroundings.ts';
import { adoptStyles, OURS } from './tree.ts';

/** Pixels between the marks that show how the canvas's own ancestors move, turn and scale it. */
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
  /** Each holds the next. Inside the frame, lengths are the window's. */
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

  /** Gives it a layer: among the page's, or `onTop` of its dialogs. This also undoes the page's removing it. */
  arrange(zIndex: number | 'auto', onTop: boolean, parent: Element = this.root): void {
    const { host, parts } = this;
    if (host.parentNode !== parent) parent.append(host);
    parts.root.style.zIndex = String(zIndex);
    // Only the top layer escapes a root that holds fixed elements.
    const raised = onTop || (Number(zIndex) > 0 && holdsFixed(getComputedStyle(this.root)));
    if (!raised) this.lower();
    else if (host.isConnected) Object.assign(parts.root, { popover: 'manual' }).togglePopover?.(true);
  }

  /** The next `arrange` may raise it again, over whatever has opened meanwhile. */
  lower(): void {
    this.parts.root.removeAttribute('popover');
  }

  /** Only reads the page. What it returns puts the canvas over a box, so many can be placed in one layout. */
  measure({ matrix, size: [width, height] }: Box, surroundings: Surroundings): () => void {
    const { root, frame, clip } = this.parts;
    const carriers = carriersOf(surroundings);
    root.style.position = carriers.includes(this.root) ? 'absolute' : 'fixed';
    const [origin, across, down] = this.marks.map((mark) => mark.getBoundingClientRect()) as [
      DOMRect,
      DOMRect,
      DOMRect,
    ];
    const axes = [across, down].flatMap(({ x, y }) => [(x - origin.x) / GAUGE, (y - origin.y) / GAUGE]);
    const undone = new DOMMatrix([...axes, origin.x, origin.y]).inverse();
    const [innermost] = surroundings.clips;
    const cut = overlapOf(surroundings.clips.map(portOf));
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
