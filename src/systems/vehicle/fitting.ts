import type { Model } from '../../core/files/forms.ts';
import { boundsOf, stoodOn } from '../../core/files/placing.ts';
import { createPace } from '../../core/pacing.ts';

/** The most that a user's car measures, in metres. */
const [LENGTH, HEIGHT, WIDTH] = [4.4, 2.4, 2.3];

/** As large as fits the car's place, on the snow between its wheels. */
export function fitVehicle(model: Model): Promise<Model> {
  const [x, y, z] = boundsOf(model).size;
  const scale = Math.min(LENGTH / x, HEIGHT / y, WIDTH / z);
  return stoodOn(model, [0, 0, 0], [scale, scale, scale], createPace());
}
