import { messageOf } from '../core/error.ts';

/** Starts an example on its page's canvas. If that fails, the page's status line shows why. */
export function runExample(start: (canvas: HTMLCanvasElement) => Promise<void>): void {
  const canvas = document.querySelector('canvas');
  if (!canvas) return;
  start(canvas).catch((error) => document.querySelector('[role=status]')?.replaceChildren(messageOf(error)));
}
