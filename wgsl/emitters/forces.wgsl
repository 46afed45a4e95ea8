// What pushes particles besides their steady acceleration. Positions are relative to their emitter.
import package::emitters::emitter::Emitter;
import package::lib::math::{square, TAU};

/// An attractor or a vortex.
struct Force {
  position: vec3f,
  /// For an attractor, its acceleration at a distance of 1 m. For a vortex, its speed at `radius`.
  strength: f32,
  axis: vec3f,
  radius: f32,
}

var<storage> forces: array<Force>;

/// The second octave of the turbulence, relative to the first.
const FINER_FREQUENCY = 2.3;
const FINER_STRENGTH = 0.5;

/// The Arnold–Beltrami–Childress flow. It has no divergence, so it gathers no particles. Its RMS magnitude is 1.
fn eddiesAt(point: vec3f, phase: f32) -> vec3f {
  let angles = TAU * (fract(point + phase / TAU) - 0.5);
  return (sin(angles.zxy) + cos(angles.yzx)) * inverseSqrt(3.0);
}

/// The acceleration from turbulence and attractors. An attractor's inverse square is softened within its radius.
fn pullAt(emitter: Emitter, position: vec3f, phase: f32) -> vec3f {
  let point = 0.5 * position * emitter.inverseEddySize;
  let finer = eddiesAt(point.yzx * FINER_FREQUENCY, -phase).zxy;
  var pull = emitter.turbulence * (eddiesAt(point, phase) + FINER_STRENGTH * finer);
  for (var i = emitter.firstAttractor; i < emitter.firstVortex; i++) {
    let offset = forces[i].position - position;
    let inverse = inverseSqrt(dot(offset, offset) + square(forces[i].radius));
    pull += offset * (forces[i].strength * inverse * inverse * inverse);
  }
  return pull;
}

/// How far the vortices carry a particle in some seconds. Each turns it about its axis, so none drifts outward.
fn whirlOf(emitter: Emitter, position: vec3f, time: f32) -> vec3f {
  var moved = vec3f();
  for (var i = emitter.firstVortex; i < emitter.forcesEnd; i++) {
    let vortex = forces[i];
    let offset = position - vortex.position;
    let radial = offset - vortex.axis * dot(offset, vortex.axis);
    let half = vortex.strength * vortex.radius * time / (dot(radial, radial) + square(vortex.radius));
    // `half` is half the angle, used as its own tangent in the half-angle formulas: a GPU's sine is coarse near 0.
    moved += 2.0 * half * (cross(vortex.axis, radial) - half * radial) / (1.0 + half * half);
  }
  return moved;
}
