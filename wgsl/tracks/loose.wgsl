// The tiles whose traces are slumping, and their texels between the two kernels of a sweep.

struct LooseTile {
  cell: vec2i,
  slot: u32,
  /// Steps of refill since the tile was last pressed.
  refill: u32,
  /// A bit for each of the nine tiles around it, itself included, that is slumping too.
  neighbours: u32,
}

var<storage, read_write> slumped: array<u32>;
