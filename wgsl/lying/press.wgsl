// Presses a host's snow: by strokes, and by stamps, which are the undersides of its objects swept along their way.
import package::lib::math::{distanceToSegment, heading};
import package::lib::place::TEXEL_METRES;
import package::lying::drift_map::driftedLoad;
import package::lying::piece::heightMaps;
import package::lying::storeys::{storeyIndex, storeys};
import package::lying::track_map::{EVERY_STOREY, STOREY_PERIOD};
import package::tracks::brush::STAMP;
import package::tracks::strokes::{lumpiness, refillTile, RIM_SHARES, Stroke, strokes, texelInBlock, TileJob, tileJobs};
import package::tracks::strokes::{traceOf, traceTexels};
import package::tracks::tiles::{packTexel, refilledTexel, texelIndex, TILE_SIDE};

struct Stamps {
  /// The texel of the tracks that is the first of `heightMaps`, and how many of those were drawn.
  firstTexel: vec2i,
  texels: vec2i,
  /// In metres: the height that is 0 in the maps, and the depth of the snow.
  base: f32,
  snowDepth: f32,
  /// Metres by which a stroke is deeper than it cuts in the open, to have room for drifts.
  forDrifts: f32,
  /// The first texel, in metres from the focus.
  fromFocus: vec2f,
}

var<uniform> stamps: Stamps;

/// The layers of the maps: the objects from below, and the surfaces that they stand on.
const UNDERSIDES = 0;
const SURFACES = 1;
const MOST_SWEEP_STEPS = 48.0;
const RIM_TAPS = 6;
/// In metres: an object this near to a surface has pressed through all the snow on it.
const TOUCHING = 0.04;

/// The depth of a cut, and the height of the surface there.
fn stampAt(texel: vec2i, depth: f32) -> vec2f {
  let at = texel - stamps.firstTexel;
  if any(at < vec2i()) || any(at >= stamps.texels) {
    return vec2f();
  }
  let underside = abs(textureLoad(heightMaps, at, UNDERSIDES, 0).r);
  let surface = textureLoad(heightMaps, at, SURFACES, 0).r;
  let clearance = max(underside - surface, 0.0);
  let offset = stamps.fromFocus + vec2f(at) * TEXEL_METRES;
  let lying = driftedLoad(stamps.snowDepth, 1.0, offset, stamps.base + surface);
  // A stamp that is deeper than the snow lasts longer, where it gets all the way down.
  let lasting = select(0.0, depth - stamps.forDrifts - stamps.snowDepth, clearance < min(TOUCHING, 0.25 * lying));
  let cut = lying + lasting - clearance;
  return select(vec2f(), vec2f(cut, surface), min(underside, surface) > 0.0 && cut > 0.0);
}

/// The maps show the object at the stroke's end. Its deepest cut on the way there is kept.
fn sweptStampAt(stroke: Stroke, corner: vec2i, point: vec2f) -> vec2f {
  let way = stroke.end - stroke.start;
  let steps = min(ceil(length(way) / TEXEL_METRES), MOST_SWEEP_STEPS);
  var deepest = vec2f();
  for (var step = 0.0; step <= steps; step += 1.0) {
    let atEnd = point + way * (step / max(steps, 1.0));
    if distance(atEnd, stroke.end) <= stroke.radius {
      let stamp = stampAt(corner + vec2i(round(atEnd / TEXEL_METRES)), stroke.depth);
      deepest = select(deepest, stamp, stamp.x > deepest.x);
    }
  }
  return deepest;
}

/// The cut, the rim and the surface's height. Snow heaps up beside a cut that is near.
fn stampedTraceOf(stroke: Stroke, corner: vec2i, point: vec2f, lumps: f32) -> vec3f {
  const RIM_REACH = 2.0 * TEXEL_METRES;
  let here = sweptStampAt(stroke, corner, point);
  var beside = here;
  for (var tap = 0; tap < RIM_TAPS; tap++) {
    let stamp = sweptStampAt(stroke, corner, point + RIM_REACH * heading(f32(tap) / f32(RIM_TAPS)));
    beside = select(beside, stamp, stamp.x > beside.x);
  }
  let rim = RIM_SHARES.x * min(beside.x, stamps.snowDepth) * lumps;
  return vec3f(here.x, select(rim, 0.0, here.x > 0.0), beside.y);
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
        storeys[storeyIndex(job.slot, within)] = storey;
      }
    }
  }
  traceTexels[index] = packTexel(trace);
}

@compute @workgroup_size(64)
fn press(@builtin(global_invocation_id) id: vec3u) {
  let job = tileJobs[id.y];
  refillTile(job, id.x);
  // Each turn takes the lowest of the bits that are left.
  for (var left = job.blocks; left != 0u; left &= left - 1u) {
    pressTexel(job, texelInBlock(firstTrailingBit(left), id.x));
  }
}
