// What a flake keeps of the world between its turns: one word, with the share of it that is seen above its
// illumination. Only a speck is drawn by that; a larger flake is lit anew in every frame.
import package::flakes::light::ILLUMINATION_BITS;
import package::flakes::projection::ViewedFlake;
import package::flakes::scenic::SCENIC;

const MOST_SEEN = f32((1u << (32u - ILLUMINATION_BITS)) - 1u);

fn packCachedLight(seen: f32, illumination: u32) -> u32 {
  return (u32(i32(saturate(seen) * MOST_SEEN + 0.5)) << ILLUMINATION_BITS) | illumination;
}

/// It stands in for `inWorld`.
fn withCachedLight(flake: ViewedFlake, word: u32) -> ViewedFlake {
  if !SCENIC {
    return flake;
  }
  var lit = flake;
  lit.opacity *= f32(i32(word >> ILLUMINATION_BITS)) * (1.0 / MOST_SEEN);
  lit.illumination = word & ((1u << ILLUMINATION_BITS) - 1u);
  return lit;
}
