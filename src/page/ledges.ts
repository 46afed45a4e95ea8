import type { Vec2 } from '../core/math.ts';
import { aloof, type Mount } from './mount.ts';

/** The top edge of an element in sight. The names are those of `Ledge` in wgsl/page/ledge.wgsl. */
export interface Ledge {
  element: Element;
  /** Its pile is drawn on a canvas of its own, which the browser scrolls with the page, and so never late. */
  canvas: HTMLCanvasElement;
  /** The canvas's, in CSS pixels. */
  size: Vec2;
  shape: Record<'start' | 'span', Vec2> &
    Record<'width' | 'corner' | 'deepest' | 'longestLip' | 'headroom', number>;
}

/** What an element's styles, and those around it, mean for its pile. */
interface Styles {
  canvas: HTMLCanvasElement;
  corner: string;
  /** The ancestors that cut off what overflows them. */
  clips: Element[];
}

export const MOST_LEDGES = 64;
/** Pixels of canvas around a pile, for its shadow. */
const SHADOW_ROOM = 6;
const NARROWEST = 8;

/** Finds the elements that snow piles up on, and keeps a canvas on each one that is in sight. */
export class Ledges {
  /** Every element that the selector matches. */
  matched = new Set<Element>();
  private readonly near = new Map<Element, Styles>();
  private readonly holder = aloof('div');
  private readonly observer: IntersectionObserver;

  constructor(
    private readonly mount: Mount,
    onChange: () => void,
  ) {
    const note = (entries: IntersectionObserverEntry[]): void => {
      for (const { target, isIntersecting } of entries) {
        if (isIntersecting && this.matched.has(target)) this.study(target);
        else this.drop(target);
      }
      onChange();
    };
    this.observer = new IntersectionObserver(note, { rootMargin: '200px' });
  }

  /** Looks for elements and styles again. An empty selector drops them all. */
  scan(selector: string): void {
    const { host } = this.mount;
    const found = [...(selector ? host.querySelectorAll(selector) : [])];
    const matched = new Set(found.filter((element) => !this.holder.contains(element)));
    for (const element of this.matched) {
      if (matched.has(element)) continue;
      this.observer.unobserve(element);
      this.drop(element);
    }
    for (const element of matched) if (!this.matched.has(element)) this.observer.observe(element);
    for (const element of this.near.keys()) this.study(element);
    this.matched = matched;
    if (matched.size === 0) this.holder.remove();
    else if (this.holder.parentNode !== host) host.append(this.holder);
  }

  /** Measures every ledge first and moves the canvases after, so that the page is laid out once. */
  place(depth: number): Ledge[] {
    if (this.near.size === 0) return [];
    const [left, top] = this.mount.corner;
    const origin = this.holder.getBoundingClientRect();
    const ledges = [...this.near]
      .flatMap(([element, styles]) => this.measure(element, styles, depth) ?? [])
      .slice(0, MOST_LEDGES);
    for (const { canvas } of this.near.values()) {
      const ledge = ledges.find((shown) => shown.canvas === canvas);
      canvas.style.display = ledge ? 'block' : 'none';
      if (!ledge) continue;
      const { start, span, headroom } = ledge.shape;
      const from = canvas.style.position === 'fixed' ? { x: 0, y: 0 } : origin;
      Object.assign(canvas.style, {
        left: `${left + start[0] + span[0] - from.x}px`,
        top: `${top + start[1] - headroom - from.y}px`,
        width: `${ledge.size[0]}px`,
        height: `${ledge.size[1]}px`,
      });
    }
    return ledges;
  }

  destroy(): void {
    this.scan('');
    this.observer.disconnect();
  }

  private drop(element: Element): void {
    this.near.get(element)?.canvas.remove();
    this.near.delete(element);
  }

  /** The pile takes its element's place among the layers of the page, so what covers the one covers the other. */
  private study(element: Element): void {
    const canvas = this.near.get(element)?.canvas ?? aloof('canvas');
    const clips: Element[] = [];
    const layer = { position: 'absolute', zIndex: 'auto' };
    for (let at: Element | null = element; at && at !== this.mount.host; at = at.parentElement) {
      const { position, zIndex, overflow } = getComputedStyle(at);
      if (at !== element && overflow !== 'visible' && layer.position !== 'fixed') clips.push(at);
      if (position === 'fixed') layer.position = position;
      if (zIndex !== 'auto') layer.zIndex = zIndex;
    }
    if (this.mount.container) clips.push(this.mount.container);
    Object.assign(canvas.style, layer);
    if (!canvas.parentNode) this.holder.appendChild(canvas).style.display = 'none';
    this.near.set(element, { canvas, clips, corner: getComputedStyle(element).borderTopLeftRadius });
  }

  private measure(
    element: Element,
    { canvas, clips, corner: radius }: Styles,
    depth: number,
  ): Ledge | undefined {
    const { x, y, width, height } = element.getBoundingClientRect();
    const [left, top] = this.mount.corner;
    let span: Vec2 = [Math.max(left - x, 0), Math.min(left + this.mount.size[0] - x, width)];
    for (const clip of clips) {
      const box = clip.getBoundingClientRect();
      if (y < box.top || y > box.bottom) return undefined;
      span = [Math.max(span[0], box.left - x), Math.min(span[1], box.right - x)];
    }
    const hidden = element.checkVisibility?.({ opacityProperty: true, visibilityProperty: true }) === false;
    if (hidden || span[1] - span[0] < NARROWEST) return undefined;

    const corner = Math.min(
      Number.parseFloat(radius) * (radius.endsWith('%') ? width / 100 : 1) || 0,
      width / 2,
      height / 2,
    );
    const deepest = Math.min(depth, width / 6);
    const longestLip = 0.45 * Math.min(deepest, height / 2);
    const headroom = Math.ceil(deepest + SHADOW_ROOM);
    // It reaches no lower than its element, and so adds nothing to what can be scrolled.
    const below = Math.floor(Math.min(longestLip + corner / 2 + SHADOW_ROOM, height));
    const shape = { start: [x - left, y - top] as const, span, width, corner, deepest, longestLip, headroom };
    return { element, canvas, shape, size: [Math.floor(span[1] - span[0]), headroom + below] };
  }
}
