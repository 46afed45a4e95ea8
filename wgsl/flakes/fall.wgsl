// How a flake moves: drag pulls it toward the wind plus its own terminal velocity.
import package::flakes::state::{Motion, Traits};
import package::flakes::volume::{Shell, volume};
import package::lib::math::{arc, ARC_HEIGHT};
import package::world::bodies::{heatAt, UPDRAUGHT};
import package::world::floor::FloorWindow;
import package::world::lee::{HAS_LEE, windInLee};
import package::world::surface_wind::{thermalsAt, windOverGround};
import package::world::wind::{wavesAt, Wind};
import package::world::world::HAS_TERRAIN;

struct Fall {
  /// In seconds.
  dt: f32,
  gravity: f32,
  /// In 1/s.
  damping: f32,
  maxSpeed: f32,
  /// Drag in 1/s is 2 ^ (dragOffset + dragExponent · log2 of the diameter): 9.81 over the fall speed.
  dragOffset: f32,
  dragExponent: f32,
  /// The range of diameters, in metres, over which the fall speed was measured.
  measured: vec2f,
  /// Sideways speed of the spiral, in m/s.
  flutterSpeed: f32,
  /// A phase from 0 to 1, at the middle of the step. Flutter and spin make whole revolutions per cycle of it, so it
  /// wraps without a jump.
  clock: f32,
}

var<uniform> fall: Fall;

/// The fewest revolutions of a flake's spiral per cycle of the clock. Each flake adds up to 63 more.
const SLOWEST_FLUTTER = 20.0;

/// The drag, in 1/s, that gives the fall speed of Locatelli & Hobbs (1974).
fn dragOf(fall: Fall, diameter: f32) -> f32 {
  return exp2(fall.dragOffset + fall.dragExponent * log2(min(max(diameter, fall.measured.x), fall.measured.y)));
}

/// The horizontal velocity of a flake's spiral. Its random bits give the rate (26-31), the phase (16-25) and the
/// direction of rotation (0).
fn flutterOf(fall: Fall, traits: Traits) -> vec2f {
  let rate = SLOWEST_FLUTTER + f32(i32(traits.bits >> 26u));
  let turns = rate * fall.clock + f32(i32((traits.bits >> 16u) & 1023u)) * (1.0 / 1024.0);
  let handedness = f32(i32(traits.bits & 1u)) * 0.5 + 0.25;
  return (fall.flutterSpeed / ARC_HEIGHT) * vec2f(arc(turns), arc(turns + handedness));
}

/// What determines the wind at a flake.
struct WindField {
  wind: Wind,
  floorWindow: FloorWindow,
  shell: Shell,
}

fn windPastBuildings(wind: vec3f, position: vec3f) -> vec3f {
  if !HAS_LEE {
    return wind;
  }
  return windInLee(wind, position + volume.originFromEye);
}

fn windAt(field: WindField, position: vec3f) -> vec3f {
  let waves = wavesAt(field.wind, position, select(position, field.shell.center, field.shell.innermost));
  if !HAS_TERRAIN {
    return windPastBuildings(field.wind.mean, position) + waves;
  }
  let plume = vec3f(0.0, UPDRAUGHT * heatAt(position + volume.originFromEye), 0.0);
  let overGround = windPastBuildings(windOverGround(field.wind, field.floorWindow, position), position);
  return plume + overGround + thermalsAt(field.wind, position) + waves;
}

/// The velocity at which drag, gravity and damping balance. `lag` is the response time, 1 / (drag + damping).
fn steadyVelocity(fall: Fall, field: WindField, position: vec3f, traits: Traits, drag: f32, lag: f32) -> vec3f {
  let wind = windAt(field, position);
  let sideways = (wind.xz + flutterOf(fall, traits)) * (drag * lag);
  return vec3f(sideways.x, (wind.y * drag - fall.gravity) * lag, sideways.y);
}

/// The factor that scales a velocity to the speed limit: 1 or more if it is already within it.
fn speedLimitScale(fall: Fall, velocity: vec3f) -> f32 {
  return fall.maxSpeed * inverseSqrt(dot(velocity, velocity) + 1e-30);
}

/// One step in closed form, so it is stable at any length and the same at any frame rate. `coasted` is the seconds for
/// which the flake has moved in a straight line before this step. Drag is applied for that time too.
fn integrateFall(fall: Fall, field: WindField, motion: Motion, traits: Traits, coasted: f32) -> Motion {
  let drag = dragOf(fall, traits.diameter);
  let rate = drag + fall.damping;
  let lag = 1.0 / rate;
  // A flake with inertia would be flung out of eddies and gather between them (Maxey 1987), and so would one that kept
  // the wind of its starting point. Sampling the wind this many seconds ahead cancels both to first order.
  let lookAhead = length(vec2f(lag, 0.5 * coasted)) + 0.5 * fall.dt;
  let steady = steadyVelocity(fall, field, motion.position + motion.velocity * lookAhead, traits, drag, lag);
  // A step of zero seconds must not change a single bit, so that redrawing leaves the simulation alone.
  let span = select(0.0, coasted + fall.dt, fall.dt > 0.0);
  let lost = (motion.velocity - steady) * (1.0 - exp(-rate * span));
  let unlimited = motion.velocity - lost;

  let limiting = select(1.0, min(speedLimitScale(fall, unlimited), 1.0), fall.dt > 0.0);
  let velocity = unlimited * limiting;
  let meanVelocity = select(steady + lost * (lag / max(span, 1e-30)), velocity, limiting < 1.0);
  return Motion(motion.position + meanVelocity * fall.dt, velocity);
}
