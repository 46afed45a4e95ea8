// Presses a host's snow: by strokes, and by stamps, which are the undersides of its objects swept along their paths.
import package::lib::math::{distanceToSegment, heading};
import package::lib::place::TEXEL_METRES;
import package::lying::drift_map::driftedLoad;
import package::lying::piece::heightMaps;
import package::lying::storeys::{patchIndex, pressedStoreys};
import package::lying::track_map::{EVERY_STOREY, STOREY_PERIOD};
import package::tracks::brush::STAMP;
import package::tracks::strokes::{LEAST_RIM_SHARE, lumpiness, refillTile, Stroke, strokes, texelInBlock};
import package::tracks::strokes::{TileJob, tileJobs, traceOf, traceTexels};
import package::tracks::tiles::{packTexel, refilledTexel, texelIndex, TILE_SIDE};

struct Stamps {
  /// The texel of the tracks that is the first of `heightMaps`, and how many of those were drawn.
  firstTexel: vec2i,
  texels: vec2i,
  /// In metres: the height that is 0 in the maps, and the depth of the snow.
  base: f32,
  snowDepth: f32,
  /// Metres that were added to each stroke's depth so that it can cut through drifts.
  forDrifts: f32,
  /// The first texel, in metres from the focus.
  fromFocus: vec2f,
}

/// In metres. Both are 0 where nothing is pressed.
struct Cut {
  depth: f32,
  /// The height of the pressed surface, above `stamps.base`.
  surface: f32,
}

var<uniform> stamps: Stamps;

/// The layers of the maps: the objects from below, and the surfaces that they stand on.
const UNDERSIDES = 0;
const SURFACES = 1;
const MOST_SWEEP_STEPS = 48.0;
const RIM_TAPS = 6;
/// In metres: an object this near to a surface has pressed through all the snow on it.
const TOUCHING = 0.04;

fn deeperOf(first: Cut, second: Cut) -> Cut {
  if second.depth > first.depth {
    return second;
  }
  return first;
}

/// What an object cuts at a texel, standing as the maps show it.
fn stampAt(texel: vec2i, strokeDepth: f32) -> Cut {
  let at = texel - stamps.firstTexel;
  if any(at < vec2i()) || any(at >= stamps.texels) {
    return Cut();
  }
  let underside = abs(textureLoad(heightMaps, at, UNDERSIDES, 0).r);
  let surface = textureLoad(heightMaps, at, SURFACES, 0).r;
  let clearance = max(underside - surface, 0.0);
  let offset = stamps.fromFocus + vec2f(at) * TEXEL_METRES;
  let lying = driftedLoad(stamps.snowDepth, 1.0, offset, stamps.base + surface);
  // Where it touches the surface, a resting object cuts deeper than the snow: see `LASTING_DEPTH` in stamps.ts.
  let isTouching = clearance < min(TOUCHING, 0.25 * lying);
  let lasting = select(0.0, strokeDepth - stamps.forDrifts - stamps.snowDepth, isTouching);
  let depth = lying + lasting - clearance;
  if min(underside, surface) > 0.0 && depth > 0.0 {
    return Cut(depth, surface);
  }
  return Cut();
}

/// The deepest cut at a point while the object moved along the stroke. The maps show it at the stroke's end.
fn sweptStampAt(stroke: Stroke, corner: vec2i, point: vec2f) -> Cut {
  let travel = stroke.end - stroke.start;
  let steps = min(ceil(length(travel) / TEXEL_METRES), MOST_SWEEP_STEPS);
  var deepest = Cut();
  for (var step = 0.0; step <= steps; step += 1.0) {
    let atEnd = point + travel * (step / max(steps, 1.0));
    if distance(atEnd, stroke.end) <= stroke.radius {
      deepest = deeperOf(deepest, stampAt(corner + vec2i(round(atEnd / TEXEL_METRES)), stroke.depth));
    }
  }
  return deepest;
}

/// xy: the cut and the rim, as `traceOf` gives them. z: the pressed surface's height. A rim rises beside any cut.
fn stampedTraceOf(stroke: Stroke, corner: vec2i, point: vec2f, lumps: f32) -> vec3f {
  const RIM_REACH = 2.0 * TEXEL_METRES;
  let here = sweptStampAt(stroke, corner, point);
  var beside = here;
  for (var tap = 0; tap < RIM_TAPS; tap++) {
    beside = deeperOf(beside, sweptStampAt(stroke, corner, point + RIM_REACH * heading(f32(tap) / f32(RIM_TAPS))));
  }
  let rim = LEAST_RIM_SHARE * min(beside.depth, stamps.snowDepth) * lumps;
  return vec3f(here.depth, select(rim, 0.0, here.depth > 0.0), beside.surface);
}

fn pressTexel(job: TileJob, within: vec2i) {
  let index = texelIndex(job.slot, within);
  let corner = job.cell * TILE_SIDE;
  let point = vec2f(within) * TEXEL_METRES;
  let lumps = lumpiness(corner + within);
  var trace = refilledTexel(traceTexels[index], 0u);
  for (var i = 0u; i < job.strokeCount; i++) {
    let stroke = strokes[job.firstStroke + i];
    if distanceToSegment(point, stroke.start, stroke.end) < stroke.radius + stroke.rimWidth {
      var made = vec3f(traceOf(stroke, within, lumps), 0.0);
      var storey = EVERY_STOREY;
      if stroke.brush == STAMP {
        made = stampedTraceOf(stroke, corner, point, lumps);
        storey = fract((stamps.base + made.z) / STOREY_PERIOD);
      }
      trace = max(trace, made.xy);
      if any(made.xy > vec2f()) {
        pressedStoreys[patchIndex(job.slot, within)] = storey;
      }
    }
  }
  traceTexels[index] = packTexel(trace);
}

@compute @workgroup_size(64)
fn press(@builtin(global_invocation_id) id: vec3u) {
  let job = tileJobs[id.y];
  refillTile(job, id.x);
  // Visits each set bit, from the lowest.
  for (var remaining = job.blocks; remaining != 0u; remaining &= remaining - 1u) {
    pressTexel(job, texelInBlock(firstTrailingBit(remaining), id.x));
  }
}
