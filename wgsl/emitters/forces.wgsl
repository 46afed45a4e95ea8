// What pushes particles besides their steady acceleration. Positions are from their emitter.
import package::emitters::emitter::Emitter;
import package::lib::math::{square, TAU};

/// An attractor or a vortex.
struct Force {
  position: vec3f,
  /// The pull from 1 m, or the speed at the radius.
  strength: f32,
  axis: vec3f,
  radius: f32,
}

var<storage> forces: array<Force>;

/// The finer eddies are this many times as small, and this share as strong.
const FINER_EDDIES = vec2f(2.3, 0.5);

/// The flow of Arnold, Beltrami and Childress, which gathers no particles. Its mean size is 1.
fn eddiesAt(point: vec3f, phase: f32) -> vec3f {
  let angles = TAU * (fract(point + phase / TAU) - 0.5);
  return (sin(angles.zxy) + cos(angles.yzx)) * inverseSqrt(3.0);
}

fn pullAt(emitter: Emitter, position: vec3f, phase: f32) -> vec3f {
  let point = 0.5 * position * emitter.eddies.y;
  let finer = eddiesAt(point.yzx * FINER_EDDIES.x, -phase).zxy;
  var pull = emitter.eddies.x * (eddiesAt(point, phase) + FINER_EDDIES.y * finer);
  for (var i = emitter.forces.x; i < emitter.forces.y; i++) {
    let offset = forces[i].position - position;
    let inverse = inverseSqrt(dot(offset, offset) + square(forces[i].radius));
    pull += offset * (forces[i].strength * inverse * inverse * inverse);
  }
  return pull;
}

/// How far the vortices carry a particle in some seconds. Each turns it about its axis, so none drifts outward.
fn whirlOf(emitter: Emitter, position: vec3f, time: f32) -> vec3f {
  var moved = vec3f();
  for (var i = emitter.forces.y; i < emitter.forces.z; i++) {
    let vortex = forces[i];
    let offset = position - vortex.position;
    let radial = offset - vortex.axis * dot(offset, vortex.axis);
    let half = vortex.strength * vortex.radius * time / (dot(radial, radial) + square(vortex.radius));
    // The tangent of half the angle stands in for that half: a GPU's sine is coarse for small angles.
    moved += 2.0 * half * (cross(vortex.axis, radial) - half * radial) / (1.0 + half * half);
  }
  return moved;
}
