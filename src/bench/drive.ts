// Drives the `field` scene a long way, to show whether its cost grows.
import { createSnow } from '../index.ts';
import { unseenCanvas } from './contenders/canvases.ts';
import { type Estimate, estimate } from './statistics.ts';
import { DEFAULT_SIZE, STEP_SECONDS, WORKLOADS } from './workloads.ts';

/** The view changes all the time, so a kilometre's frames are taken from all along it. */
const STOPS_PER_KM = 9;
/** In seconds: the time step between stops, where nothing is drawn. */
const TRAVEL_STEP = 0.5;

/** The figures for one kilometre. */
export interface Leg {
  km: number;
  /** The straight-line distance from the start, in km. */
  range: number;
  frameMs: Estimate;
  gpuBytes: number;
}

export async function longDrive(kilometres: number, report: (leg: Leg) => void): Promise<void> {
  const snow = await createSnow(unseenCanvas(DEFAULT_SIZE), {
    scene: 'field',
    quality: 'high',
    autoplay: false,
    flakes: { count: WORKLOADS.distant.count },
  });
  for (let km = 1; km <= kilometres; km++) {
    const samples: number[] = [];
    for (let stop = 1; stop <= STOPS_PER_KM; stop++) {
      const goal = 1000 * (km - 1 + stop / STOPS_PER_KM);
      while ((snow.stats.vehicle?.distance ?? goal) < goal) await snow.step(TRAVEL_STEP);
      // The first frame catches up on all the land that went by undrawn, so only the second is timed.
      await snow.frame(STEP_SECONDS);
      await snow.frame(STEP_SECONDS);
      samples.push(snow.stats.frameMs);
    }
    const { gpuBytes, vehicle } = snow.stats;
    const [x, , z] = vehicle?.position ?? [0, 0, 0];
    report({ km, range: Math.hypot(x, z) / 1000, frameMs: estimate(samples), gpuBytes });
  }
  snow.destroy();
}
