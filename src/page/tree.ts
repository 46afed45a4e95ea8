// Walks a page as it is drawn: through shadow roots and slots.

/** Marks the elements that are ours. */
export const OURS = 'data-webgpu-snow';

export const viewOf = ({ ownerDocument }: Element): Window & typeof globalThis =>
  ownerDocument.defaultView ?? window;

export const parentOf = (element: Element): Element | undefined =>
  element.assignedSlot ?? element.parentElement ?? (element.parentNode as ShadowRoot | null)?.host;

export const isShown = (element: Element): boolean =>
  element.checkVisibility?.({ visibilityProperty: true }) !== false;

/** A strict content security policy allows this, where it would refuse a style element. */
export function adoptStyles(shadow: ShadowRoot, css: string): void {
  const sheet = new (viewOf(shadow.host).CSSStyleSheet)();
  sheet.replaceSync(css);
  shadow.adoptedStyleSheets = [sheet];
}

/** Finds the page's own elements under a root, in open shadow trees too. */
export function findAll(root: Element | ShadowRoot, selector: string): Element[] {
  const hosts = [root, ...root.querySelectorAll('*')] as Element[];
  const shadows = hosts.flatMap((host) =>
    host.shadowRoot && !host.hasAttribute(OURS) ? host.shadowRoot : [],
  );
  const found = [...root.querySelectorAll(selector)].filter((element) => !element.closest(`[${OURS}]`));
  return [...found, ...shadows.flatMap((shadow) => findAll(shadow, selector))];
}
