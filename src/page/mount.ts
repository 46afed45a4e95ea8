import type { Vec2 } from '../core/math.ts';

/** Shields an element of ours from the page's style sheets, its input and its screen readers. */
export function aloof<Tag extends 'div' | 'canvas'>(tag: Tag): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  element.style.cssText = 'all:initial;position:absolute;left:0;top:0;pointer-events:none;user-select:none';
  element.ariaHidden = 'true';
  return element;
}

/** Keeps the overlay's canvas over the window or a container, and knows whether it can be seen. */
export class Mount {
  onScreen = true;
  private canvas: HTMLCanvasElement | undefined;
  private readonly observers: (ResizeObserver | IntersectionObserver)[];
  /** The container's own `position`, while ours stands in for it. */
  private ownPosition: string | undefined;

  constructor(
    readonly container: HTMLElement | undefined,
    onChange: () => void,
  ) {
    this.observers = [
      new ResizeObserver(onChange),
      new IntersectionObserver((entries) => {
        this.onScreen = entries.at(-1)?.isIntersecting ?? true;
        onChange();
      }),
    ];
  }

  get host(): HTMLElement {
    return this.container ?? document.body;
  }

  get size(): Vec2 {
    return [this.canvas?.clientWidth ?? 0, this.canvas?.clientHeight ?? 0];
  }

  /** The canvas's top left corner in the window. */
  get corner(): Vec2 {
    const { left = 0, top = 0 } = this.canvas?.getBoundingClientRect() ?? {};
    return [left, top];
  }

  show(canvas: HTMLCanvasElement): void {
    this.hide();
    this.canvas = canvas;
    Object.assign(canvas.style, {
      position: this.container ? 'absolute' : 'fixed',
      width: '100%',
      height: '100%',
    });
    // Content that is cut by a container's round corners looks wrong with flakes beyond them.
    if (this.container) canvas.style.borderRadius = 'inherit';
    for (const observer of this.observers) observer.observe(canvas);
  }

  /** Also puts right what the page has undone, such as by replacing its body. */
  arrange(zIndex: number, visible: boolean): void {
    const { canvas, container, host } = this;
    if (!canvas) return;
    if (container && getComputedStyle(container).position === 'static') {
      this.ownPosition = container.style.position;
      container.style.position = 'relative';
    }
    Object.assign(canvas.style, { zIndex, display: visible ? 'block' : 'none' });
    if (canvas.parentNode !== host) host.append(canvas);
  }

  /** Keeps the canvas over the visible part of a container that scrolls. */
  follow(): void {
    const { canvas, container } = this;
    if (!canvas || !container) return;
    // Taken off first, or it would hold the scrolling area open after the content had shrunk.
    canvas.style.translate = '';
    const { scrollLeft, scrollTop } = container;
    if (scrollLeft || scrollTop) canvas.style.translate = `${scrollLeft}px ${scrollTop}px`;
  }

  hide(): void {
    for (const observer of this.observers) observer.disconnect();
    this.canvas?.remove();
    if (this.container && this.ownPosition !== undefined) this.container.style.position = this.ownPosition;
    this.ownPosition = undefined;
  }
}
