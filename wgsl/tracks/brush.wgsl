// How deep a stroke presses at each point of its width and length.
import package::lib::tiling::tiling;

/// A user's image, whose grey value is the share of the stroke's depth.
var brush: texture_2d<f32>;

const PLAIN = 0u;
const TREAD = 1u;
const IMAGE = 2u;
/// The shape of an object, which the host that has drawn it presses by itself.
const STAMP = 3u;
/// The share of the depth by which a tyre's lugs press deeper than its grooves.
const LUGS = 0.2;
/// Chevrons in a width of track, how far they sweep back, and where between two a groove gives way to a lug.
const CHEVRONS = vec2f(1.5, 1.1);
const LUG_EDGE = vec2f(0.1, 0.4);
/// Keeps the image's sides from wrapping into each other.
const MARGIN = 0.02;

/// `at` counts widths of the stroke: across it from 0 to 1, and along it without end.
fn brushAt(kind: u32, at: vec2f) -> f32 {
  let chevron = abs(fract(CHEVRONS.x * at.y + CHEVRONS.y * abs(at.x - 0.5)) - 0.5);
  let tread = 1.0 - LUGS * smoothstep(LUG_EDGE.x, LUG_EDGE.y, chevron);
  let image = textureSampleLevel(brush, tiling, vec2f(clamp(at.x, MARGIN, 1.0 - MARGIN), at.y), 0.0).r;
  return select(select(1.0, tread, kind == TREAD), image, kind == IMAGE);
}
