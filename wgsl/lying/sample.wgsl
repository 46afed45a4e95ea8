// Finds the surfaces under each cell's vertex, and their slopes.
import package::lying::piece::{buriedStep, heightIn, heightsAt, LAYERS, nearestOf, piece, texelOf, TEXELS_PER_CELL};
import package::lying::samples::{BARE, bitsOf, indexOf, Sample, samples};

/// Snow spans a gap between slats if both are within so many texels of the vertex.
const BRIDGE = 2;
/// No surface in the maps is steeper.
const STEEPEST = 2.2;

/// The height at which snow spans a narrow gap along an axis, or 0.
fn bridgeAlong(texel: vec2i, axis: vec2i) -> f32 {
  let first = heightIn(0, texel + BRIDGE * axis);
  let second = heightIn(0, texel - BRIDGE * axis);
  let isSpanned = min(first, second) > 0.0 && abs(first - second) < buriedStep();
  return select(0.0, 0.5 * (first + second), isSpanned);
}

/// From the top down. A surface that is buried under the one before it is left out.
fn surfacesAt(texel: vec2i) -> vec3f {
  var heights = heightsAt(texel);
  let bridge = max(bridgeAlong(texel, vec2i(1, 0)), bridgeAlong(texel, vec2i(0, 1)));
  if heights.x >= 0.0 && bridge > heights.x + buriedStep() {
    heights = vec3f(bridge, heights.x, heights.z);
  }
  if abs(heights.x) - abs(heights.y) < piece.headroom {
    heights.y = 0.0;
  }
  let aboveLowest = select(heights.y, heights.x, heights.y == 0.0);
  if abs(aboveLowest) - abs(heights.z) < piece.headroom {
    heights.z = 0.0;
  }
  return heights;
}

/// What lies beside a point of a surface, over two texels.
struct Side {
  /// Whether the surface runs straight on over both; and by how many metres it then rises.
  runsOn: bool,
  rise: f32,
  /// The metres up to whichever surface there snow would join to this one.
  next: f32,
}

fn sideAlong(texel: vec2i, step: vec2i, height: f32) -> Side {
  let texelSize = piece.cellSize / f32(TEXELS_PER_CELL);
  let beyond = heightsAt(texel + 2 * step);
  let near = abs(nearestOf(heightsAt(texel + step), height));
  let far = abs(nearestOf(beyond, 2.0 * near - height));
  let bumps = 0.5 * buriedStep();
  let isStraight = abs(far - 2.0 * near + height) < bumps + 0.5 * texelSize;
  let isGentle = abs(far - height) < bumps + 2.0 * STEEPEST * texelSize;
  let runsOn = isStraight && isGentle && min(near, far) > 0.0;
  return Side(runsOn, select(0.0, far - height, runsOn), abs(nearestOf(beyond, height + buriedStep())) - height);
}

/// It takes the gentler side, so a buried step adds nothing, and it leaves out a side that is beyond an edge.
fn slopeBetween(behind: Side, ahead: Side) -> f32 {
  let slopes = vec2f(ahead.rise, -behind.rise) * f32(TEXELS_PER_CELL) / (2.0 * piece.cellSize);
  let gentler = clamp(0.0, min(slopes.x, slopes.y), max(slopes.x, slopes.y));
  return select(slopes.x + slopes.y, gentler, ahead.runsOn && behind.runsOn);
}

/// A ledge that is a texel or two wide would catch some vertices and not others, and hang teeth from the snow above it.
fn isSliverBetween(behind: Side, ahead: Side) -> bool {
  let isLedge = max(ahead.next, behind.next) > 0.0 && min(ahead.next, behind.next) < -buriedStep();
  return isLedge && !ahead.runsOn && !behind.runsOn;
}

fn sampleAt(texel: vec2i, surface: f32) -> Sample {
  let height = abs(surface);
  let west = sideAlong(texel, vec2i(-1, 0), height);
  let east = sideAlong(texel, vec2i(1, 0), height);
  let north = sideAlong(texel, vec2i(0, -1), height);
  let south = sideAlong(texel, vec2i(0, 1), height);
  let isSliver = piece.joinsBare == 0u && (isSliverBetween(west, east) || isSliverBetween(north, south));
  var found = Sample();
  found.height = select(height, 0.0, isSliver);
  found.slope = vec2f(slopeBetween(west, east), slopeBetween(north, south));
  found.flags = select(0u, BARE, surface < 0.0);
  return found;
}

@compute @workgroup_size(64)
fn findSamples(@builtin(global_invocation_id) id: vec3u) {
  let cell = vec2i(id.xy);
  if cell.x >= piece.cells.x {
    return;
  }
  let texel = texelOf(cell);
  let surfaces = surfacesAt(texel);
  for (var layer = 0; layer < LAYERS; layer++) {
    samples[indexOf(cell, layer)] = Sample();
  }
  for (var left = bitsOf(surfaces != vec3f()); left != 0u; left &= left - 1u) {
    let layer = i32(firstTrailingBit(left));
    samples[indexOf(cell, layer)] = sampleAt(texel, surfaces[layer]);
  }
}
