// A ball of glass or water: where rays meet it, and how it bends, reflects and shades.
import package::lib::math::square;
import package::world::lens::sunThroughLens;

struct Ball {
  /// Relative to the eye.
  center: vec3f,
  /// 0 if there is no ball.
  radius: f32,
  /// Refractive indices for red, green and blue.
  indices: vec3f,
  /// The share of light that its surface reflects head-on.
  reflectance: f32,
  /// The equation of the snow's plane around it: the normal, and the eye's height above the plane in metres.
  ground: vec4f,
}

struct Ray {
  origin: vec3f,
  direction: vec3f,
}

var<uniform> ball: Ball;

/// About how many times wider a pixel's cone of rays is after the ball than before it.
const GLASS_SPREAD = 5.0;

/// Fraction of light that a surface reflects (Schlick 1994).
fn schlick(cosIncidence: f32, headOnReflectance: f32) -> f32 {
  let grazing = 1.0 - saturate(cosIncidence);
  return mix(headOnReflectance, 1.0, square(square(grazing)) * grazing);
}

/// The ray that leaves the far side, after Snell's law at both surfaces.
fn throughBall(direction: vec3f, entryNormal: vec3f, index: f32) -> Ray {
  let inner = refract(direction, entryNormal, 1.0 / index);
  let exitNormal = entryNormal - 2.0 * dot(entryNormal, inner) * inner;
  // The path is symmetric about the middle of its chord, so it leaves as it came, mirrored.
  let leaving = 2.0 * dot(direction, inner) * inner - direction;
  return Ray(ball.center + exitNormal * ball.radius, leaving);
}

/// The factor on the sunlight at a point: under 1 in the ball's shadow, and over 1 in its caustic.
fn sunPastBall(position: vec3f, toSun: vec3f) -> f32 {
  return sunThroughLens(vec4f(ball.center, ball.radius), ball.indices.g, position, toSun);
}
