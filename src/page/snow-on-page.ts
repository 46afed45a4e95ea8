import { SnowError } from '../core/error.ts';
import { Turns } from '../core/turns.ts';
import { isSelector, type PageOptions } from './options.ts';
import { Overlay } from './overlay.ts';

/** Snow on a page. Every member may be called at once, before it is ready. */
export interface PageSnow {
  /** Resolves once it snows, or was destroyed first. Rejects with a `SnowError` if an option is wrong. */
  readonly ready: Promise<void>;
  /** Applies options live: all of them, or none if one is refused. */
  set(patch: PageOptions): Promise<void>;
  /** Holds the flakes where they are. */
  pause(): void;
  play(): void;
  /** Takes the snow off the page, and frees all that it held. Safe to call twice. */
  destroy(): void;
}

function containerOf(given: unknown): HTMLElement | undefined {
  const container = given && isSelector(given) ? document.querySelector(String(given)) : given;
  if (given === undefined || container === document.body || container === document.documentElement)
    return undefined;
  if (container instanceof HTMLElement) return container;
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
    container?: HTMLElement | string;
  } = {},
): PageSnow {
  const { container, ...first } = options ?? {};
  let overlay: Overlay | undefined;
  let playing: boolean | undefined;
  let destroyed = false;
  const turns = new Turns();

  const set = (patch: PageOptions): Promise<void> => {
    if (destroyed)
      return Promise.reject(
        new SnowError('destroyed', 'This snow was destroyed. Call snowOnPage for a new one.'),
      );
    return turns.take(async () => {
      await pageParsed();
      if (destroyed) return;
      if (!overlay) {
        overlay = new Overlay(containerOf(container));
        if (playing !== undefined) overlay.setPlaying(playing);
      }
      return overlay.apply(patch);
    });
  };
  const setPlaying = (wanted: boolean): void => {
    playing = wanted;
    overlay?.setPlaying(wanted);
  };

  return {
    ready: set(first),
    set,
    pause: () => setPlaying(false),
    play: () => setPlaying(true),
    destroy() {
      destroyed = true;
      overlay?.destroy();
    },
  };
}
