import { messageOf } from '../core/error.ts';

/** Starts an example on its page's canvas, and says there why if it cannot. */
export function runExample(start: (canvas: HTMLCanvasElement) => Promise<void>): void {
  const canvas = document.querySelector('canvas');
  if (canvas)
    start(canvas).catch((error) =>
      document.querySelector('[role=status]')?.replaceChildren(messageOf(error)),
    );
}
