// What the wind meets in each cell of a grid that wraps.

struct Obstacle {
  /// In metres: the lowest surface, or `NO_GROUND`; and the topmost.
  ground: f32,
  top: f32,
  /// The metres that a wall or a hedge stands above the ground.
  rise: f32,
  /// The share of the ground that nothing covers.
  open: f32,
}

const NO_GROUND = -1e9;
/// In metres above the ground: a higher surface is a roof.
const LOWEST_ROOF = 1.5;
const OBSTACLES_SIDE = 256;

fn obstacleIndex(cell: vec2i) -> i32 {
  let wrapped = cell & vec2i(OBSTACLES_SIDE - 1);
  return wrapped.y * OBSTACLES_SIDE + wrapped.x;
}
