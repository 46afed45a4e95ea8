// Finds where, within its cell, the surface of each sample at an edge ends; and starts the blanket's shape.
import package::lying::links::{isAtEdge, linkedLayer, stepAlong, WAYS};
import package::lying::piece::{buriedStep, heightIn, heightsAt, nearestOf, piece, texelOf, TEXELS_PER_CELL};
import package::lying::resting::restingShareOn;
import package::lying::samples::{after, AT_STEP, AT_WALL, BARE, BREADTH_SHIFT, indexOf, layersIn, Sample, samples};

/// In texels.
const WINDOW = 5;
/// In cells.
const INSETS = vec2f(0.06, 1.0);
/// A texel belongs to the surface if it is off its plane by less than this slope.
const BENDING = 0.7;
/// A step up to this many times the headroom is one that snow reaches over. A taller one is a wall.
const TALLEST_STEP = 1.5;
/// In cells: the farthest that snow reaches in under the snow on a step.
const BROADEST_STEP = 6u;

/// Sums over a window of what is not the surface, as shares of the window.
struct Missing {
  moment: vec2f,
  all: f32,
  /// Where a step rises, and where a wall does.
  step: f32,
  wall: f32,
}

/// The way in which a sample lacks neighbours.
fn unlinkedWay(links: u32) -> vec2f {
  var sum = vec2i();
  for (var way = 0; way < WAYS; way++) {
    sum += select(vec2i(), stepAlong(way), linkedLayer(links, way) < 0);
  }
  return vec2f(sum);
}

/// What is missing on the side where a sample has neighbours is a gap that snow spans, and no part of its edge.
fn isBehind(offset: vec2f, way: vec2f) -> bool {
  return dot(offset, way) < -0.2 * length(offset) * length(way);
}

/// Where the topmost surface ends and a higher one starts, a wall joins them.
fn missingAround(texel: vec2i, surface: Sample, isTopmost: bool) -> Missing {
  let texelSize = piece.cellSize / f32(TEXELS_PER_CELL);
  let way = unlinkedWay(surface.links);
  var moment = vec2f();
  var sums = vec4f();
  for (var z = 1 - WINDOW; z < WINDOW; z++) {
    for (var x = 1 - WINDOW; x < WINDOW; x++) {
      let offset = vec2f(f32(x), f32(z));
      let weight = saturate(f32(WINDOW) - length(offset));
      let plane = surface.height + dot(surface.slope, offset) * texelSize;
      let heights = heightsAt(texel + vec2i(x, z));
      let found = nearestOf(heights, plane);
      let rise = found - plane;
      let isMissing = found <= 0.0 || abs(rise) > buriedStep() + BENDING * length(offset) * texelSize;
      if isMissing && !isBehind(offset, way) {
        let isStep = rise > 0.0 && rise < TALLEST_STEP * piece.headroom;
        moment += weight * offset;
        sums += weight * vec4f(1.0, f32(isStep), f32(!isStep && isTopmost && heights.x > plane), 0.0);
      }
      sums.w += weight;
    }
  }
  return Missing(moment / sums.w, sums.x / sums.w, sums.y / sums.w, sums.z / sums.w);
}

/// An edge at a distance pulls as a neighbour of no depth would at that distance (Shortley & Weller 1938).
fn pullOfEdges(links: u32, outward: vec2f, inset: f32) -> f32 {
  var pull = 0.0;
  for (var way = 0; way < WAYS; way++) {
    if linkedLayer(links, way) < 0 {
      pull += max(dot(outward, vec2f(stepAlong(way))) / inset, 1.0);
    }
  }
  // An edge that faces no missing neighbour, as at the end of a spanned gap, still pulls as much as a diagonal one.
  return max(pull, sqrt(0.5) / inset);
}

/// The whole cells for which something higher goes on beyond a sample's edge. Snow that reached farther in would come
/// out on the other side, as behind the back of a bench.
fn breadthOfStep(texel: vec2i, surface: Sample) -> u32 {
  let outward = normalize(surface.toEdge);
  var cells = 0u;
  while cells < BROADEST_STEP {
    let offset = (surface.toEdge + outward * f32(cells + 1u)) * f32(TEXELS_PER_CELL);
    if abs(heightIn(0, texel + vec2i(round(offset)))) <= surface.height + 0.5 * buriedStep() {
      break;
    }
    cells++;
  }
  return cells;
}

/// The share of a disc that lies beyond a straight edge tells how far off that is, to a fraction of a texel.
fn withEdge(found: Sample, texel: vec2i, isTopmost: bool) -> Sample {
  // In cells: the distance at which the window just misses the edge, were its share linear in that.
  const REACH = 0.95;
  // In cells: it stops short by this, since the coat hides a gap but nothing hides an overshoot.
  const CAUTION = 0.1;
  // The links settle the way where the window cannot.
  const LINKS_SAY = 0.02;
  var surface = found;
  let missing = missingAround(texel, surface, isTopmost);
  let outward = normalize(missing.moment + LINKS_SAY * unlinkedWay(surface.links) + vec2f(1e-5, 0.0));
  let inset = clamp(REACH * (1.0 - 2.0 * missing.all) - CAUTION, INSETS.x, INSETS.y);
  surface.toEdge = outward * inset;
  if missing.step + missing.wall > 0.6 * missing.all {
    surface.flags |= select(AT_STEP, AT_STEP | AT_WALL, missing.wall > missing.step);
    surface.flags |= breadthOfStep(texel, surface) << BREADTH_SHIFT;
  } else {
    surface.barrier = pullOfEdges(surface.links, outward, inset);
  }
  return surface;
}

@compute @workgroup_size(64)
fn edges(@builtin(global_invocation_id) id: vec3u) {
  let cell = vec2i(id.xy);
  if cell.x >= piece.cells.x {
    return;
  }
  // Where the maps end, the surface need not.
  let isInside = all(cell > vec2i()) && all(cell < piece.cells - 1);
  for (var left = layersIn(cell); left != 0u; left &= left - 1u) {
    let layer = i32(firstTrailingBit(left));
    let index = indexOf(cell, layer);
    let found = samples[index];
    if found.links != 0u && (found.flags & BARE) == 0u {
      if isInside && isAtEdge(found.links) {
        samples[index] = withEdge(found, texelOf(cell), layer == 0);
      }
      after[index] = vec4f(0.0, f32(!isAtEdge(found.links)), restingShareOn(found.slope), 0.0);
    }
  }
}
