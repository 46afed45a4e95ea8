// For each sample at an edge, finds where within its cell the surface ends. Also sets the first `Shape` for relax.wgsl.
import package::lying::links::{DIRECTIONS, isAtEdge, linkedStorey, stepAlong};
import package::lying::piece::{buriedStep, heightIn, heightsAt, nearestOf, piece, texelOf, TEXELS_PER_CELL};
import package::lying::resting::restingShareOn;
import package::lying::samples::{after, AT_STEP, AT_WALL, BARE, BREADTH_SHIFT, indexOf, Sample, samples, storeysIn};
import package::lying::shape::{packShape, Shape};

/// In texels: the radius of the disc around a sample that is searched for its edge.
const WINDOW = 5;
/// In cells: the least and the greatest distance from a sample to its edge.
const INSETS = vec2f(0.06, 1.0);
/// A texel belongs to the surface if it is off its plane by less than this slope.
const BENDING = 0.7;
/// A step up to this many times the headroom is one that snow reaches over. A taller one is a wall.
const TALLEST_STEP = 1.5;
/// In cells: the farthest that snow reaches in under the snow on a step.
const BROADEST_STEP = 6u;

/// The part of that disc in which the surface is missing.
struct Missing {
  /// Its first moment, in texels, which points toward the edge.
  moment: vec2f,
  /// Shares of the disc: all that is missing, the part where a step rises, and the part where a wall does.
  all: f32,
  step: f32,
  wall: f32,
}

/// The sum of the directions in which a sample has no link.
fn unlinkedDirection(links: u32) -> vec2f {
  var sum = vec2i();
  for (var direction = 0; direction < DIRECTIONS; direction++) {
    sum += select(vec2i(), stepAlong(direction), linkedStorey(links, direction) < 0);
  }
  return vec2f(sum);
}

/// What is missing on the side where a sample has neighbours is a gap that snow spans, and no part of its edge.
fn isBehind(offset: vec2f, direction: vec2f) -> bool {
  const BEHIND_COSINE = -0.2;
  return dot(offset, direction) < BEHIND_COSINE * length(offset) * length(direction);
}

/// Where the topmost surface ends and a higher one starts, a wall joins them.
fn missingAround(texel: vec2i, surface: Sample, isTopmost: bool) -> Missing {
  let texelSize = piece.cellSize / f32(TEXELS_PER_CELL);
  let direction = unlinkedDirection(surface.links);
  var sum = Missing();
  var weights = 0.0;
  for (var z = 1 - WINDOW; z < WINDOW; z++) {
    for (var x = 1 - WINDOW; x < WINDOW; x++) {
      let offset = vec2f(f32(x), f32(z));
      let weight = saturate(f32(WINDOW) - length(offset));
      let plane = surface.height + dot(surface.slope, offset) * texelSize;
      let heights = heightsAt(texel + vec2i(x, z));
      let found = nearestOf(heights, plane);
      let rise = found - plane;
      let isMissing = found <= 0.0 || abs(rise) > buriedStep() + BENDING * length(offset) * texelSize;
      if isMissing && !isBehind(offset, direction) {
        let isStep = rise > 0.0 && rise < TALLEST_STEP * piece.headroom;
        sum.moment += weight * offset;
        sum.all += weight;
        sum.step += weight * f32(isStep);
        sum.wall += weight * f32(!isStep && isTopmost && heights.x > plane);
      }
      weights += weight;
    }
  }
  return Missing(sum.moment / weights, sum.all / weights, sum.step / weights, sum.wall / weights);
}

/// An edge at a distance pulls as a neighbour of no depth would at that distance (Shortley & Weller 1938).
fn pullOfEdges(links: u32, outward: vec2f, inset: f32) -> f32 {
  var pull = 0.0;
  for (var direction = 0; direction < DIRECTIONS; direction++) {
    if linkedStorey(links, direction) < 0 {
      pull += max(dot(outward, vec2f(stepAlong(direction))) / inset, 1.0);
    }
  }
  // An edge that faces no missing neighbour, as at the end of a spanned gap, still pulls as much as a diagonal one.
  return max(pull, sqrt(0.5) / inset);
}

/// For how many whole cells a step goes on beyond a sample's edge. Snow that reached farther in under it would come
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

/// Fills in a sample's edge. The share of a disc beyond a straight edge gives its distance, to a fraction of a texel.
fn withEdge(found: Sample, texel: vec2i, isTopmost: bool) -> Sample {
  // In cells: the distance at which the disc just misses the edge, if its missing share were linear in the distance.
  const REACH = 0.95;
  // In cells: the edge is moved inward by this, since the coat hides a gap but nothing hides an overshoot.
  const CAUTION = 0.1;
  // The small weight of the links in the edge's direction. They decide it where the disc shows none.
  const LINKS_WEIGHT = 0.02;
  // The edge is the foot of a step or a wall if those make up more than this share of what is missing.
  const MOSTLY_RISING = 0.6;
  var surface = found;
  let missing = missingAround(texel, surface, isTopmost);
  let outward = normalize(missing.moment + LINKS_WEIGHT * unlinkedDirection(surface.links) + vec2f(1e-5, 0.0));
  let inset = clamp(REACH * (1.0 - 2.0 * missing.all) - CAUTION, INSETS.x, INSETS.y);
  surface.toEdge = outward * inset;
  if missing.step + missing.wall > MOSTLY_RISING * missing.all {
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
  // The rim of the piece is no edge: the surface may go on beyond the maps.
  let isInside = all(cell > vec2i()) && all(cell < piece.cells - 1);
  for (var remaining = storeysIn(cell); remaining != 0u; remaining &= remaining - 1u) {
    let storey = i32(firstTrailingBit(remaining));
    let index = indexOf(cell, storey);
    let found = samples[index];
    if found.links != 0u && (found.flags & BARE) == 0u {
      if isInside && isAtEdge(found.links) {
        samples[index] = withEdge(found, texelOf(cell), storey == 0);
      }
      after[index] = packShape(Shape(0.0, f32(!isAtEdge(found.links)), restingShareOn(found.slope), 0.0));
    }
  }
}
