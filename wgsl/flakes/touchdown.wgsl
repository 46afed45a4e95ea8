// The flakes that reached the snow in this step. They wait here for land.wgsl, which keeps its long path out
// of the kernel that every flake runs.

struct Touchdown {
  /// From the flake volume's origin.
  point: vec2f,
  fallSpeed: f32,
  index: u32,
}

struct Touchdowns {
  /// Perhaps more than there was room for. Those that fit are a sample of the rest.
  count: atomic<u32>,
  list: array<Touchdown>,
}

var<storage, read_write> touchdowns: Touchdowns;

fn noteTouchdown(touchdown: Touchdown) {
  let place = atomicAdd(&touchdowns.count, 1u);
  if place < arrayLength(&touchdowns.list) {
    touchdowns.list[place] = touchdown;
  }
}
