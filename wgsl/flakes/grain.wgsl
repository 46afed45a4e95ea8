// A grain of spray.
import package::flakes::state::{Flake, Traits};
import package::lib::hash::{hash, unitFrom};

struct Grain {
  flake: Flake,
  /// In seconds.
  age: f32,
  /// 0 until it is first launched.
  alive: u32,
}

/// In metres: from powder to clods.
const GRAIN_DIAMETERS = vec2f(0.012, 0.06);

fn traitsOfGrain(index: u32) -> Traits {
  let bits = hash(index);
  let share = unitFrom(bits);
  return Traits(bits, mix(GRAIN_DIAMETERS.x, GRAIN_DIAMETERS.y, share * share * share));
}
