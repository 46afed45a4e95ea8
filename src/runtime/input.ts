// Turns pointer and wheel events on the canvas, and the motion sensor's, into gestures.
import { clamp, type Vec2 } from '../core/math.ts';
import { Keyboard } from './keyboard.ts';

/** Points are in the picture's own axes, from −1 to 1, y up. */
export interface Gestures {
  /** The CSS cursor if a drag from here would draw in the snow or move the globe. Nothing if it would turn the camera. */
  dragCursorAt(point: Vec2): string | undefined;
  drag(from: Vec2, to: Vec2): void;
  letGo(): void;
  /** The device itself was jolted, by so many m/s. */
  jolt(speed: number): void;
  /** In radians, as the pointer moves: rightward and downward. */
  turn(right: number, down: number): void;
  /** Above 1 to move away. */
  zoom(factor: number): void;
  wheel(factor: number): void;
  keyDown(code: string): void;
  /** Whether there is a car to drive. */
  readonly drives: boolean;
}

/** Radians for a drag over the canvas's height. */
const TURN_PER_HEIGHT = 3;
const ZOOM_PER_WHEEL_PIXEL = 0.001;
const WHEEL_LINE_PIXELS = 30;
/** CSS pixels from where a thumb came down to the end of its stick's travel. */
const STICK_TRAVEL = 55;
/** A phone that is only being held accelerates less than this, in m/s². */
const STEADY_HAND = 4;
const USUAL_SENSOR_INTERVAL = 1 / 60;

export class Input {
  private readonly listening = new AbortController();
  private readonly pointers = new Map<number, Vec2>();
  private isDragging = false;
  /** The thumb that drives, and where it came down. */
  private thumb: { id: number; from: Vec2; to: Vec2 } | undefined;
  readonly keyboard: Keyboard;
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
    canvas.addEventListener('pointerup', (event) => this.pointerUp(event), options);
    canvas.addEventListener('pointercancel', (event) => this.pointerUp(event), options);
    canvas.addEventListener('contextmenu', (event) => event.preventDefault(), options);
    canvas.addEventListener('wheel', (event) => this.wheel(event), options);
    addEventListener('devicemotion', (event) => this.deviceMotion(event), options);
    this.keyboard = new Keyboard(canvas, this.listening.signal, (code) => gestures.keyDown(code));
  }

  /** A thumb on the left half of the canvas is a joystick: rightward and upward, from −1 to 1. */
  get stick(): Vec2 | undefined {
    if (!this.thumb) return undefined;
    const { from, to } = this.thumb;
    return [clamp((to[0] - from[0]) / STICK_TRAVEL, -1, 1), clamp((from[1] - to[1]) / STICK_TRAVEL, -1, 1)];
  }

  destroy(): void {
    this.listening.abort();
    this.restore();
  }

  private inPicture([x, y]: Vec2): Vec2 {
    const { left, top, width, height } = this.canvas.getBoundingClientRect();
    return [(2 * (x - left)) / width - 1, 1 - (2 * (y - top)) / height];
  }

  private dragCursorAt(event: PointerEvent): string | undefined {
    return event.shiftKey
      ? undefined
      : this.gestures.dragCursorAt(this.inPicture([event.clientX, event.clientY]));
  }

  private pointerDown(event: PointerEvent): void {
    if (event.isTrusted) this.canvas.setPointerCapture(event.pointerId);
    const from: Vec2 = [event.clientX, event.clientY];
    if (event.pointerType === 'touch' && this.gestures.drives && !this.thumb && this.inPicture(from)[0] < 0) {
      this.thumb = { id: event.pointerId, from, to: from };
      return;
    }
    this.pointers.set(event.pointerId, from);
    this.isDragging =
      this.pointers.size === 1 && event.button === 0 && this.dragCursorAt(event) !== undefined;
  }

  private pointerUp({ pointerId }: PointerEvent): void {
    this.pointers.delete(pointerId);
    this.gestures.letGo();
    if (this.thumb?.id === pointerId) this.thumb = undefined;
  }

  private pointerMove(event: PointerEvent): void {
    if (this.thumb?.id === event.pointerId) this.thumb.to = [event.clientX, event.clientY];
    const from = this.pointers.get(event.pointerId);
    if (!from) {
      this.canvas.style.cursor = this.dragCursorAt(event) ?? 'grab';
      return;
    }
    const to: Vec2 = [event.clientX, event.clientY];
    this.pointers.set(event.pointerId, to);
    if (this.isDragging) {
      this.gestures.drag(this.inPicture(from), this.inPicture(to));
      return;
    }
    const turn = TURN_PER_HEIGHT / this.canvas.clientHeight / this.pointers.size;
    this.gestures.turn((to[0] - from[0]) * turn, (to[1] - from[1]) * turn);
    // With a second finger down, it is also a pinch.
    const other = [...this.pointers.values()].find((point) => point !== to);
    if (!other) return;
    const gap = (point: Vec2): number => Math.max(Math.hypot(point[0] - other[0], point[1] - other[1]), 1);
    this.gestures.zoom(gap(from) / gap(to));
  }

  private deviceMotion({ acceleration, interval }: DeviceMotionEvent): void {
    const felt = Math.hypot(acceleration?.x ?? 0, acceleration?.y ?? 0, acceleration?.z ?? 0);
    // Safari gives the interval in seconds, and others in milliseconds.
    const seconds = (interval < 1 ? interval : interval / 1000) || USUAL_SENSOR_INTERVAL;
    if (felt > STEADY_HAND) this.gestures.jolt((felt - STEADY_HAND) * seconds);
  }

  private wheel(event: WheelEvent): void {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : WHEEL_LINE_PIXELS);
    this.gestures.wheel(Math.exp(pixels * ZOOM_PER_WHEEL_PIXEL));
  }
}
