// The classes by which flakes larger than a speck are listed: first billboards, by their side of the lens, and then
// discs, by size. Neighbouring invocations then splat discs of similar size, so none waits long for another.
import package::flakes::bins::SPARSE;
import package::flakes::projection::{isSpeck, Projection};
import package::world::world::HAS_LENS;

/// A flake that reaches farther than this, in pixels, becomes a billboard.
override HAND_OVER_REACH: f32 = 1.5;

const FIRST_DISC_CLASS = 1u + u32(HAS_LENS);
/// The reach in pixels at which each class of discs after the first starts. The last class has no upper limit.
/// src/snow/flakes/bins.ts repeats these.
const CLASS_REACHES = vec4f(2.5, 3.7, 5.5, 8.2);

/// A billboard's class is its side. Sparse flakes have no discs, so their specks take the first class of discs.
fn classOf(projection: Projection, side: u32) -> u32 {
  if SPARSE {
    return select(side, FIRST_DISC_CLASS, isSpeck(projection));
  }
  var disc = FIRST_DISC_CLASS;
  if HAND_OVER_REACH > CLASS_REACHES.x {
    disc += u32(dot(step(CLASS_REACHES, vec4f(projection.reach)), vec4f(1.0)));
  }
  return select(disc, side, projection.reach >= HAND_OVER_REACH);
}
