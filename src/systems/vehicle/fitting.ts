import type { Model } from '../../core/files/forms.ts';
import { boundsOf, stoodOn } from '../../core/files/placing.ts';
import { createPace } from '../../core/pacing.ts';

/** The most that a user's car measures, in metres. */
const LARGEST = { length: 4.4, height: 2.4, width: 2.3 };

/** Scales a user's model uniformly to the largest size that fits, and stands it on the car's origin. */
export async function fitVehicle(model: Model): Promise<Model> {
  const pace = createPace();
  const [x, y, z] = (await boundsOf(model, pace)).size;
  const scale = Math.min(LARGEST.length / x, LARGEST.height / y, LARGEST.width / z);
  return stoodOn(model, [0, 0, 0], [scale, scale, scale], pace);
}
