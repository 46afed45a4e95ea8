// Where a thing inside a ball of water appears to be. Meshes and flakes are drawn there, so they are refracted
// with no second picture, and the usual depth test orders them.
import package::glass::optics::Ball;
import package::lib::math::{rotate, square};

struct RefractedImage {
  /// Relative to the eye, and still within the ball.
  position: vec3f,
  /// The factor on the size of what is drawn at that position.
  magnification: f32,
  /// 0 where no ray from the eye gets to it. It is then placed on the ball's outline.
  visibility: f32,
}

/// A ray from the eye that enters a ball of radius 1. Each `vec2f` is the sine and the cosine of an angle.
struct Refracted {
  incidence: vec2f,
  /// Its angle to the axis, which is the line from the eye to the centre: before it enters, and inside.
  outside: vec2f,
  inside: vec2f,
  cosRefraction: f32,
}

const NEWTON_STEPS = 4;
/// The farthest first guess and the least slope, which keep the steps from overshooting at the outline.
const FARTHEST_GUESS = 0.6;
const LEAST_SLOPE = 0.2;
/// The bent path is longer than the straight chord, so it is scaled to fit in this share of it.
const CHORD_FILLED = 0.97;
/// In radii: a point that the best ray misses by this much starts to fade, and by twice that is gone.
const GREATEST_MISS = 0.01;

/// `tanHalf` is the tangent of half the angle of incidence: 0 through the centre and 1 at the outline.
/// `range` is the eye's distance from the centre, in radii.
fn refractedAt(tanHalf: f32, range: f32, index: f32) -> Refracted {
  let incidence = vec2f(2.0 * tanHalf, 1.0 - tanHalf * tanHalf) / (1.0 + tanHalf * tanHalf);
  let sines = incidence.x / vec2f(range, index);
  let cosines = sqrt(max(1.0 - sines * sines, vec2f(1e-6)));
  // On a pair with the sine first, `rotate` subtracts the angle. So the bend is incidence minus refraction.
  let bend = rotate(incidence, vec2f(cosines.y, sines.y));
  let inside = rotate(vec2f(sines.x, cosines.x), bend.yx);
  return Refracted(incidence, vec2f(sines.x, cosines.x), inside, cosines.y);
}

/// How far outside a ray a point lies, times the index. `point` is across the axis and along it, from the centre.
fn missOf(ray: Refracted, point: vec2f, index: f32) -> f32 {
  return index * (point.x * ray.inside.y - point.y * ray.inside.x) - ray.incidence.x;
}

/// Solves Snell's law for the ray through a point, by Newton's method.
fn rayThroughPoint(point: vec2f, range: f32, index: f32) -> Refracted {
  var tanHalf = min(0.5 * index * point.x, FARTHEST_GUESS);
  var ray = refractedAt(tanHalf, range, index);
  for (var i = 0; i < NEWTON_STEPS; i++) {
    // `turning` is the inside angle's derivative by the angle of incidence, and `slope` is −d(miss) / d(tanHalf).
    let turning = ray.incidence.y * (1.0 / (range * ray.outside.y) + 1.0 / (index * ray.cosRefraction)) - 1.0;
    let slope = (index * dot(point, ray.inside) * turning + ray.incidence.y) * 2.0 / (1.0 + tanHalf * tanHalf);
    tanHalf = saturate(tanHalf + missOf(ray, point, index) / max(slope, LEAST_SLOPE));
    ray = refractedAt(tanHalf, range, index);
  }
  return ray;
}

/// From inside the ball, nothing is refracted.
fn refractedImageOf(ball: Ball, position: vec3f) -> RefractedImage {
  let range = length(ball.center) / ball.radius;
  if range <= 1.0 {
    return RefractedImage(position, 1.0, 1.0);
  }
  let index = ball.indices.g;
  let axis = normalize(ball.center);
  let offset = (position - ball.center) / ball.radius;
  let across = offset - axis * dot(offset, axis) + 1e-6;
  let point = vec2f(length(across), dot(offset, axis));
  let ray = rayThroughPoint(point, range, index);

  let alongChord = clamp(dot(point, ray.inside) / ray.cosRefraction, -1.0, 1.0);
  let depth = range * ray.outside.y + CHORD_FILLED * alongChord * ray.incidence.y;
  let direction = axis * ray.outside.y + across * (ray.outside.x / point.x);
  let magnification = min(depth * ray.outside.x / point.x, square(index));
  let visibility = saturate(2.0 - abs(missOf(ray, point, index)) / GREATEST_MISS);
  return RefractedImage(direction * depth * ball.radius, magnification, visibility);
}
