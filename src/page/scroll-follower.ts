import type { Vec2 } from '../core/math.ts';
import { boxOf } from './surroundings.ts';

/** Moves an element with another's scrolling. The browser does that as it scrolls, where a script would be a frame late. */
export class ScrollFollower {
  private scroller: Element | undefined;
  /** How far the animations move the rider from one end of the scrolling to the other, as text. */
  private reach = '';
  private animations: Animation[] = [];

  constructor(private readonly rider: HTMLElement) {}

  /** Follows the first of these elements that can be scrolled. Returns how far up and left it has moved the rider. */
  follow(carriers: Element[]): Vec2 {
    const scroller = typeof ScrollTimeline === 'undefined' ? undefined : carriers.find(canScroll);
    const [across, down] = scroller ? boxOf(scroller).scale : [0, 0];
    const { scrollLeft = 0, scrollTop = 0 } = scroller ?? {};
    const [wide, tall] = scroller ? overflowOf(scroller) : [0, 0];
    // Content that starts at the right or the bottom scrolls by negative amounts.
    const reach: Vec2 = [wide * (scrollLeft < 0 ? across : -across), tall * (scrollTop < 0 ? down : -down)];
    if (scroller !== this.scroller || String(reach) !== this.reach) {
      for (const animation of this.animations) animation.cancel();
      const moves = {
        x: { transform: ['none', `translate(${reach[0]}px)`] },
        y: { translate: ['0', `0 ${reach[1]}px`] },
      };
      this.animations = (['x', 'y'] as const).flatMap((axis) => {
        if (!scroller) return [];
        const timeline = new ScrollTimeline({ source: scroller, axis });
        return Object.assign(this.rider.animate(moves[axis], { timeline, fill: 'both' }), {
          startTime: CSS.percent(0),
        });
      });
      this.scroller = scroller;
      this.reach = String(reach);
    }
    return [scrollLeft * across, scrollTop * down];
  }
}

const overflowOf = (element: Element): Vec2 => [
  element.scrollWidth - element.clientWidth,
  element.scrollHeight - element.clientHeight,
];

function canScroll(element: Element): boolean {
  const isOwn = element !== element.ownerDocument.documentElement;
  return (
    isOwn && Math.max(...overflowOf(element)) > 0 && /auto|scroll/.test(getComputedStyle(element).overflow)
  );
}
