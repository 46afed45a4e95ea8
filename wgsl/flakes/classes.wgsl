// The classes in which flakes larger than a speck are listed: billboards by layer, and then discs by size, so that
// neighbouring invocations splat discs of like size and none waits long for another.
import package::lib::lists::list::CLASSES;
import package::world::world::HAS_LENS;

/// A flake that reaches farther than this, in pixels, becomes a billboard.
override HAND_OVER_REACH: f32 = 1.5;

const FIRST_DISC_CLASS = 1u + u32(HAS_LENS);
/// Pixels of reach that a class of discs spans. The last takes all that is larger.
const CLASS_WIDTH = 1.5;
const LAST_SIZE = f32(CLASSES) - f32(FIRST_DISC_CLASS) - 1.0;

fn classOf(reach: f32, layer: u32) -> u32 {
  let disc = FIRST_DISC_CLASS + u32(i32(min(reach * (1.0 / CLASS_WIDTH), LAST_SIZE)));
  return select(disc, layer, reach >= HAND_OVER_REACH);
}
