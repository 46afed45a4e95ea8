// Works out what an element's ancestors do to it, so that a canvas that is elsewhere in the page can do the same.
import type { Vec2 } from '../core/math.ts';
import { parentOf, viewOf } from './tree.ts';

/** `:is` passes over any of them that a browser does not know. */
export const TOP_LAYER = ':is(:modal,:popover-open,:fullscreen)';

/** In pixels. */
const WIDEST_SCROLLBAR = 20;
const SIDES = ['top', 'right', 'bottom', 'left'] as const;
/** Properties that make an element the containing block of fixed ones, and a stacking context. */
const CONTAINING_PROPERTIES = [
  'transform',
  'translate',
  'rotate',
  'scale',
  'perspective',
  'filter',
  'backdrop-filter',
];
/** Properties that only make it a stacking context. */
const STACKING_PROPERTIES = ['clip-path', 'mask-image'];

/** A scroll container of the element, and the sticky elements between the two. */
interface Scrolling {
  scroller: Element;
  stickies: Element[];
}

export interface Surroundings {
  /** The ancestors that cut it off, innermost first. */
  clips: Element[];
  /** Innermost first. The last is the document, unless it is fixed. */
  scrollings: Scrolling[];
  /** The z-index of the outermost stacking context that it is in, if it is in any. */
  zIndex: number | undefined;
  /** True in a modal dialog, a popover or the fullscreen element. */
  onTop: boolean;
  /** The sum of its own and its ancestors' rotations, in degrees. */
  angle: number;
  opacity: number;
}

/** A rectangle on the screen, in the window's CSS pixels. */
export interface Box {
  /** From its own top left corner to the window: a translation and a rotation. */
  matrix: DOMMatrix;
  size: Vec2;
}

export function transformPoint(matrix: DOMMatrix, [x, y]: Vec2): Vec2 {
  const moved = matrix.transformPoint({ x, y });
  return [moved.x, moved.y];
}

const hasAny = (style: CSSStyleDeclaration, names: string[]): boolean =>
  names.some((name) => !/^(none)?$/.test(style.getPropertyValue(name)) || style.willChange.includes(name));

const containsPaint = ({ contain, contentVisibility }: CSSStyleDeclaration): boolean =>
  /paint|strict|content/.test(contain) || contentVisibility === 'auto';

export const containsFixed = (style: CSSStyleDeclaration): boolean =>
  hasAny(style, CONTAINING_PROPERTIES) || containsPaint(style) || style.contain.includes('layout');

export function isStackingContext(style: CSSStyleDeclaration): boolean {
  const { position, zIndex, opacity, isolation } = style;
  const byPlace = zIndex !== 'auto' || position === 'fixed' || position === 'sticky';
  return (
    byPlace ||
    opacity !== '1' ||
    isolation === 'isolate' ||
    containsFixed(style) ||
    hasAny(style, STACKING_PROPERTIES)
  );
}

function angleOf({ transform, rotate }: CSSStyleDeclaration): number {
  const { a, b, c, d } = new DOMMatrix(transform);
  // A mirror image is not upside down.
  const side = a * d < b * c ? Math.sign(a) : 1;
  return (Math.atan2(b * side, a * side) * 180) / Math.PI + (Number(/^(\S+)deg$/.exec(rotate)?.[1]) || 0);
}

export function surroundingsOf(element: Element): Surroundings {
  const { body, documentElement: root } = element.ownerDocument;
  const found: Surroundings = {
    clips: [],
    scrollings: [],
    zIndex: undefined,
    onTop: false,
    angle: 0,
    opacity: 1,
  };
  let stickies: Element[] = [];
  // The `position` of the latest element in its chain of containing blocks. An absolute or a fixed element is neither
  // clipped nor scrolled by the ancestors between it and its containing block.
  let position = 'static';
  for (let at: Element | undefined = element; at && at !== root && !found.onTop; at = parentOf(at)) {
    const style = getComputedStyle(at);
    if (style.display === 'contents') continue;
    found.onTop = at.matches(TOP_LAYER);
    found.angle += angleOf(style);
    found.opacity *= Number(style.opacity);
    if (isStackingContext(style)) found.zIndex = Number(style.zIndex) || 0;
    const escaped = position === 'fixed' || (position === 'absolute' && style.position === 'static');
    if (escaped && !containsFixed(style)) continue;
    position = style.position;
    // The body's overflow is the window's, unless the root has its own.
    const cuts =
      style.overflow !== 'visible' && (at !== body || getComputedStyle(root).overflow !== 'visible');
    if (at !== element && (cuts || containsPaint(style))) found.clips.push(at);
    if (at !== element && cuts && style.overflow !== 'clip') {
      found.scrollings.push({ scroller: at, stickies });
      stickies = [];
    }
    if (position === 'sticky') stickies.push(at);
  }
  if (position !== 'fixed') found.scrollings.push({ scroller: root, stickies });
  return found;
}

/** Its border box, and by how much it is scaled along its own two sides. */
export function boxOf(element: Element, angle = 0): Box & { scale: Vec2 } {
  const { x, y, width, height } = element.getBoundingClientRect();
  const { offsetWidth = width, offsetHeight = height } = element as HTMLElement;
  const turn = new DOMMatrix().rotate(angle);
  // A turned box is taken to be scaled alike both ways.
  const even = width / (Math.abs(turn.a) * offsetWidth + Math.abs(turn.b) * offsetHeight) || 0;
  const size: Vec2 = angle ? [even * offsetWidth, even * offsetHeight] : [width, height];
  const matrix = new DOMMatrix()
    .translate(x + width / 2, y + height / 2)
    .multiply(turn)
    .translate(-size[0] / 2, -size[1] / 2);
  // Offsets are whole pixels, so a difference of less than one is no scale.
  const ratio = (shown: number, own: number): number => (Math.abs(shown - own) < 1 ? 1 : shown / own);
  return { matrix, size, scale: [ratio(size[0], offsetWidth), ratio(size[1], offsetHeight)] };
}

/** The same, less its borders and scrollbars. */
export function innerBoxOf(element: Element, angle = 0): Box & { scale: Vec2 } {
  const box = boxOf(element, angle);
  const { clientLeft, clientTop, clientWidth, clientHeight, offsetWidth, offsetHeight } =
    element as HTMLElement;
  const [across, down] = box.scale;
  // An inline element has no inner size.
  if (!clientWidth || !offsetWidth) return box;
  return {
    matrix: box.matrix.translate(clientLeft * across, clientTop * down),
    size: [
      box.size[0] - (offsetWidth - clientWidth) * across,
      box.size[1] - (offsetHeight - clientHeight) * down,
    ],
    scale: box.scale,
  };
}

/** The rectangle through which an element's content is seen, ignoring any rotation. For the root, it is the window. */
export function scrollportOf(element: Element): DOMRect {
  const { documentElement, scrollingElement } = element.ownerDocument;
  if (element === documentElement) {
    const { clientWidth, clientHeight } = scrollingElement ?? element;
    const { innerWidth, innerHeight } = viewOf(element);
    // A phone's window grows past its client size: as the address bar goes, and to hold a page that is too wide.
    const width = innerWidth > clientWidth + WIDEST_SCROLLBAR ? innerWidth : clientWidth;
    return new DOMRect(0, 0, width, Math.max(clientHeight, innerHeight));
  }
  const { matrix, size } = innerBoxOf(element);
  return new DOMRect(matrix.e, matrix.f, ...size);
}

function isStuck(sticky: Element, scroller: Element): boolean {
  const [own, port] = [sticky.getBoundingClientRect(), scrollportOf(scroller)];
  const [insets, padding] = [getComputedStyle(sticky), getComputedStyle(scroller)];
  return SIDES.some((side) => {
    const inset =
      Number.parseFloat(insets[side]) + Number.parseFloat(padding.getPropertyValue(`padding-${side}`));
    return Math.abs(Math.abs(own[side] - port[side]) - Math.abs(inset)) < 1;
  });
}

/** The elements whose scrolling would move it just now, innermost first. */
export function movingScrollersOf({ scrollings }: Surroundings): Element[] {
  return scrollings.flatMap(({ scroller, stickies }) =>
    stickies.some((sticky) => isStuck(sticky, scroller)) ? [] : scroller,
  );
}
