// Moves particles, frees the spent ones, and gives free slots to those that are due.
// A row of workgroups does one emitter.
import package::emitters::emitter::{Emitter, fateOf, launched, sizeAt};
import package::emitters::pool::{bitsOf, emitters, keyOf, Particle};
import package::flakes::runs::{slotsOf, WORKGROUP_SIZE};
import package::flakes::volume::volume;
import package::wind::field::{wavesAt, Wind, wind};

struct Step {
  /// How far the eye has moved since the last step.
  shift: vec3f,
  dt: f32,
}

var<uniform> step: Step;
var<storage, read_write> particles: array<Particle>;
/// For each emitter, how many free slots have asked for a new particle in this step.
var<storage, read_write> claims: array<atomic<u32>>;

/// Below this product of friction and time, the series is the more exact.
const SERIES_BELOW = 0.05;

/// The integrals of e^(−friction·t) over a time, once and twice. A series stands in where they would cancel.
fn decayIntegrals(friction: f32, time: f32) -> vec2f {
  let x = friction * time;
  let once = (1.0 - exp(-x)) / max(x, 1e-3);
  let series = vec2f(1.0, 0.5) - x * (vec2f(1.0 / 2.0, 1.0 / 6.0) - x * vec2f(1.0 / 6.0, 1.0 / 24.0));
  return select(vec2f(once, (1.0 - once) / max(x, 1e-3)), series, x < SERIES_BELOW) * vec2f(time, time * time);
}

/// In closed form, so it is the same at any frame rate.
fn flown(emitter: Emitter, air: Wind, particle: Particle, time: f32) -> Particle {
  let integrals = decayIntegrals(emitter.friction, time);
  let inVolume = particle.position - volume.originFromEye;
  let carried = emitter.wind * (air.mean + wavesAt(air, inVolume, inVolume)) * time;
  let position = particle.position + particle.velocity * integrals.x + emitter.acceleration * integrals.y + carried;
  let velocity = particle.velocity * exp(-emitter.friction * time) + emitter.acceleration * integrals.x;
  return Particle(position, particle.age + time, velocity, particle.key);
}

fn isAlive(emitter: Emitter, particle: Particle) -> bool {
  let fate = fateOf(emitter, bitsOf(emitter, particle.key));
  let inBounds = all(abs(particle.position - emitter.position) <= emitter.bounds);
  let visible = sizeAt(emitter, fate, particle.age) > emitter.minSize;
  return (particle.key != 0u) & (particle.age < fate.lifetime) & visible & inBounds;
}

/// The youngest go first, so that a step too long for the capacity keeps those that would still be alive.
fn born(emitter: Emitter, air: Wind, emitterIndex: u32, claim: u32) -> Particle {
  let key = keyOf(emitterIndex, emitter.serial - claim);
  let streamingAge = emitter.youngestAge + f32(claim - emitter.bursting) * emitter.interval;
  let age = select(streamingAge, emitter.burstAge, claim < emitter.bursting);
  let motion = launched(emitter, bitsOf(emitter, key));
  return flown(emitter, air, Particle(motion.position - emitter.travel * age, 0.0, motion.velocity, key), age);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn advance(
  @builtin(workgroup_id) workgroup: vec3u,
  @builtin(num_workgroups) workgroups: vec3u,
  @builtin(local_invocation_index) invocation: u32,
) {
  let emitter = emitters[workgroup.y];
  let air = wind;
  let slots = emitter.first + slotsOf(emitter.capacity, workgroup.x, workgroups.x, invocation);
  for (var slot = slots.x; slot < slots.y; slot += WORKGROUP_SIZE) {
    var particle = particles[slot];
    particle.position -= step.shift;
    particle = flown(emitter, air, particle, step.dt);
    if !isAlive(emitter, particle) {
      particle = Particle();
      if atomicLoad(&claims[workgroup.y]) < emitter.due {
        let claim = atomicAdd(&claims[workgroup.y], 1u);
        particle = born(emitter, air, workgroup.y, claim);
        particle.key *= u32(claim < emitter.due && isAlive(emitter, particle));
      }
    }
    particles[slot] = particle;
  }
}
