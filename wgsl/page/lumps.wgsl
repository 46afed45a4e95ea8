// Smooth noise along a line.
import package::lib::hash::{hash, unitFrom};

/// From 0 to 1, with a new value at each whole number.
fn lumps(at: f32, salt: u32) -> f32 {
  let cell = u32(i32(floor(at))) + hash(salt);
  return mix(unitFrom(hash(cell)), unitFrom(hash(cell + 1u)), smoothstep(0.0, 1.0, fract(at)));
}
