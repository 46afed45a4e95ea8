// Reads a flake that has touched down in this step. It has already respawned straight above, at the same fall speed, so
// its stored state still tells where and how fast it landed.
import package::flakes::state::chunk;
import package::flakes::stored::flakes;
import package::lib::lists::list::List;
import package::lib::place::UNITS_PER_METRE;
import package::world::floor::floorWindow;

struct Touchdown {
  /// x and z, in metres from the flake volume's origin.
  point: vec2f,
  /// The same point in the fixed-point units of lib/place.wgsl.
  place: vec2i,
  fallSpeed: f32,
  index: u32,
}

/// Indices of flakes, in any chunk.
var<storage> touchdowns: List;

const WORKGROUP_SIZE = 64u;

/// An index before the chunk wraps around to a large number, so one comparison tests both ends.
fn inThisChunk(index: u32) -> bool {
  return index - chunk.firstIndex < arrayLength(&flakes);
}

fn touchdownOf(index: u32) -> Touchdown {
  let flake = flakes[index - chunk.firstIndex];
  let point = vec2f(flake.x, flake.z);
  let place = floorWindow.corner + vec2i((point - floorWindow.cornerFromOrigin) * UNITS_PER_METRE);
  return Touchdown(point, place, -flake.vy, index);
}
