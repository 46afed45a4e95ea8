// The staggered grid that the globe's water flows on, in the globe's own axes. Each cell holds the velocities through
// its three lower faces (Harlow & Welch 1965).

/// Bits in each coordinate of a cell.
const WATER_BITS = 5u;
const WATER_SIDE = 1 << WATER_BITS;
/// Half the grid's width, in metres: the globe's radius, and a border of dry cells.
const WATER_REACH = 1.05;
const WATER_CELL = 2.0 * WATER_REACH / f32(WATER_SIDE);
/// How far apart neighbours along each axis are in memory.
const STRIDES = vec3i(1, WATER_SIDE, WATER_SIDE * WATER_SIDE);

/// The cells that hold water (a third of all), as `wetCellsOf` in src/systems/water/water.ts packs them. Bits 0 to 2
/// are set for the lower faces that water can cross, and bits 3 to 5 for the upper. The rest are the cell's index.
var<storage> wetCells: array<u32>;

/// Faces are 1 where open.
struct WetCell {
  index: i32,
  lowerFaces: vec3f,
  upperFaces: vec3f,
}

fn wetCellAt(place: u32) -> WetCell {
  let word = i32(wetCells[place]);
  let lower = (vec3i(word) >> vec3u(0u, 1u, 2u)) & vec3i(1);
  let upper = (vec3i(word) >> vec3u(3u, 4u, 5u)) & vec3i(1);
  return WetCell(word >> 6u, vec3f(lower), vec3f(upper));
}

fn cellAtIndex(index: i32) -> vec3i {
  return (vec3i(index) >> vec3u(0u, WATER_BITS, 2u * WATER_BITS)) & vec3i(WATER_SIDE - 1);
}

fn indexOfCell(cell: vec3i) -> i32 {
  return dot(cell, STRIDES);
}
