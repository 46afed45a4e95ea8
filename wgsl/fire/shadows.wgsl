// The shadows that the camp throws on the snow.
import package::fire::fire::{fire, HAS_FIRE};
import package::lib::math::ramp;

/// In metres.
const SEAT_RADIUS = 0.22;
const SEAT_HALF_LENGTH = 0.82;
/// The penumbra at a seat in metres, and as it would be at the flames.
const PENUMBRAS = vec2f(0.03, 0.4);
/// Metres from a seat's axis over which it stops hiding the sky, and from the hearth over which the stones do.
const UNDER_SEAT = vec2f(0.1, 0.55);
const AMONG_STONES = vec2f(0.7, 1.05);
/// The shares of the fire and of the sky that are left in the deepest shade.
const LEFT_IN_SHADE = vec2f(0.12, 0.3);

/// `outward` is the unit vector from the fire toward the seat.
fn fromSeatAxis(offset: vec3f, outward: vec2f) -> f32 {
  let along = abs(dot(offset.xz, vec2f(outward.y, -outward.x)));
  return length(vec3f(dot(offset.xz, outward), offset.y, max(along - SEAT_HALF_LENGTH, 0.0)));
}

fn openPastSeat(position: vec3f, seat: vec3f) -> vec2f {
  let outward = normalize(seat.xz - fire.hearth.xz);
  let offset = position - seat;
  let toFlames = fire.flames - position;
  let share = saturate(dot(offset.xz, outward) / max(-dot(toFlames.xz, outward), 1e-3));
  let miss = fromSeatAxis(offset + share * toFlames, outward) - SEAT_RADIUS;
  let penumbra = mix(PENUMBRAS.x, PENUMBRAS.y, share);
  return vec2f(smoothstep(-penumbra, penumbra, miss), ramp(UNDER_SEAT, fromSeatAxis(offset, outward)));
}

/// The shares of the fire and of the sky that the camp leaves open to a point on the snow.
fn openAroundFire(position: vec3f) -> vec2f {
  if !HAS_FIRE {
    return vec2f(1.0);
  }
  let pastSeats = openPastSeat(position, fire.seats[0].xyz) * openPastSeat(position, fire.seats[1].xyz);
  return mix(LEFT_IN_SHADE, vec2f(1.0), pastSeats * ramp(AMONG_STONES, distance(position.xz, fire.hearth.xz)));
}
