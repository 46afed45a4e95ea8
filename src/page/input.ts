import { mix, type Vec2 } from '../core/math.ts';
import type { Mount } from './mount.ts';
import { transformPoint } from './surroundings.ts';

/** What the user did during one step: see `Air` in wgsl/page/air.wgsl. */
export type Movement = Record<'scrolled' | 'carried' | 'pointerFrom' | 'pointer' | 'stir', Vec2>;

/** The time constant with which the air takes up the pointer's velocity, in seconds. */
const STIR_LAG = 0.15;
/** In pixels a second. */
const FASTEST_STIR = 900;

const minus = (a: Vec2, b: Vec2): Vec2 => [a[0] - b[0], a[1] - b[1]];

/** Watches the pointer and the scrolling, with passive listeners that leave the page's own handling alone. */
export class InputWatcher {
  private scroller: Element;
  private pointer: Vec2 | undefined;
  private stir: Vec2 = [0, 0];
  private last: Partial<Record<'scroll' | 'corner' | 'pointer', Vec2>> = {};

  constructor(
    private readonly mount: Mount,
    signal: AbortSignal,
  ) {
    const { view, root } = mount;
    const page = root.ownerDocument.scrollingElement ?? root;
    const options = { signal, passive: true, capture: true };
    const point = (at: { clientX: number; clientY: number } | undefined): void => {
      if (at) this.pointer = [at.clientX, at.clientY];
    };
    // A pointer that enters the window has not travelled there, so it stirs nothing.
    const jump = (at: Parameters<typeof point>[0]): void => {
      point(at);
      this.last.pointer = this.pointer;
    };
    this.scroller = mount.container ?? page;
    view.addEventListener('pointermove', point, options);
    view.addEventListener('pointerover', (event) => event.relatedTarget || jump(event), options);
    // Pointer events end when a finger starts to scroll.
    view.addEventListener('touchmove', ({ touches }) => point(touches[0]), options);
    if (mount.container) return;
    view.addEventListener(
      'scroll',
      ({ target }) => this.adopt(target === root.ownerDocument ? page : (target as Element)),
      options,
    );
  }

  /** Call after a pause, so that the scrolling and pointing during it move no flake. */
  forget(): void {
    this.last = {};
  }

  /** What has happened since the last call. */
  take(dt: number, interactive: boolean): Movement {
    const { matrix } = this.mount.box;
    const corner: Vec2 = [matrix.e, matrix.f];
    const inAir = (point: Vec2): Vec2 => transformPoint(matrix.inverse(), point);
    const scroll: Vec2 = [this.scroller.scrollLeft, this.scroller.scrollTop];
    const to = this.pointer ?? corner;
    const from = (interactive && dt > 0 && this.last.pointer) || to;
    const scrolled = minus(this.last.scroll ?? scroll, scroll);
    const carried = minus(corner, this.last.corner ?? corner);
    this.last = { scroll, corner, pointer: this.pointer };

    const [x, y] = minus(inAir(to), inAir(from));
    const perSecond = 1 / Math.max(dt, Math.hypot(x, y) / FASTEST_STIR, 1e-6);
    const taken = 1 - Math.exp(-dt / STIR_LAG);
    this.stir = [mix(this.stir[0], x * perSecond, taken), mix(this.stir[1], y * perSecond, taken)];
    return {
      scrolled,
      carried,
      pointerFrom: inAir(from),
      pointer: inAir(to),
      stir: this.stir,
    };
  }

  /** Many pages scroll a large element in place of the window. */
  private adopt(scroller: Element): void {
    const [width, height] = this.mount.box.size;
    if (scroller === this.scroller || scroller.clientHeight * scroller.clientWidth < (width * height) / 2)
      return;
    this.scroller = scroller;
    this.last.scroll = undefined;
  }
}
