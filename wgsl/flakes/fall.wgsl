// How a flake moves: drag pulls it toward the wind plus its own terminal velocity.
import package::flakes::state::{Motion, Traits};
import package::flakes::volume::Shell;
import package::lib::math::wave;
import package::wind::field::{Wind, windAt};

struct Fall {
  /// In seconds.
  dt: f32,
  gravity: f32,
  /// In 1/s.
  damping: f32,
  maxSpeed: f32,
  /// Seconds in which drag takes up a change of wind, for a flake of 1 mm: its fall speed over 9.81.
  lagFactor: f32,
  lagExponent: f32,
  /// The range in mm over which the fall speed was measured.
  measured: vec2f,
  /// Sideways speed of the spiral, in m/s.
  flutterSpeed: f32,
  /// From 0 to 1, at the middle of the step. Rates are whole turns of it, so it wraps without a jump.
  clock: f32,
}

var<uniform> fall: Fall;

/// The spiral takes this many turns of the clock at least, and up to 63 more.
const SLOWEST_FLUTTER = 20.0;

/// The response time that gives the fall speed of Locatelli & Hobbs (1974).
fn lagOf(fall: Fall, diameter: f32) -> f32 {
  let millimetres = clamp(diameter * 1000.0, fall.measured.x, fall.measured.y);
  return fall.lagFactor * pow(millimetres, fall.lagExponent);
}

fn flutterOf(fall: Fall, traits: Traits) -> vec2f {
  let rate = SLOWEST_FLUTTER + f32(i32(traits.bits >> 26u));
  let turns = rate * fall.clock + f32(i32((traits.bits >> 16u) & 1023u)) * (1.0 / 1024.0);
  let handedness = select(0.25, -0.25, (traits.bits & 1u) == 0u);
  return fall.flutterSpeed * vec2f(wave(turns), wave(turns + handedness));
}

/// The velocity at which drag, gravity and damping balance.
fn steadyVelocity(fall: Fall, wind: Wind, shell: Shell, position: vec3f, traits: Traits, lag: f32) -> vec3f {
  let flutter = flutterOf(fall, traits);
  let throughAir = vec3f(flutter.x, -fall.gravity * lag, flutter.y);
  let air = windAt(wind, position, select(position, shell.center, shell.innermost));
  return (air + throughAir) * (1.0 / (1.0 + fall.damping * lag));
}

fn capped(vector: vec3f, limit: f32) -> vec3f {
  return vector * min(1.0, limit * inverseSqrt(max(dot(vector, vector), 1e-30)));
}

/// One step in closed form, so it is stable at any length and the same at any frame rate.
fn fallen(fall: Fall, wind: Wind, shell: Shell, motion: Motion, traits: Traits) -> Motion {
  let lag = lagOf(fall, traits.diameter);
  // A lagging flake would be flung out of eddies and gather between them (Maxey 1987), and so would one
  // stepped from where it starts. Taking the wind from that far ahead cancels both to first order.
  let ahead = motion.position + motion.velocity * (lag + 0.5 * fall.dt);
  let steady = steadyVelocity(fall, wind, shell, ahead, traits, lag);
  let rate = 1.0 / lag + fall.damping;
  let lost = (motion.velocity - steady) * (1.0 - exp(-rate * fall.dt));
  var travel = steady * fall.dt + lost * (1.0 / rate);
  var velocity = motion.velocity - lost;
  if dot(velocity, velocity) > fall.maxSpeed * fall.maxSpeed {
    velocity = capped(velocity, fall.maxSpeed);
    travel = capped(travel, fall.maxSpeed * fall.dt);
  }
  return Motion(motion.position + travel, velocity);
}
