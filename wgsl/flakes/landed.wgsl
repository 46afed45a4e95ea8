// A flake that has touched down in this step. It has started again straight above, as fast as it came down.
import package::flakes::state::chunk;
import package::flakes::stored::flakes;
import package::lib::lists::list::List;
import package::lib::place::UNITS_PER_METRE;
import package::world::floor::floorWindow;

struct Touchdown {
  /// From the flake volume's origin.
  point: vec2f,
  place: vec2i,
  fallSpeed: f32,
  index: u32,
}

/// Indices of flakes, in any chunk.
var<storage> touchdowns: List;

const WORKGROUP_SIZE = 64u;

fn inThisChunk(index: u32) -> bool {
  return index - chunk.firstIndex < arrayLength(&flakes);
}

fn touchdownOf(index: u32) -> Touchdown {
  let flake = flakes[index - chunk.firstIndex];
  let point = vec2f(flake.x, flake.z);
  let place = floorWindow.corner + vec2i((point - floorWindow.cornerFromOrigin) * UNITS_PER_METRE);
  return Touchdown(point, place, -flake.vy, index);
}
