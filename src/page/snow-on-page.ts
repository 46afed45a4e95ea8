import { SnowError } from '../core/error.ts';
import { TaskQueue } from '../core/task-queue.ts';
import type { Scope } from './mount.ts';
import { isSelector, type PageOptions } from './options.ts';
import { Overlay, type Wish } from './overlay.ts';

/** Snow on a page. Every member may be called at once, before it is ready. */
export interface PageSnow {
  /** Resolves once it snows, or was destroyed first. Rejects with a `SnowError` if an option is wrong. */
  readonly ready: Promise<void>;
  /** Applies options live: all of them, or none if one is refused. */
  set(patch: PageOptions): Promise<void>;
  /** Holds the flakes where they are. */
  pause(): void;
  /** Starts it again, after `pause` or `stop`. */
  play(): void;
  /** No new flakes come, and piles stay. Resolves when the last flake has left, or at `play` or `destroy`. */
  stop(): Promise<void>;
  /** Takes the snow off the page, and frees all that it held. Safe to call twice. */
  destroy(): void;
}

/** Checks members, since `instanceof` fails for an element of another document. */
function scopeOf(given: unknown): Scope {
  const found = given && isSelector(given) ? document.querySelector(String(given)) : given;
  const scope = (given === undefined ? document.documentElement : found) as Scope | null;
  if (scope?.ownerDocument?.defaultView && (scope.nodeType === Node.ELEMENT_NODE || 'host' in scope))
    return scope;
  throw new SnowError(
    'invalid-option',
    `container must be an element or a selector that finds one, not ${String(given)}.`,
  );
}

/** A script in the head runs before there is a body. */
async function pageParsed(): Promise<void> {
  if (typeof document === 'undefined') {
    throw new SnowError(
      'unsupported',
      'snowOnPage needs a page. Call it in the browser, such as in an effect.',
    );
  }
  if (document.readyState !== 'loading') return;
  await new Promise((resolve) => document.addEventListener('DOMContentLoaded', resolve, { once: true }));
}

/** Lets it snow over the window, or in a container. Without WebGPU it falls back to a 2D canvas. */
export function snowOnPage(
  options: PageOptions & {
    /** The element to snow in, or its selector. Default: the window. */
    container?: Element | ShadowRoot | string;
  } = {},
): PageSnow {
  const { container, ...first } = options ?? {};
  let overlay: Overlay | undefined;
  /** Calls of `play`, `pause` and `stop`, kept to be replayed once the overlay exists. */
  let wishes: Wish[] = [];
  let destroyed = false;
  const queue = new TaskQueue();
  const waiting: (() => void)[] = [];
  const ended = (): void => {
    for (const resolve of waiting.splice(0)) resolve();
  };

  const set = (patch: PageOptions): Promise<void> => {
    if (destroyed)
      return Promise.reject(
        new SnowError('destroyed', 'This snow was destroyed. Call snowOnPage for a new one.'),
      );
    return queue.take(async () => {
      await pageParsed();
      if (destroyed) return;
      if (!overlay) {
        overlay = new Overlay(scopeOf(container), ended);
        for (const wish of wishes) overlay.grant(wish);
      }
      return overlay.apply(patch);
    });
  };
  const grant = (wanted: Wish): void => {
    // A snow that was stopped and then paused is still ending.
    wishes = wanted === 'pause' ? [...wishes.slice(0, 1), wanted] : [wanted];
    overlay?.grant(wanted);
  };

  return {
    ready: set(first),
    set,
    pause: () => grant('pause'),
    play() {
      grant('play');
      ended();
    },
    stop: () =>
      new Promise((resolve) => {
        waiting.push(resolve);
        grant('stop');
        // One that never started has no flakes to wait for.
        void queue.take(() => (overlay?.started ? undefined : ended()));
      }),
    destroy() {
      destroyed = true;
      overlay?.destroy();
      ended();
    },
  };
}
