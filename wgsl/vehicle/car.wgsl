// The car as others see it: its shadow and its headlights.
import package::lib::math::square;

/// False where there is no car.
override HAS_CAR: bool = false;

/// The car's own axes are x ahead, y up and z to its right, from the ground between its wheels.
struct Car {
  carFromWorld: mat3x3f,
  /// From the eye.
  position: vec3f,
  /// 0 if the car is switched off.
  presence: f32,
  /// Midway between the headlights, from the eye.
  lamps: vec3f,
  /// What a white surface gives back when it faces the headlights from `LAMP_RANGE`.
  lampColor: vec3f,
  /// The generated car's size over this one's, which fits the shadow to a user's model.
  smallness: vec3f,
}

var<uniform> car: Car;

/// The body and the cabin: centres, and half sizes.
const BODY = array(vec3f(0.0, 0.72, 0.0), vec3f(2.15, 0.55, 0.93));
const CABIN = array(vec3f(-0.6, 1.55, 0.0), vec3f(1.35, 0.45, 0.82));
/// The shadow's penumbra in metres, and its growth for each metre from the car.
const CAR_PENUMBRA = vec2f(0.1, 0.06);
/// The car hides this share of the sky within a box of this half size, and none from so many metres outside it.
const SKY_HIDDEN = 0.7;
const UNDERSIDE_REACH = vec3f(1.7, 0.6, 0.6);
const HIDING_RANGE = 1.3;
/// In metres.
const LAMP_RANGE = 7.0;
const LAMP_HALF_GAP = 0.62;
/// Between the tail lamps, and the middle of the pool of light ahead.
const TAIL = vec3f(-2.1, 1.0, 0.0);
const POOL = vec3f(5.0, 0.0, 0.0);
/// Shares of the headlights' colour.
const TAIL_COLOR = vec3f(0.04, 0.002, 0.002);
const SPILL = 0.008;
/// A beam's half width and half height for each metre ahead, both at the lamp in metres, and its dip.
const BEAM_SPREAD = vec2f(0.6, 0.36);
const LENS_RADIUS = 0.15;
const DIP = 0.05;
/// In metres: the beams start over the first, and the tail lamps' light halves twice within the second.
const LENS_DEPTH = 0.125;
const TAIL_RANGE = 2.0;
/// Headlights reach this far past the terminator, as a cosine.
const LAMP_WRAP = 0.05;

/// Metres that a ray travels inside a box.
fn pathThroughBox(origin: vec3f, inverseDirection: vec3f, halfSize: vec3f) -> f32 {
  let middle = -origin * inverseDirection;
  let half = halfSize * abs(inverseDirection);
  let entry = middle - half;
  let exit = middle + half;
  return min(exit.x, min(exit.y, exit.z)) - max(max(entry.x, 0.0), max(entry.y, entry.z));
}

/// The shares of the sun and of the sky that the car leaves open to a point.
fn openPastCar(position: vec3f, toSun: vec3f) -> vec2f {
  if !HAS_CAR {
    return vec2f(1.0);
  }
  let origin = car.carFromWorld * (position - car.position) * car.smallness;
  let inverse = 1.0 / (car.carFromWorld * toSun * car.smallness + 1e-5);
  // A ray that only clips a corner is in the penumbra.
  let throughBody = pathThroughBox(origin - BODY[0], inverse, BODY[1]);
  let path = max(throughBody, pathThroughBox(origin - CABIN[0], inverse, CABIN[1]));
  let penumbra = CAR_PENUMBRA.x + CAR_PENUMBRA.y * length(origin);
  let beside = length(max(abs(origin) - UNDERSIDE_REACH, vec3f()));
  let hidden = vec2f(smoothstep(-penumbra, penumbra, path), SKY_HIDDEN * square(saturate(1.0 - beside / HIDING_RANGE)));
  return 1.0 - hidden * car.presence;
}

/// The headlights' strength at a point, in units of `lampColor`: two wide, flat beams, dipped a little.
fn lampShare(car: Car, position: vec3f) -> f32 {
  let local = car.carFromWorld * (position - car.lamps);
  let ahead = max(local.x, 1e-3);
  let offAxis = vec2f(abs(local.z) - LAMP_HALF_GAP, local.y + DIP * ahead) / (BEAM_SPREAD * ahead + LENS_RADIUS);
  let beam = 1.0 / square(1.0 + dot(offAxis, offAxis));
  return beam * beam * saturate(local.x / LENS_DEPTH) * 2.0 / (1.0 + dot(local, local) / square(LAMP_RANGE));
}

/// The car's lamplight that a matt white surface gives back.
fn carLightOn(position: vec3f, normal: vec3f) -> vec3f {
  if !HAS_CAR {
    return vec3f();
  }
  let facing = saturate(dot(normal, normalize(car.lamps - position)) + LAMP_WRAP);
  let local = car.carFromWorld * (position - car.position);
  let fromTail = local - TAIL;
  let tail = saturate(-fromTail.x) / square(1.0 + dot(fromTail, fromTail) / square(TAIL_RANGE));
  // The bright snow ahead lights the car and all around it.
  let spill = SPILL / (1.0 + dot(local - POOL, local - POOL) / square(LAMP_RANGE));
  return car.lampColor * (lampShare(car, position) * facing + tail * TAIL_COLOR + spill);
}
