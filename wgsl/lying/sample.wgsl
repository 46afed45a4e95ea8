// Finds the surfaces under each cell's vertex, and their slopes.
import package::lib::math::square;
import package::lying::piece::{buriedStep, heightIn, heightsAt, nearestOf, piece, STOREYS, texelOf, TEXELS_PER_CELL};
import package::lying::samples::{BARE, bitsOf, indexOf, Sample, samples};

/// In metres: snow spans a gap between slats that is up to this wide.
const WIDEST_GAP = 0.125;
/// The range of texels to which that width is clamped.
const GAP_TEXELS = vec2f(4.0, 10.0);
/// Snow sags more into a wider gap, and at the widest it is pulled down by this, as strongly as by an edge. So a gap
/// that is spanned at one vertex and not at the next leaves no tooth.
const DEEPEST_SAG = 8.0;
/// No surface in the maps is steeper: `STEEPEST_SURFACE` in mapping.wgsl.
const STEEPEST = 2.2;

/// A bank at one side of a gap, or a bridge of snow across the gap.
struct Span {
  /// 0 if there is none.
  height: f32,
  /// The distance to the bank, or the length of the bridge.
  texels: f32,
}

fn widestGap() -> f32 {
  return clamp(WIDEST_GAP * f32(TEXELS_PER_CELL) / piece.cellSize, GAP_TEXELS.x, GAP_TEXELS.y);
}

/// The nearest surface in some direction that is higher than `least`.
fn bankToward(texel: vec2i, step: vec2i, least: f32) -> Span {
  for (var texels = 1; f32(texels) <= widestGap(); texels++) {
    let height = heightIn(0, texel + texels * step);
    if height > least {
      return Span(height, f32(texels));
    }
  }
  return Span();
}

fn bridgeAlong(texel: vec2i, axis: vec2i, least: f32) -> Span {
  let first = bankToward(texel, axis, least);
  if first.height == 0.0 {
    return Span();
  }
  let second = bankToward(texel, -axis, least);
  let gap = first.texels + second.texels - 1.0;
  let isLevel = abs(first.height - second.height) < 0.5 * buriedStep();
  let isSpanned = second.height > 0.0 && isLevel && gap <= widestGap();
  return Span(select(0.0, 0.5 * (first.height + second.height), isSpanned), gap);
}

/// The shortest way over a gap that a texel lies in. What stays bare is never spanned.
fn bridgeAt(texel: vec2i) -> Span {
  let top = heightIn(0, texel);
  if top < 0.0 {
    return Span();
  }
  let alongX = bridgeAlong(texel, vec2i(1, 0), top + buriedStep());
  let alongZ = bridgeAlong(texel, vec2i(0, 1), top + buriedStep());
  if alongX.height == 0.0 || (alongZ.height > 0.0 && alongZ.texels < alongX.texels) {
    return alongZ;
  }
  return alongX;
}

fn sampleOnBridge(bridge: Span) -> Sample {
  var found = Sample();
  found.height = bridge.height;
  found.barrier = DEEPEST_SAG * square(saturate((bridge.texels - GAP_TEXELS.x) / max(widestGap() - GAP_TEXELS.x, 1.0)));
  return found;
}

/// The heights of a texel's storeys, from the top down. One with too little headroom under the one above becomes 0.
fn surfacesAt(texel: vec2i, bridge: Span) -> vec3f {
  var heights = heightsAt(texel);
  if bridge.height > 0.0 {
    heights = vec3f(bridge.height, heights.x, heights.z);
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
  /// Metres up to the surface there that snow would join to this one; negative if that is lower.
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

/// The gentler of the two sides' slopes (minmod), so a buried step adds nothing. A side beyond an edge is left out.
fn slopeBetween(behind: Side, ahead: Side) -> f32 {
  let slopes = vec2f(ahead.rise, -behind.rise) * f32(TEXELS_PER_CELL) / (2.0 * piece.cellSize);
  let gentler = clamp(0.0, min(slopes.x, slopes.y), max(slopes.x, slopes.y));
  return select(slopes.x + slopes.y, gentler, ahead.runsOn && behind.runsOn);
}

/// Whether a surface goes on at its own level in some direction, at once or across a gap.
fn goesOnToward(texel: vec2i, step: vec2i, height: f32) -> bool {
  let tolerance = 0.5 * buriedStep();
  return abs(bankToward(texel + step, step, height - tolerance).height - height) < tolerance;
}

/// A ledge or a ridge that is a texel or two wide would catch some vertices and not others, and leave teeth in the snow
/// beside it. A narrow slat is neither, since the next is level with it.
fn isSliverAlong(texel: vec2i, axis: vec2i, height: f32, behind: Side, ahead: Side) -> bool {
  if ahead.runsOn || behind.runsOn || min(ahead.next, behind.next) >= -buriedStep() {
    return false;
  }
  return !goesOnToward(texel, axis, height) && !goesOnToward(texel, -axis, height);
}

fn sampleAt(texel: vec2i, surface: f32) -> Sample {
  let height = abs(surface);
  let west = sideAlong(texel, vec2i(-1, 0), height);
  let east = sideAlong(texel, vec2i(1, 0), height);
  let north = sideAlong(texel, vec2i(0, -1), height);
  let south = sideAlong(texel, vec2i(0, 1), height);
  let isNarrowAlongX = isSliverAlong(texel, vec2i(1, 0), height, west, east);
  let isNarrowAlongZ = isSliverAlong(texel, vec2i(0, 1), height, north, south);
  let isSliver = piece.joinsBare == 0u && (isNarrowAlongX || isNarrowAlongZ);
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
  let bridge = bridgeAt(texel);
  let surfaces = surfacesAt(texel, bridge);
  for (var storey = 0; storey < STOREYS; storey++) {
    samples[indexOf(cell, storey)] = Sample();
  }
  for (var remaining = bitsOf(surfaces != vec3f()); remaining != 0u; remaining &= remaining - 1u) {
    let storey = i32(firstTrailingBit(remaining));
    samples[indexOf(cell, storey)] = sampleAt(texel, surfaces[storey]);
  }
  if bridge.height > 0.0 {
    samples[indexOf(cell, 0)] = sampleOnBridge(bridge);
  }
}
