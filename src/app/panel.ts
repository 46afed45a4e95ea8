/** Every panel. They share one place on the screen, so opening one closes the others. */
const PANELS = new Set<Panel>();

/** Opens from the toolbar, and closes with Escape. It takes the focus while it is open, and then gives it back. */
export class Panel {
  /** The button that opens it. */
  toggleButton: HTMLElement | undefined;
  private previousFocus: Element | null = null;

  constructor(readonly element: HTMLElement) {
    PANELS.add(this);
    element.classList.add('panel');
    const onKey = (event: KeyboardEvent): void => {
      if (event.code !== 'Escape' || !this.isOpen || document.querySelector('dialog')) return;
      event.stopImmediatePropagation();
      this.toggle(false);
    };
    addEventListener('keydown', onKey, true);
  }

  private get isOpen(): boolean {
    return this.element.classList.contains('open');
  }

  toggle(open = !this.isOpen): void {
    if (open === this.isOpen) return;
    const hadFocus = this.element.contains(document.activeElement);
    if (open) for (const other of PANELS) other.toggle(false);
    this.element.classList.toggle('open', open);
    if (this.toggleButton) this.toggleButton.ariaExpanded = String(open);
    if (open) {
      this.previousFocus = document.activeElement;
      this.element.querySelector<HTMLElement>('button, a')?.focus();
    } else if (hadFocus && this.previousFocus instanceof HTMLElement) this.previousFocus.focus();
  }
}
