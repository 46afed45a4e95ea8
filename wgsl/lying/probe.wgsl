// Measures a host's snow at some points, for `readGround`. The first layer of the maps holds the surfaces to measure.
import package::lib::math::bilinear;
import package::lib::place::TEXEL_METRES;
import package::lying::drift_map::driftedLoad;
import package::lying::exposure::openAtPoint;
import package::lying::piece::heightMaps;
import package::lying::resting::{restingShareOn, TALLEST_ON_NARROW};
import package::lying::storeys::{patchIndex, pressedStoreys};
import package::lying::track_map::isOnStorey;
import package::tracks::tiles::TILE_SIDE;
import package::tracks::traces::{tileOf, traceOffset};

struct Probing {
  /// The texel of the tracks at the focus, from which all places here are measured.
  focusTexel: vec2i,
  /// In metres: the maps' corner, and the side of their texels.
  corner: vec2f,
  texel: f32,
  /// The world height that the maps' heights are measured from.
  base: f32,
  /// Metres of snow in the open.
  depth: f32,
  /// How many texels were drawn.
  texels: vec2i,
}

var<uniform> probing: Probing;
/// On input, each holds a point's x and z. On output, it holds the surface's height in the maps and the snow's depth.
var<storage, read_write> probes: array<vec2f>;

/// In metres: a step that snow covers as if it were not there.
const BURIED_STEP = 0.08;
/// In metres: the farthest to look for an edge.
const LOOKING_REACH = 0.6;
/// In texels: snow spans a gap this wide.
const WIDEST_GAP = 4;
/// Slopes are clamped to this rise over run.
const STEEPEST = 6.0;
/// In metres: stands for the breadth of a surface with no edge in reach.
const BROAD = 1e3;

fn surfaceAt(texel: vec2i) -> f32 {
  return textureLoad(heightMaps, clamp(texel, vec2i(), probing.texels - 1), 0, 0).r;
}

/// The gentler of the two one-sided slopes, so that an edge or a step adds nothing.
fn slopeAlong(texel: vec2i, axis: vec2i) -> f32 {
  let here = abs(surfaceAt(texel));
  let slopes = vec2f(abs(surfaceAt(texel + axis)) - here, here - abs(surfaceAt(texel - axis))) / probing.texel;
  let gentler = select(slopes.x, slopes.y, abs(slopes.y) < abs(slopes.x));
  return clamp(gentler, -STEEPEST, STEEPEST);
}

/// Metres to where the surface drops away.
fn reachAlong(texel: vec2i, step: vec2i) -> f32 {
  let stride = probing.texel * length(vec2f(step));
  var last = abs(surfaceAt(texel));
  var missed = 0;
  for (var gone = 1; f32(gone) * stride < LOOKING_REACH; gone++) {
    let height = abs(surfaceAt(texel + step * gone));
    let isDrop = height < last - BURIED_STEP;
    missed = select(0, missed + 1, isDrop);
    last = select(min(height, last + 2.0 * stride), last, isDrop);
    if missed > WIDEST_GAP {
      return (f32(gone - missed) + 0.5) * stride;
    }
  }
  return BROAD;
}

/// The least width of the surface through a texel, in metres, along the axes and the diagonals.
fn breadthAt(texel: vec2i) -> f32 {
  var steps = array(vec2i(1, 0), vec2i(0, 1), vec2i(1, 1), vec2i(1, -1));
  var breadth = BROAD;
  for (var index = 0; index < 4; index++) {
    breadth = min(breadth, reachAlong(texel, steps[index]) + reachAlong(texel, -steps[index]));
  }
  return breadth;
}

fn riseOfTracks(point: vec2f, height: f32, depth: f32) -> f32 {
  let first = probing.focusTexel + vec2i(floor(point / TEXEL_METRES));
  var rises: vec4f;
  for (var corner = 0; corner < 4; corner++) {
    let texel = first + vec2i(corner & 1, corner >> 1u);
    let storey = pressedStoreys[patchIndex(tileOf(texel).slot, texel & vec2i(TILE_SIDE - 1))];
    rises[corner] = select(0.0, traceOffset(texel, depth), isOnStorey(storey, height, 0.0));
  }
  return bilinear(rises, fract(point / TEXEL_METRES));
}

@compute @workgroup_size(64)
fn probe(@builtin(global_invocation_id) id: vec3u) {
  if id.x >= arrayLength(&probes) {
    return;
  }
  let point = probes[id.x];
  let at = (point - probing.corner) / probing.texel;
  let texel = vec2i(floor(at));
  let surface = surfaceAt(texel);
  let slope = vec2f(slopeAlong(texel, vec2i(1, 0)), slopeAlong(texel, vec2i(0, 1)));
  let height = abs(surface) + dot(slope, fract(at) - 0.5) * probing.texel;
  let exposure = openAtPoint(point, probing.base + height, 0.0).x;
  let load = driftedLoad(probing.depth, exposure, point, probing.base + height) * restingShareOn(slope);
  let laid = select(0.0, min(load, TALLEST_ON_NARROW * breadthAt(texel)), surface > 0.0);
  let depth = max(laid + riseOfTracks(point, probing.base + height, laid), 0.0);
  probes[id.x] = select(vec2f(height, depth), vec2f(), surface == 0.0);
}
