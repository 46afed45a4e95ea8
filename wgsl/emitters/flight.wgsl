// How a particle moves in closed form, and when it dies.
import package::emitters::emitter::{Emitter, fateOf, sizeAt};
import package::emitters::pool::{bitsOf, Particle, UNBOUNDED};
import package::flakes::volume::volume;
import package::world::wind::{wavesAt, Wind};

/// Below this product of friction and time, a Taylor series is more precise than the formula.
const SERIES_BELOW = 0.05;

/// The integrals of e^(−friction·t) over a time, once and twice. A series stands in where they would cancel.
fn decayIntegrals(friction: f32, time: f32) -> vec2f {
  let x = friction * time;
  let safe = select(x, 1.0, abs(x) < SERIES_BELOW);
  let once = (1.0 - exp(-x)) / safe;
  let series = vec2f(1.0, 0.5) - x * (vec2f(1.0 / 2.0, 1.0 / 6.0) - x * vec2f(1.0 / 6.0, 1.0 / 24.0));
  return select(vec2f(once, (1.0 - once) / safe), series, abs(x) < SERIES_BELOW) * vec2f(time, time * time);
}

/// The velocity at which the wind carries a particle. `mean` is the wind there without its gusts.
fn carriedBy(emitter: Emitter, air: Wind, mean: vec3f, position: vec3f) -> vec3f {
  let inVolume = position - volume.originFromEye;
  return emitter.wind * (mean + wavesAt(air, inVolume, inVolume));
}

/// Integrates linear drag, a steady acceleration and a steady wind. The closed form is the same at any frame rate.
fn pushed(particle: Particle, friction: f32, acceleration: vec3f, carried: vec3f, time: f32) -> Particle {
  let integrals = decayIntegrals(friction, time);
  let position = particle.position + particle.velocity * integrals.x + acceleration * integrals.y + carried * time;
  let velocity = particle.velocity * exp(-friction * time) + acceleration * integrals.x;
  return Particle(position, particle.age + time, velocity, particle.key);
}

/// A particle after `time` seconds, if it meets no forces or surfaces. For those, see journey.wgsl.
fn flown(emitter: Emitter, air: Wind, particle: Particle, time: f32) -> Particle {
  let carried = carriedBy(emitter, air, air.mean, particle.position);
  return pushed(particle, emitter.friction, emitter.acceleration, carried, time);
}

fn isAlive(emitter: Emitter, particle: Particle) -> bool {
  let fate = fateOf(emitter, bitsOf(emitter, particle.key));
  let inBounds = all(abs(particle.position - emitter.position) <= emitter.bounds) || (particle.key & UNBOUNDED) != 0u;
  let visible = sizeAt(emitter, fate, particle.age) > emitter.minSize;
  return particle.key != 0u && particle.age < fate.lifetime && visible && inBounds;
}
