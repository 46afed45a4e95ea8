// Paints a spray of fir needles, with its stem up the middle: its cover in red, and its brightness times that in green.
// Its numbers are the drawing itself, and are chosen by eye.
import package::lib::hash::{hash, unitsFrom};
import package::lib::screen::ScreenPoint;

const TWIGS = 13u;
const SHOOTS = 6u;
const NEEDLE_LENGTH = 0.021;
const NEEDLES_A_UNIT = 105.0;

/// A shoot with needles that lean toward its tip, where they are paler. Gives the brightness, or 0 beside them.
fn shootAt(point: vec2f, root: vec2f, way: vec2f, span: f32) -> f32 {
  let along = dot(point - root, way);
  let aside = abs(dot(point - root, vec2f(-way.y, way.x)));
  let foot = along - 0.8 * aside;
  let needle = unitsFrom(hash(u32(max(foot * NEEDLES_A_UNIT, 0.0)) + bitcast<u32>(span))).x;
  let reach = NEEDLE_LENGTH * mix(0.7, 1.15, needle) * saturate(0.35 + 22.0 * (span - foot));
  let thin = abs(fract(foot * NEEDLES_A_UNIT) - 0.5) < 0.55 * (1.0 - 0.8 * aside / reach);
  let brightness = mix(0.3, 0.62, foot / span) + 0.25 * aside / reach + 0.13 * needle;
  return brightness * f32(foot > 0.0 && foot < span && aside < reach && thin);
}

fn twigAt(point: vec2f, index: u32) -> f32 {
  let dice = unitsFrom(hash(index + 7u));
  let share = (f32(index >> 1u) + 0.6 * dice.x) / f32(TWIGS);
  let root = vec2f(0.0, 0.02 + 0.86 * share);
  let angle = (0.95 - 0.3 * share + 0.2 * dice.y) * select(-1.0, 1.0, (index & 1u) == 0u);
  let way = vec2f(sin(angle), cos(angle));
  let span = min(0.2 + 0.9 * share, 0.07 + 0.66 * (1.0 - share)) * mix(0.72, 1.0, dice.z);
  var brightness = shootAt(point, root, way, span);
  for (var shoot = 0u; shoot < SHOOTS; shoot++) {
    let along = (f32(shoot) + 1.0 + dice.w) / f32(SHOOTS + 3u);
    let turned = angle + select(-0.7, 0.7, (shoot & 1u) == 0u);
    let fork = root + way * (span * along);
    let lesser = shootAt(point, fork, vec2f(sin(turned), cos(turned)), 0.4 * span * (1.1 - along));
    brightness = select(lesser, brightness, brightness > 0.0);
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
