// What columns throw off in a step. Each crumb claims a slot by luck, and of two claims the higher holds,
// whichever came first.

struct Shed {
  /// The corner and the size of what is thrown.
  place: vec2f,
  spread: vec2f,
  velocity: vec2f,
  luck: u32,
}

/// Two for each column in sight: what breaks off, and what is brushed away.
var<storage, read_write> sheds: array<Shed>;

/// The most that a column throws at once in either way.
const MOST_CRUMBS = 10u;
