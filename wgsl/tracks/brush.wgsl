// How deep a stroke presses at each point of its width and length.
import package::lib::tiling::tiling;

/// A user's image, whose grey value is the share of the stroke's depth.
var brush: texture_2d<f32>;

/// The kinds of brush. Kind 0 is smooth: it has no pattern.
const TREAD = 1u;
const IMAGE = 2u;
/// The underside of a host's object. It is pressed by lying/press.wgsl, and not by `brushAt`.
const STAMP = 3u;
/// The share of the depth by which a tyre's lugs press deeper than its grooves.
const LUGS = 0.2;
/// Chevrons along each length of track that equals its width.
const CHEVRONS_PER_WIDTH = 1.5;
/// How far they sweep back: in chevrons, for each width from the track's middle.
const CHEVRON_SWEEP = 1.1;
/// The range of distances from a lug's middle, in chevrons, over which the lug gives way to a groove.
const LUG_EDGE = vec2f(0.1, 0.4);
/// Keeps the image's sides from wrapping into each other.
const MARGIN = 0.02;

/// The share of the stroke's depth at a point. `at` is in widths of the stroke: x across it from 0 to 1, y along it.
fn brushAt(kind: u32, at: vec2f) -> f32 {
  let chevron = abs(fract(CHEVRONS_PER_WIDTH * at.y + CHEVRON_SWEEP * abs(at.x - 0.5)) - 0.5);
  let tread = 1.0 - LUGS * smoothstep(LUG_EDGE.x, LUG_EDGE.y, chevron);
  let image = textureSampleLevel(brush, tiling, vec2f(clamp(at.x, MARGIN, 1.0 - MARGIN), at.y), 0.0).r;
  let pattern = select(1.0, tread, kind == TREAD);
  return select(pattern, image, kind == IMAGE);
}
