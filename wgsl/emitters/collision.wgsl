// Where and how a particle meets a surface.
import package::emitters::emitter::Emitter;
import package::emitters::pool::{AT_REST, Particle};
import package::emitters::surfaces::gapsAt;

/// Values of `Emitter.collide`.
const PASS = 0u;
const VANISH = 1u;
const BOUNCE = 2u;
/// In metres: the step of the finite differences that give a surface's normal.
const SLOPE_RUN = 0.12;
/// In metres: how far above the surface a particle is put after a hit.
const SKIN = 0.0005;
/// A steeper slope than this is a mesh's edge.
const STEEPEST_SURFACE = 4.0;
/// In m/s. A particle that would leave more slowly than this comes to rest. One that still slides hops at this speed.
const LEAST_BOUNCE = 0.2;

/// The height above one surface: at a position in x, and `SLOPE_RUN` further along each axis in y, z and w. Only the
/// first `samples` are filled in. `surface` is a one-hot mask over the four surfaces of `gapsAt`.
fn gapsAround(surface: vec4f, position: vec3f, samples: i32) -> vec4f {
  var gaps: vec4f;
  for (var i = 0; i < samples; i++) {
    let axis = vec3f(vec3i(1, 2, 3) == vec3i(i));
    gaps[i] = dot(gapsAt(position + SLOPE_RUN * axis), surface);
  }
  return gaps;
}

/// From the result of `gapsAround`. It points up where no slope is usable.
fn normalOf(gaps: vec4f) -> vec3f {
  let rise = (gaps.yzw - gaps.x) / SLOPE_RUN;
  return normalize(select(rise, vec3f(), abs(rise) > vec3f(STEEPEST_SURFACE)) + vec3f(0.0, 1e-3, 0.0));
}

/// A particle just after a hit: bouncing, or at rest. `carried` is the wind's part of its velocity.
fn rebounded(emitter: Emitter, particle: Particle, carried: vec3f, surface: vec4f) -> Particle {
  // Only a bounce needs the normal.
  let gaps = gapsAround(surface, particle.position, select(1, 4, emitter.collide == BOUNCE));
  let position = particle.position + vec3f(0.0, SKIN - min(gaps.x, 0.0), 0.0);
  let resting = Particle(position, particle.age, vec3f(), particle.key | AT_REST);
  if emitter.collide != BOUNCE {
    return resting;
  }
  let normal = normalOf(gaps);
  let normalSpeed = dot(particle.velocity + carried, normal);
  let sliding = (particle.velocity - normal * dot(particle.velocity, normal)) * (1.0 - emitter.surfaceFriction);
  let reboundSpeed = -normalSpeed * emitter.restitution;
  if max(reboundSpeed, length(sliding)) < LEAST_BOUNCE {
    return resting;
  }
  let velocity = sliding + normal * (max(reboundSpeed, LEAST_BOUNCE) - dot(carried, normal));
  return Particle(position, particle.age, velocity, particle.key);
}
