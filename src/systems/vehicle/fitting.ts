import type { Model } from '../../core/files/forms.ts';
import { boundsOf, stoodOn } from '../../core/files/placing.ts';
import type { Vec3 } from '../../core/math.ts';

/** The most that a user's car measures, in metres. */
const [LENGTH, HEIGHT, WIDTH] = [4.4, 2.4, 2.3];

/** As large as fits the car's place, on the snow between its wheels. */
export function fitVehicle(model: Model): Model {
  const [x, y, z] = boundsOf(model).size;
  const scale = Math.min(LENGTH / x, HEIGHT / y, WIDTH / z);
  return stoodOn(model, [0, 0, 0], [scale, scale, scale]);
}

/** See `Car` in wgsl/vehicle/car.wgsl, whose shadow is of about this size. */
export function smallnessOf(fitted: Model): Vec3 {
  const [x, y, z] = boundsOf(fitted).size;
  return [4.3 / Math.max(x, 0.1), 2 / Math.max(y, 0.1), 1.9 / Math.max(z, 0.1)];
}
