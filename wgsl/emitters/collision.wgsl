// Where and how a particle meets a surface.
import package::emitters::emitter::Emitter;
import package::emitters::pool::{AT_REST, Particle};
import package::emitters::surfaces::gapsAt;

const PASS = 0u;
const VANISH = 1u;
const BOUNCE = 2u;
/// In metres: how far apart the slope is measured, and how far off its surface a particle is put.
const SLOPE_RUN = 0.12;
const SKIN = 0.0005;
/// A steeper slope than this is a mesh's edge.
const STEEPEST_SURFACE = 4.0;
/// In m/s: a slower bounce comes to rest, and one that still slides hops by so much.
const LEAST_BOUNCE = 0.2;

/// The gap to a surface at a position, and then a short way off along each axis, as far as there are `looks`.
/// `which` is 1 for one of the four of `gapsAt`.
fn gapsAround(which: vec4f, position: vec3f, looks: i32) -> vec4f {
  var gaps: vec4f;
  for (var look = 0; look < looks; look++) {
    gaps[look] = dot(gapsAt(position + SLOPE_RUN * vec3f(vec3i(1, 2, 3) == vec3i(look))), which);
  }
  return gaps;
}

fn normalOf(gaps: vec4f) -> vec3f {
  let rise = (gaps.yzw - gaps.x) / SLOPE_RUN;
  return normalize(select(rise, vec3f(), abs(rise) > vec3f(STEEPEST_SURFACE)) + vec3f(0.0, 1e-3, 0.0));
}

/// A particle just after it has hit. `carried` is the wind's part of its velocity.
fn rebounded(emitter: Emitter, particle: Particle, carried: vec3f, which: vec4f) -> Particle {
  let gaps = gapsAround(which, particle.position, select(1, 4, emitter.collide == BOUNCE));
  let position = particle.position + vec3f(0.0, SKIN - min(gaps.x, 0.0), 0.0);
  let resting = Particle(position, particle.age, vec3f(), particle.key | AT_REST);
  if emitter.collide != BOUNCE {
    return resting;
  }
  let normal = normalOf(gaps);
  let into = dot(particle.velocity + carried, normal);
  let along = (particle.velocity - normal * dot(particle.velocity, normal)) * (1.0 - emitter.surfaceFriction);
  let back = -into * emitter.restitution;
  if max(back, length(along)) < LEAST_BOUNCE {
    return resting;
  }
  let velocity = along + normal * (max(back, LEAST_BOUNCE) - dot(carried, normal));
  return Particle(position, particle.age, velocity, particle.key);
}
