// The classes in which flakes larger than a speck are listed: billboards by layer, and then discs by size, so that
// neighbouring invocations splat discs of like size and none waits long for another.
import package::flakes::bins::SPARSE;
import package::flakes::projection::{isSpeck, Projection};
import package::world::world::HAS_LENS;

/// A flake that reaches farther than this, in pixels, becomes a billboard.
override HAND_OVER_REACH: f32 = 1.5;

const FIRST_DISC_CLASS = 1u + u32(HAS_LENS);
/// The reach in pixels at which each class of discs but the first starts. The last takes all that is larger.
const CLASS_REACHES = vec4f(2.5, 3.7, 5.5, 8.2);

/// Sparse flakes have no discs, and their specks take the first class of those.
fn classOf(projection: Projection, layer: u32) -> u32 {
  if SPARSE {
    return select(layer, FIRST_DISC_CLASS, isSpeck(projection));
  }
  var disc = FIRST_DISC_CLASS;
  if HAND_OVER_REACH > CLASS_REACHES.x {
    disc += u32(dot(step(CLASS_REACHES, vec4f(projection.reach)), vec4f(1.0)));
  }
  return select(disc, layer, projection.reach >= HAND_OVER_REACH);
}
