// Finds the surfaces under each cell's vertex, and their slopes.
import package::lying::piece::{buriedStep, heightIn, heightsAt, LAYERS, nearestOf, piece, texelOf, TEXELS_PER_CELL};
import package::lying::samples::{BARE, indexOf, Sample, samples};

/// Snow spans a gap between slats if both are within so many texels of the vertex.
const BRIDGE = 2;
/// No surface in the maps is steeper.
const STEEPEST = 2.2;

fn toleranceOver(texels: i32) -> f32 {
  return buriedStep() + STEEPEST * piece.cellSize * f32(texels) / f32(TEXELS_PER_CELL);
}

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

/// It takes the gentler side, so a buried step adds nothing, and it leaves out a side that is beyond an edge.
fn slopeAlong(texel: vec2i, axis: vec2i, height: f32) -> f32 {
  let ahead = abs(nearestOf(heightsAt(texel + BRIDGE * axis), height));
  let behind = abs(nearestOf(heightsAt(texel - BRIDGE * axis), height));
  let rises = vec2f(ahead - height, height - behind);
  let joined = abs(rises) < vec2f(toleranceOver(BRIDGE));
  let slopes = select(vec2f(), rises, joined) * f32(TEXELS_PER_CELL) / (f32(BRIDGE) * piece.cellSize);
  let gentler = clamp(0.0, min(slopes.x, slopes.y), max(slopes.x, slopes.y));
  return select(slopes.x + slopes.y, gentler, all(joined));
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
    if found.height > 0.0 {
      found.slope = vec2f(slopeAlong(texel, vec2i(1, 0), found.height), slopeAlong(texel, vec2i(0, 1), found.height));
      found.flags = select(0u, BARE, surfaces[layer] < 0.0);
    }
    samples[indexOf(cell, layer)] = found;
  }
}
