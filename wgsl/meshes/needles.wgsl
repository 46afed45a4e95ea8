// Paints a spray of fir needles, with its stem up the middle: its cover in red, and its brightness times that in green.
// Its numbers are the drawing itself, and are chosen by eye.
import package::lib::hash::{hash, unitsFrom};
import package::lib::screen::ScreenPoint;

/// Twigs on each side of the stem.
const TWIGS = 13u;
/// Side shoots on each twig.
const SHOOTS = 6u;
/// Lengths are in heights of the texture.
const NEEDLE_LENGTH = 0.021;
/// Needles in one unit of length along a shoot.
const NEEDLE_DENSITY = 105.0;

/// A shoot with needles that lean toward its tip, where they are paler. Gives the brightness, or 0 beside them.
fn shootAt(point: vec2f, root: vec2f, direction: vec2f, span: f32) -> f32 {
  let along = dot(point - root, direction);
  let aside = abs(dot(point - root, vec2f(-direction.y, direction.x)));
  // Where along the shoot the needle through this point is rooted.
  let foot = along - 0.8 * aside;
  let needle = unitsFrom(hash(u32(max(foot * NEEDLE_DENSITY, 0.0)) + bitcast<u32>(span))).x;
  let reach = NEEDLE_LENGTH * mix(0.7, 1.15, needle) * saturate(0.35 + 22.0 * (span - foot));
  let isOnNeedle = abs(fract(foot * NEEDLE_DENSITY) - 0.5) < 0.55 * (1.0 - 0.8 * aside / reach);
  let brightness = mix(0.3, 0.62, foot / span) + 0.25 * aside / reach + 0.13 * needle;
  return brightness * f32(foot > 0.0 && foot < span && aside < reach && isOnNeedle);
}

/// A twig with its side shoots. Even indices are on the right of the stem, and odd ones on the left.
fn twigAt(point: vec2f, index: u32) -> f32 {
  let dice = unitsFrom(hash(index + 7u));
  let share = (f32(index >> 1u) + 0.6 * dice.x) / f32(TWIGS);
  let root = vec2f(0.0, 0.02 + 0.86 * share);
  let angle = (0.95 - 0.3 * share + 0.2 * dice.y) * select(-1.0, 1.0, (index & 1u) == 0u);
  let direction = vec2f(sin(angle), cos(angle));
  let span = min(0.2 + 0.9 * share, 0.07 + 0.66 * (1.0 - share)) * mix(0.72, 1.0, dice.z);
  var brightness = shootAt(point, root, direction, span);
  for (var shoot = 0u; shoot < SHOOTS; shoot++) {
    let along = (f32(shoot) + 1.0 + dice.w) / f32(SHOOTS + 3u);
    let turned = angle + select(-0.7, 0.7, (shoot & 1u) == 0u);
    let fork = root + direction * (span * along);
    let sideShoot = shootAt(point, fork, vec2f(sin(turned), cos(turned)), 0.4 * span * (1.1 - along));
    brightness = select(sideShoot, brightness, brightness > 0.0);
  }
  return brightness;
}

@fragment
fn fragment(screen: ScreenPoint) -> @location(0) vec4f {
  let point = vec2f(0.82 * (screen.uv.x - 0.5), screen.uv.y);
  var brightness = shootAt(point, vec2f(), vec2f(0.0, 1.0), 0.97);
  // Only the twigs of this side can reach here.
  for (var index = u32(point.x < 0.0); index < 2u * TWIGS; index += 2u) {
    brightness = max(brightness, twigAt(point, index));
  }
  return vec4f(f32(brightness > 0.0), brightness, 0.0, 1.0);
}
