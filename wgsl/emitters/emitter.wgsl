// An emitter, and how it launches a particle. See src/core/options/emitter.ts for the fields that are options.
import package::flakes::state::Motion;
import package::lib::hash::unitsAfter;
import package::lib::math::{heading, inSphere};

struct Emitter {
  /// Its middle at the end of the step, from the eye.
  position: vec3f,
  shape: u32,
  /// How fast it is moving.
  travel: vec3f,
  spread: f32,
  extent: vec3f,
  friction: f32,
  velocityMin: vec3f,
  shrink: f32,
  velocityMax: vec3f,
  wind: f32,
  acceleration: vec3f,
  minSize: f32,
  bounds: vec3f,
  salt: u32,
  lifetime: vec2f,
  size: vec2f,
  /// In turns, and turns a second.
  angle: vec2f,
  spin: vec2f,
  /// Its slots in the pool.
  first: u32,
  capacity: u32,
  /// Particles due in this step. The first `fired` are its shots', those up to `bursting` are `burstAge` old, and the
  /// rest were born `interval` apart.
  due: u32,
  fired: u32,
  firstShot: u32,
  bursting: u32,
  burstAge: f32,
  youngestAge: f32,
  interval: f32,
  /// The serial number of the latest.
  serial: u32,
}

/// What a particle's serial number settles for all its life.
struct Fate {
  lifetime: f32,
  size: f32,
  angle: f32,
  spin: f32,
}

/// The other shapes are a point, 0, and a sphere, 3.
const DISC = 1u;
const BOX = 2u;
/// As a power of e: keeps a growing size finite.
const MOST_GROWTH = 20.0;

/// `bits` are a particle's own random ones.
fn launched(emitter: Emitter, bits: u32) -> Motion {
  let dice = unitsAfter(bits + 1u);
  let onDisc = heading(dice.x) * sqrt(dice.y);
  let flat = select(vec3f(), vec3f(onDisc.x, 0.0, onDisc.y), emitter.shape == DISC);
  let within = select(flat, select(inSphere(dice), 2.0 * dice - 1.0, emitter.shape == BOX), emitter.shape > DISC);
  let velocity = mix(emitter.velocityMin, emitter.velocityMax, unitsAfter(bits + 2u));
  let stray = inSphere(unitsAfter(bits + 3u)) * emitter.spread;
  return Motion(emitter.position + within * emitter.extent, velocity + stray);
}

fn fateOf(emitter: Emitter, bits: u32) -> Fate {
  let dice = unitsAfter(bits);
  return Fate(
    mix(emitter.lifetime.x, emitter.lifetime.y, dice.x),
    mix(emitter.size.x, emitter.size.y, dice.y),
    mix(emitter.angle.x, emitter.angle.y, dice.z),
    mix(emitter.spin.x, emitter.spin.y, f32(bits >> 16u) / 65535.0),
  );
}

fn sizeAt(emitter: Emitter, fate: Fate, age: f32) -> f32 {
  return fate.size * exp(min(-emitter.shrink * age, MOST_GROWTH));
}
