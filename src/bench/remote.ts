// What the command-line runner calls inside the page.
import type { Plan } from './plan.ts';
import type { Run } from './results.ts';
import { type Progress, sweep } from './sweep.ts';

export type Message =
  | { kind: 'progress'; progress: Progress }
  | { kind: 'update'; run: Run }
  | { kind: 'picture'; series: string; url: string };

/** The runner cancels by closing the page. */
export function sweepForRunner(plan: Plan, send: (message: Message) => void): Promise<Run> {
  return sweep(
    plan,
    {
      progress: (progress) => send({ kind: 'progress', progress }),
      update: (run) => send({ kind: 'update', run }),
      picture: (series, url) => send({ kind: 'picture', series, url }),
    },
    new AbortController().signal,
  );
}
