// What bodies do to their surroundings: they occlude some of the sky, and a hot one sends up a plume.
import package::lib::math::square;
import package::world::world::{bodyAt, HAS_HEAT, world};

/// Metres that a plume's radius grows for each metre up.
const PLUME_WIDENING = 0.16;
/// The height at which a plume has half its heat, in radii of its body.
const PLUME_HEIGHT = 5.0;
/// The plume's upward speed in m/s, at a heat of 1.
const UPDRAUGHT = 7.0;
/// The heat at which a flake has melted away.
const MELTING_HEAT = 0.55;

/// The heat of the hottest plume at a position, from 0 to 1.
fn heatAt(position: vec3f) -> f32 {
  if !HAS_HEAT {
    return 0.0;
  }
  var heat = 0.0;
  for (var i = 0u; i < world.hotBodyCount; i++) {
    let body = bodyAt(i);
    let offset = position - body.start;
    let height = max(offset.y, 0.0);
    let across = (offset.xz - world.plumeLean * height) / (body.radius + PLUME_WIDENING * height);
    heat = max(heat, body.heat * exp(-dot(across, across)) / (1.0 + height / (PLUME_HEIGHT * body.radius)));
  }
  return heat;
}

/// Ambient occlusion: the fraction of the sky that bodies leave open to a point on the ground.
fn skyPastBodies(position: vec3f) -> f32 {
  var open = 1.0;
  for (var i = 0u; i < world.bodyCount; i++) {
    let body = bodyAt(i);
    let span = body.end - body.start;
    let along = saturate(dot(position - body.start, span) / (dot(span, span) + 1e-9));
    let offset = position - body.start - span * along;
    open *= 1.0 - body.opacity * square(saturate(square(body.radius) / (dot(offset, offset) + 1e-9)));
  }
  return open;
}
