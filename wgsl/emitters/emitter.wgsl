// An emitter, and how it launches a particle. See src/core/options/emitter.ts for the fields that are options.
import package::flakes::state::Motion;
import package::lib::hash::unitsAfter;
import package::lib::math::{heading, inSphere};

/// True if any emitter has a cone, a ring, a line, a tilt or an outward speed.
override AIMED: bool = false;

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
  /// Particles due in this step. The first `fired` are its shots'. Those up to `bursting` came in bursts, of which the
  /// last is `burstAge` old. The rest were born `interval` apart.
  due: u32,
  fired: u32,
  bursting: u32,
  burst: u32,
  burstEvery: f32,
  burstAge: f32,
  youngestAge: f32,
  interval: f32,
  /// The serial number of the latest.
  serial: u32,
  inheritVelocity: f32,
  /// The shape's axes: the second is its `direction`.
  axes: mat3x3f,
  speed: vec2f,
  coneCosine: f32,
  /// 1 to take the wind where each particle is.
  localWind: u32,
  /// Its turbulence, and one over the size of the eddies.
  eddies: vec2f,
  /// Its attractors and then its vortices, in the list of forces: the first, and where each kind ends.
  forces: vec3u,
  collide: u32,
  restitution: f32,
  surfaceFriction: f32,
  deposit: f32,
  light: f32,
  /// Its first places among the events, for deaths and for hits; or `NO_EVENTS`.
  events: vec2u,
  /// The first of the links that lead to it, and where they end.
  links: vec2u,
  /// The first of its shots, and where they end.
  shots: vec2u,
  /// Its first point among the trails, and the seconds between two.
  firstPoint: u32,
  trailInterval: f32,
}

/// What a particle's serial number settles for all its life.
struct Fate {
  lifetime: f32,
  size: f32,
  angle: f32,
  spin: f32,
}

/// The first shape is a point.
const DISC = 1u;
const BOX = 2u;
const SPHERE = 3u;
const CONE = 4u;
const RING = 5u;
const LINE = 6u;
const NO_EVENTS = 0xffffffffu;
/// As a power of e: keeps a growing size finite.
const MOST_GROWTH = 20.0;

/// A point of a plain shape of size 1.
fn withinShape(shape: u32, dice: vec3f) -> vec3f {
  let onDisc = heading(dice.x) * sqrt(dice.y);
  let flat = select(vec3f(), vec3f(onDisc.x, 0.0, onDisc.y), shape == DISC);
  return select(flat, select(inSphere(dice), 2.0 * dice - 1.0, shape == BOX), shape > DISC);
}

/// A point of any shape, from its middle, and the way outward from there.
fn aimedFrom(emitter: Emitter, dice: vec3f) -> Motion {
  let around = vec3f(heading(dice.x), 0.0).xzy;
  let rise = mix(1.0, select(-1.0, emitter.coneCosine, emitter.shape == CONE), dice.y);
  let slanted = around * sqrt(max(1.0 - rise * rise, 0.0)) + vec3f(0.0, rise, 0.0);
  let onDisc = around * emitter.extent * select(sqrt(dice.y), 1.0, emitter.shape == RING);
  let solid = withinShape(emitter.shape, dice) * emitter.extent;
  if emitter.shape == DISC || emitter.shape == RING {
    return Motion(emitter.axes * onDisc, emitter.axes * around);
  }
  if emitter.shape == CONE {
    return Motion(emitter.axes * onDisc, emitter.axes * slanted);
  }
  if emitter.shape == LINE {
    let along = vec3f(0.0, emitter.extent.x * (2.0 * dice.y - 1.0), 0.0);
    return Motion(emitter.axes * along, emitter.axes * around);
  }
  if emitter.shape == BOX || emitter.shape == SPHERE {
    return Motion(solid, normalize(solid + 1e-9 * slanted));
  }
  return Motion(vec3f(), slanted);
}

/// `bits` are a particle's own random ones.
fn launched(emitter: Emitter, bits: u32) -> Motion {
  let dice = unitsAfter(bits + 1u);
  let stray = inSphere(unitsAfter(bits + 3u)) * emitter.spread;
  let velocity = mix(emitter.velocityMin, emitter.velocityMax, unitsAfter(bits + 2u)) + stray;
  if AIMED {
    let aimed = aimedFrom(emitter, dice);
    let speed = mix(emitter.speed.x, emitter.speed.y, unitsAfter(bits + 4u).x);
    return Motion(emitter.position + aimed.position, velocity + aimed.velocity * speed);
  }
  return Motion(emitter.position + withinShape(emitter.shape, dice) * emitter.extent, velocity);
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
