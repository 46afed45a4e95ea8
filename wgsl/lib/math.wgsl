// Small functions with no subject of their own.

const PI = 3.14159265;
const TAU = 6.28318531;
/// Nearly the most that a half float holds.
const LARGEST_HALF = 60000.0;
/// Subtracted from a grid's number of samples, it gives a coordinate just inside the last cell.
const LAST_CELL = 1.001;

/// The peak of `arc`.
const ARC_HEIGHT = 0.0625;

/// A cheap periodic wave of parabolic arcs, in place of -sin(2π·turns). Its shape is within 6% of that, and it is
/// equally accurate at any phase.
fn arc(turns: f32) -> f32 {
  let phase = turns - floor(turns) - 0.5;
  return phase * (0.5 - abs(phase));
}

fn arcs(turns: vec4f) -> vec4f {
  let phase = turns - floor(turns) - 0.5;
  return phase * (0.5 - abs(phase));
}

/// The unit vector at an angle given in turns, kept to the range in which sin and cos are accurate.
fn heading(turns: f32) -> vec2f {
  let angle = TAU * (turns - round(turns));
  return vec2f(cos(angle), sin(angle));
}

/// Maps three uniform random numbers from 0 to 1 to a uniformly distributed point in the unit ball.
fn inSphere(dice: vec3f) -> vec3f {
  let height = 2.0 * dice.y - 1.0;
  let around = heading(dice.x) * sqrt(1.0 - height * height);
  return vec3f(around.x, height, around.y) * pow(dice.z + 1e-9, 1.0 / 3.0);
}

/// Rotates a vector by the angle of the unit vector `by`: a complex product.
fn rotate(vector: vec2f, by: vec2f) -> vec2f {
  return vec2f(vector.x * by.x - vector.y * by.y, vector.x * by.y + vector.y * by.x);
}

fn square(x: f32) -> f32 {
  return x * x;
}

/// A smoothstep from 0 at `limits.x` to 1 at `limits.y`. The limits may be in either order.
fn ramp(limits: vec2f, x: f32) -> f32 {
  let share = saturate((x - limits.x) / (limits.y - limits.x));
  return share * share * (3.0 - 2.0 * share);
}

/// Interpolates between values at (0, 0), (1, 0), (0, 1) and (1, 1).
fn bilinear(corners: vec4f, at: vec2f) -> f32 {
  let rows = mix(corners.xz, corners.yw, at.x);
  return mix(rows.x, rows.y, at.y);
}

/// The gradient of `bilinear`.
fn bilinearSlope(corners: vec4f, at: vec2f) -> vec2f {
  return mix(corners.yz - corners.xx, corners.ww - corners.zy, at.yx);
}

fn distanceToSegment(point: vec2f, start: vec2f, end: vec2f) -> f32 {
  let span = end - start;
  let along = saturate(dot(point - start, span) / max(dot(span, span), 1e-12));
  return distance(point, start + span * along);
}
