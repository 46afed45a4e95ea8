// The top edge of an element, and the snow on it: a row of columns from its left end to its right.
import package::lib::math::square;

struct Ledge {
  /// Its left end, on the overlay.
  start: vec2f,
  /// The part of it that is in sight, from its left end.
  span: vec2f,
  width: f32,
  /// The radius of the element's corners.
  corner: f32,
  /// The deepest that its snow gets, and the farthest that it hangs over the element's face.
  deepest: f32,
  longestLip: f32,
  /// The height of its canvas above the edge.
  headroom: f32,
  /// Where its columns are kept, and how many it has.
  slot: u32,
  columns: u32,
  /// 0 if the slot has just changed hands, and else 1.
  kept: f32,
  /// The depth that fell while it was out of sight.
  missed: f32,
}

var<storage> ledges: array<Ledge>;

const MOST_COLUMNS = 256u;
/// Fixed-point units in a square pixel of fallen snow.
const AREA_UNIT = 64.0;
/// Snow lies on a round corner until this share of the radius is left, where it slopes at 50°.
const BARE_CORNER = 0.23;

fn columnWidth(ledge: Ledge) -> f32 {
  return ledge.width / f32(ledge.columns);
}

/// Where the column at some distance from the left end is kept.
fn columnAt(ledge: Ledge, along: f32) -> u32 {
  return ledge.slot * MOST_COLUMNS + u32(clamp(along / columnWidth(ledge), 0.0, f32(ledge.columns - 1u)));
}

/// The distance to the nearer end of the part that can hold snow.
fn inward(ledge: Ledge, along: f32) -> f32 {
  return min(along, ledge.width - along) - BARE_CORNER * ledge.corner;
}

/// How far a round corner has dropped below the edge.
fn cornerDrop(ledge: Ledge, along: f32) -> f32 {
  let past = clamp(ledge.corner - min(along, ledge.width - along), 0.0, ledge.corner);
  return ledge.corner - sqrt(max(square(ledge.corner) - square(past), 0.0));
}
