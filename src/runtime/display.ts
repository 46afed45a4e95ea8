// What the runtime can find out about the screen, and about the machine that drives it.
import type { AdapterSummary } from '../core/gpu/device.ts';
import { isPhone } from '../core/phone.ts';
import type { Machine } from './quality.ts';

/** How many gaps between frames are measured. */
const GAPS = 5;
/** A gap this many times the shortest has missed a frame. */
const MISSED = 1.4;

const nextFrame = (): Promise<number> => new Promise((resolve) => requestAnimationFrame(resolve));

/** The time between the frames that the display offers, in ms. Nothing may be drawn meanwhile. */
export async function measurePeriod(device: GPUDevice): Promise<number> {
  await device.queue.onSubmittedWorkDone().catch(() => {});
  // The browser has yet to show the last picture.
  await nextFrame();
  const gaps: number[] = [];
  for (let before = await nextFrame(); gaps.length < GAPS; ) {
    const now = await nextFrame();
    gaps.push(now - before);
    before = now;
  }
  // The second shortest is the reference, since the shortest may be a late frame catching up.
  const [, short = 0] = gaps.toSorted((a, b) => a - b);
  // Safari rounds each gap to a millisecond, so all that are near the reference are averaged.
  const whole = gaps.filter((gap) => gap < MISSED * short && short < MISSED * gap);
  return whole.reduce((sum, gap) => sum + gap, 0) / Math.max(whole.length, 1);
}

export function machineOf({ name, software }: AdapterSummary): Machine {
  if (software) return 'software';
  return isPhone() || /^(arm|img-tec|samsung)\b/.test(name) ? 'phone' : 'computer';
}
