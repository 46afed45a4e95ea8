// Snow thrown up by wheels. Its grains are flakes like any other, in a ring: each step relaunches the oldest.
import package::flakes::fall::{Air, fall, fallen};
import package::flakes::grain::{Grain, traitsOfGrain};
import package::flakes::state::{Motion, packFlake, unpackFlake};
import package::flakes::volume::{Shell, volume};
import package::ground::floor::floorWindow;
import package::lib::hash::{hash, unitsFrom};
import package::wind::field::wind;

/// Where a wheel was at the start of the step and is at its end, from the flake volume's origin.
struct Nozzle {
  start: vec3f,
  end: vec3f,
  velocity: vec3f,
}

struct Launch {
  /// Grains launched so far, and in this step.
  launched: u32,
  count: u32,
  /// How far the origin has moved since the last step.
  shift: vec3f,
}

var<uniform> launch: Launch;
var<storage> nozzles: array<Nozzle>;
var<storage, read_write> grains: array<Grain>;

/// Grains scatter by this share of their speed, and start within this many metres.
const SPREAD = 0.9;
const MOUTH = 0.3;

@compute @workgroup_size(64)
fn spray(@builtin(global_invocation_id) id: vec3u) {
  let grain = grains[id.x];
  var motion = unpackFlake(grain.flake);
  motion.position -= launch.shift;
  var age = grain.age + fall.dt;
  var step = fall;

  let place = (id.x - launch.launched) % arrayLength(&grains);
  if place < launch.count {
    let nozzle = nozzles[id.x % arrayLength(&nozzles)];
    let bits = hash(launch.launched + place);
    let dice = unitsFrom(bits);
    let moment = (f32(place) + 0.5) / f32(launch.count);
    let position = mix(nozzle.start, nozzle.end, moment) + (unitsFrom(hash(bits)).xyz - 0.5) * MOUTH;
    motion = Motion(position, nozzle.velocity * (0.35 + dice.w) + (dice.xyz - 0.5) * SPREAD * length(nozzle.velocity));
    age = (1.0 - moment) * fall.dt;
    step.dt = age;
  }
  motion = fallen(step, Air(wind, floorWindow, Shell(vec3f(), volume.size, 1.0, false)), motion, traitsOfGrain(id.x));
  grains[id.x] = Grain(packFlake(motion.position, motion.velocity), age, grain.alive | u32(place < launch.count));
}
