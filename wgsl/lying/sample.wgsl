// Finds the surfaces under each cell's vertex, and their slopes.
import package::lying::piece::{buriedStep, heightIn, heightsAt, LAYERS, nearestOf, piece, texelOf, TEXELS_PER_CELL};
import package::lying::samples::{BARE, indexOf, Sample, samples};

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

/// The rise over two texels, and 1 if the surface runs straight on over both. Else what lies there is something else.
fn riseAlong(texel: vec2i, step: vec2i, height: f32) -> vec2f {
  let texelSize = piece.cellSize / f32(TEXELS_PER_CELL);
  let near = abs(nearestOf(heightsAt(texel + step), height));
  let far = abs(nearestOf(heightsAt(texel + 2 * step), 2.0 * near - height));
  let bumps = 0.5 * buriedStep();
  let isStraight = abs(far - 2.0 * near + height) < bumps + 0.5 * texelSize;
  let isGentle = abs(far - height) < bumps + 2.0 * STEEPEST * texelSize;
  return select(vec2f(), vec2f(far - height, 1.0), isStraight && isGentle && min(near, far) > 0.0);
}

/// It takes the gentler side, so a buried step adds nothing, and it leaves out a side that is beyond an edge.
fn slopeAlong(texel: vec2i, axis: vec2i, height: f32) -> f32 {
  let ahead = riseAlong(texel, axis, height);
  let behind = riseAlong(texel, -axis, height);
  let slopes = vec2f(ahead.x, -behind.x) * f32(TEXELS_PER_CELL) / (2.0 * piece.cellSize);
  let gentler = clamp(0.0, min(slopes.x, slopes.y), max(slopes.x, slopes.y));
  return select(slopes.x + slopes.y, gentler, ahead.y * behind.y > 0.0);
}

/// A ledge that is a texel or two wide would catch some vertices and not others, and hang teeth from the snow above it.
fn isSliverAlong(texel: vec2i, axis: vec2i, height: f32) -> bool {
  let ahead = abs(nearestOf(heightsAt(texel + 2 * axis), height + buriedStep()));
  let behind = abs(nearestOf(heightsAt(texel - 2 * axis), height + buriedStep()));
  let isLedge = max(ahead, behind) > height && min(ahead, behind) < height - buriedStep();
  return isLedge && riseAlong(texel, axis, height).y + riseAlong(texel, -axis, height).y == 0.0;
}

fn isSliver(texel: vec2i, height: f32) -> bool {
  return isSliverAlong(texel, vec2i(1, 0), height) || isSliverAlong(texel, vec2i(0, 1), height);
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
    var found = Sample();
    found.height = abs(surfaces[layer]);
    if piece.joinsBare == 0u && found.height > 0.0 && isSliver(texel, found.height) {
      found.height = 0.0;
    }
    if found.height > 0.0 {
      found.slope = vec2f(slopeAlong(texel, vec2i(1, 0), found.height), slopeAlong(texel, vec2i(0, 1), found.height));
      found.flags = select(0u, BARE, surfaces[layer] < 0.0);
    }
    samples[indexOf(cell, layer)] = found;
  }
}
