/** By physical position, so W, A, S and D are in the same place on any layout. */
const KEYS = new Set(
  'ArrowLeft ArrowRight ArrowUp ArrowDown PageUp PageDown KeyW KeyA KeyS KeyD KeyC'.split(' '),
);

/** The keys that are down while the canvas, or nothing at all, has the focus. Typing in a field is never heard. */
export class Keyboard {
  private readonly held = new Set<string>();
  /** Keys not yet asked about since they went down: a tap between two frames still counts. */
  private readonly tapped = new Set<string>();

  constructor(canvas: HTMLCanvasElement, signal: AbortSignal, onPress: (code: string) => void) {
    const page = canvas.ownerDocument;
    const keyDown = (event: KeyboardEvent): void => {
      const [target] = event.composedPath();
      if (target !== canvas && target !== page.body) return;
      if (!KEYS.has(event.code) || event.altKey || event.ctrlKey || event.metaKey) return;
      if (target === canvas) event.preventDefault();
      this.held.add(event.code);
      if (event.repeat) return;
      this.tapped.add(event.code);
      onPress(event.code);
    };
    page.addEventListener('keydown', keyDown, { signal });
    page.addEventListener('keyup', (event) => this.held.delete(event.code), { signal, capture: true });
    page.defaultView?.addEventListener('blur', () => this.held.clear(), { signal });
  }

  isDown(code: string): boolean {
    return this.tapped.delete(code) || this.held.has(code);
  }

  /** −1, 0 or 1. */
  axis(negative: string, positive: string): number {
    return Number(this.isDown(positive)) - Number(this.isDown(negative));
  }
}
