// A ball of glass or water: where rays meet it, and how it bends, reflects and shades.
import package::lib::math::square;

/// False where there is no glass.
override HAS_BALL: bool = false;

struct Ball {
  /// From the eye.
  center: vec3f,
  /// 0 if there is no ball.
  radius: f32,
  /// Refractive indices for red, green and blue.
  indices: vec3f,
  /// The share of light that its surface reflects head-on.
  reflectance: f32,
  /// The plane of the snow around it: its normal, and how far above it the eye is.
  ground: vec4f,
}

struct Ray {
  origin: vec3f,
  direction: vec3f,
}

var<uniform> ball: Ball;

/// A ball fans a pixel's rays out about this many times.
const GLASS_SPREAD = 5.0;
/// In radii: the shadow's penumbra and its growth with range, and how far off its axis the ball has any effect.
const BALL_PENUMBRA = vec2f(0.04, 0.02);
const SHADOW_REACH = 1.5;
/// The width of the gathered beam at the focus, in radii, and its strength.
const WAIST = 0.2;
const GATHERED = 0.8;
/// Being glass, it hides no more than this share of the sky.
const SKY_HIDDEN_BY_BALL = 0.35;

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

/// Whether the ball lies between the eye and a position.
fn hiddenByBall(ball: Ball, position: vec3f) -> bool {
  let nearest = position * saturate(dot(ball.center, position) / dot(position, position));
  return HAS_BALL & (distance(nearest, ball.center) < ball.radius);
}

/// Sunlight at a point, as a share of that in the open: the ball's shadow, with the light it gathers inside.
fn sunPastBall(position: vec3f, toSun: vec3f) -> f32 {
  let toCenter = (ball.center - position) / max(ball.radius, 1e-6);
  let behind = dot(toCenter, toSun);
  let offAxis = length(toCenter - behind * toSun);
  if behind <= 0.0 || offAxis > SHADOW_REACH {
    return 1.0;
  }
  let penumbra = BALL_PENUMBRA.x + BALL_PENUMBRA.y * behind;
  let open = smoothstep(1.0 - penumbra, 1.0 + penumbra, offAxis);
  // The beam narrows to the focus and widens after it; aberration keeps it from a point.
  let focus = ball.indices.g / (2.0 * (ball.indices.g - 1.0));
  let beam = WAIST * (1.0 + abs(behind - focus) / focus);
  return open + (1.0 - open) * GATHERED / square(beam) * exp(-square(offAxis / beam) * 2.0);
}

/// The share of the sky that the ball leaves open to a point.
fn skyPastBall(position: vec3f) -> f32 {
  let offset = ball.center - position;
  let nearness = saturate(square(ball.radius) / dot(offset, offset));
  return select(1.0, 1.0 - SKY_HIDDEN_BY_BALL * square(nearness), HAS_BALL);
}
