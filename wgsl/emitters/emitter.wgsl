// An emitter, and how it launches a particle. See src/core/options/emitter.ts for the fields that are options.
import package::flakes::state::Motion;
import package::lib::hash::unitsAfter;
import package::lib::math::{heading, inSphere};

/// True if any emitter has a cone, a ring, a line, a tilt or an outward speed.
override AIMED: bool = false;

struct Emitter {
  /// Its centre at the end of the step, relative to the eye.
  position: vec3f,
  shape: u32,
  /// The emitter's own velocity, in m/s.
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
  /// Added to a particle's key to seed its random numbers.
  salt: u32,
  lifetime: vec2f,
  size: vec2f,
  /// In turns, and turns a second.
  angle: vec2f,
  spin: vec2f,
  /// The first of its `capacity` slots in the pool.
  first: u32,
  capacity: u32,
  /// The particles to launch in this step. In order, they come from `emit`, from timed bursts, and from the `rate`.
  due: u32,
  /// How many come from `emit`.
  fired: u32,
  /// How many come from `emit` and from timed bursts together.
  bursting: u32,
  burst: u32,
  burstEvery: f32,
  /// Seconds since the latest timed burst.
  burstAge: f32,
  /// Seconds since the `rate` last brought a particle, and between two of those.
  youngestAge: f32,
  interval: f32,
  /// The serial number of its latest particle.
  serial: u32,
  inheritVelocity: f32,
  /// The shape's axes: the second is its `direction`.
  axes: mat3x3f,
  speed: vec2f,
  coneCosine: f32,
  /// 1 to take the wind where each particle is.
  localWind: u32,
  turbulence: f32,
  /// In 1/m.
  inverseEddySize: f32,
  /// Its range in the list of forces, where its attractors come before its vortices.
  firstAttractor: u32,
  firstVortex: u32,
  forcesEnd: u32,
  collide: u32,
  restitution: f32,
  surfaceFriction: f32,
  deposit: f32,
  light: f32,
  /// Where its deaths and its hits start in the buffer of events. `NO_EVENTS` if nothing needs them.
  firstDeath: u32,
  firstHit: u32,
  /// The start and the end of the range of links through which other emitters' particles launch its own.
  links: vec2u,
  /// The start and the end of its range of shots, which are the calls of `emit`.
  shots: vec2u,
  /// Where its points start in the buffer of trails.
  firstPoint: u32,
  /// Seconds between two points of a trail, or 0 for no trail.
  trailInterval: f32,
}

/// The traits that a particle keeps all its life. They are not stored, but hashed from its serial number.
struct Fate {
  lifetime: f32,
  size: f32,
  angle: f32,
  spin: f32,
}

/// Values of `Emitter.shape`. 0 is a point.
const DISC = 1u;
const BOX = 2u;
const SPHERE = 3u;
const CONE = 4u;
const RING = 5u;
const LINE = 6u;
const NO_EVENTS = 0xffffffffu;
/// The largest exponent of a growing particle's size, which keeps that finite.
const MOST_GROWTH = 20.0;

/// A random point in a point, disc, box or sphere of size 1. `dice` are three uniform numbers from 0 to 1.
fn withinShape(shape: u32, dice: vec3f) -> vec3f {
  let onDisc = heading(dice.x) * sqrt(dice.y);
  let pointOrDisc = select(vec3f(), vec3f(onDisc.x, 0.0, onDisc.y), shape == DISC);
  let sphereOrBox = select(inSphere(dice), 2.0 * dice - 1.0, shape == BOX);
  return select(pointOrDisc, sphereOrBox, shape > DISC);
}

/// A random point of any shape, relative to its centre. The velocity is the unit vector that points outward there.
fn aimedFrom(emitter: Emitter, dice: vec3f) -> Motion {
  let around = vec3f(heading(dice.x), 0.0).xzy;
  // `slanted` is a uniform direction within the cone, or for any other shape over the whole sphere.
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
