import { messageOf } from '../core/error.ts';
import { DRAWING } from './drawing.ts';
import { GUESTS } from './guests.ts';
import { PHYSICS } from './physics.ts';
import { SCENE_CHECKS } from './scenes.ts';
import { type Check, Trial } from './trial.ts';

/** Far longer than the slowest check takes without a GPU. */
const PATIENCE_MS = 180_000;

export const CHECKS: Check[] = [...PHYSICS, ...DRAWING, ...SCENE_CHECKS, ...GUESTS];

export interface Outcome {
  name: string;
  passed: boolean;
  finding: string;
  seconds: number;
  pictures: ImageData[];
}

/** Runs a check, and never rejects. It reports a GPU error in preference to a thrown one, since that is the likelier cause. */
export async function attempt({ name, run }: Check): Promise<Outcome> {
  const trial = new Trial();
  const started = performance.now();
  let timer: ReturnType<typeof setTimeout> | undefined;
  const overdue = new Promise<never>((_, reject) => {
    timer = setTimeout(reject, PATIENCE_MS, new Error(`it did not finish in ${PATIENCE_MS / 1000} s`));
  });
  const found = await Promise.race([run(trial), overdue]).catch((error) => {
    trial.complaints.push(error);
    return '';
  });
  clearTimeout(timer);
  const passed = trial.complaints.length === 0;
  const finding = passed ? found : messageOf(trial.complaints[0]);
  trial.end();
  return { name, passed, finding, seconds: (performance.now() - started) / 1000, pictures: trial.pictures };
}
