// Turns pointer, wheel and key events on the canvas into gestures.
import type { Vec2 } from '../core/math.ts';

/** Points are in the picture's own axes, from −1 to 1, y up. */
export interface Gestures {
  /** Whether a drag from here draws in the snow. */
  canDraw(point: Vec2): boolean;
  draw(from: Vec2, to: Vec2): void;
  /** In radians, as the pointer moves: rightward and downward. */
  turn(right: number, down: number): void;
  /** Above 1 to move away. */
  zoom(factor: number): void;
  /** A key went down, so frames are needed. */
  wake(): void;
}

/** Radians for a drag over the canvas's height. */
const TURN_PER_HEIGHT = 3;
const ZOOM_PER_WHEEL_PIXEL = 0.001;
const WHEEL_LINE_PIXELS = 30;

/** By physical position: rightward, upward and inward. */
const KEYS: Record<string, readonly [number, number, number]> = {
  ArrowLeft: [-1, 0, 0],
  ArrowRight: [1, 0, 0],
  ArrowUp: [0, 1, 0],
  ArrowDown: [0, -1, 0],
  PageUp: [0, 0, 1],
  PageDown: [0, 0, -1],
};

export class Input {
  private readonly listening = new AbortController();
  private readonly pointers = new Map<number, Vec2>();
  private drawing = false;
  private readonly held = new Set<string>();
  /** Keys pressed since the last frame: a tap between two frames still counts. */
  private readonly tapped = new Set<string>();
  private readonly restore: () => void;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly gestures: Gestures,
  ) {
    const { touchAction, cursor } = canvas.style;
    const focusable = canvas.hasAttribute('tabindex');
    this.restore = () => {
      Object.assign(canvas.style, { touchAction, cursor });
      if (!focusable) canvas.removeAttribute('tabindex');
    };
    if (!focusable) canvas.tabIndex = 0;
    canvas.style.touchAction = 'none';

    const options = { signal: this.listening.signal, passive: false };
    canvas.addEventListener('pointerdown', (event) => this.pointerDown(event), options);
    canvas.addEventListener('pointermove', (event) => this.pointerMove(event), options);
    canvas.addEventListener('pointerup', (event) => this.pointers.delete(event.pointerId), options);
    canvas.addEventListener('pointercancel', (event) => this.pointers.delete(event.pointerId), options);
    canvas.addEventListener('contextmenu', (event) => event.preventDefault(), options);
    canvas.addEventListener('wheel', (event) => this.wheel(event), options);
    canvas.addEventListener('keydown', (event) => this.keyDown(event), options);
    canvas.addEventListener('keyup', (event) => this.held.delete(event.code), options);
    canvas.addEventListener('blur', () => this.held.clear(), options);
  }

  /** The sum of the keys that are down, or nothing if none is. Call once a frame. */
  takeKeys(): [number, number, number] | undefined {
    const keys = [...new Set([...this.held, ...this.tapped])];
    this.tapped.clear();
    const along = (axis: 0 | 1 | 2): number => keys.reduce((sum, key) => sum + (KEYS[key]?.[axis] ?? 0), 0);
    return keys.length > 0 ? [along(0), along(1), along(2)] : undefined;
  }

  destroy(): void {
    this.listening.abort();
    this.restore();
  }

  private inPicture([x, y]: Vec2): Vec2 {
    const { left, top, width, height } = this.canvas.getBoundingClientRect();
    return [(2 * (x - left)) / width - 1, 1 - (2 * (y - top)) / height];
  }

  private wouldDraw(event: PointerEvent): boolean {
    return !event.shiftKey && this.gestures.canDraw(this.inPicture([event.clientX, event.clientY]));
  }

  private pointerDown(event: PointerEvent): void {
    if (event.isTrusted) this.canvas.setPointerCapture(event.pointerId);
    this.pointers.set(event.pointerId, [event.clientX, event.clientY]);
    this.drawing = this.pointers.size === 1 && event.button === 0 && this.wouldDraw(event);
  }

  private pointerMove(event: PointerEvent): void {
    const from = this.pointers.get(event.pointerId);
    if (!from) {
      this.canvas.style.cursor = this.wouldDraw(event) ? 'crosshair' : 'grab';
      return;
    }
    const to: Vec2 = [event.clientX, event.clientY];
    this.pointers.set(event.pointerId, to);
    if (this.drawing) {
      this.gestures.draw(this.inPicture(from), this.inPicture(to));
      return;
    }
    const turn = TURN_PER_HEIGHT / this.canvas.clientHeight / this.pointers.size;
    this.gestures.turn((to[0] - from[0]) * turn, (to[1] - from[1]) * turn);
    const other = [...this.pointers.values()].find((point) => point !== to);
    if (!other) return;
    const gap = (point: Vec2): number => Math.max(Math.hypot(point[0] - other[0], point[1] - other[1]), 1);
    this.gestures.zoom(gap(from) / gap(to));
  }

  private wheel(event: WheelEvent): void {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : WHEEL_LINE_PIXELS);
    this.gestures.zoom(Math.exp(pixels * ZOOM_PER_WHEEL_PIXEL));
  }

  private keyDown(event: KeyboardEvent): void {
    if (!Object.hasOwn(KEYS, event.code) || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    this.held.add(event.code);
    this.tapped.add(event.code);
    this.gestures.wake();
  }
}
