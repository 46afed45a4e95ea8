// What strokes do to the trace tiles that they touch. A workgroup does one tile, a block at a time.
import package::tracks::brush::brushAt;
import package::tracks::tiles::{packTexel, refilledTexel, texelIndex, TILE_SIDE};
import package::lib::hash::{hashCell, unitFrom};
import package::lib::math::{distanceToSegment, ramp, square};
import package::lib::noise::perlin;
import package::lib::place::TEXEL_METRES;

struct TileJob {
  cell: vec2i,
  slot: u32,
  /// Steps of refill since the tile was last written. A new tile has the greatest value, which clears it.
  refill: u32,
  firstStroke: u32,
  strokeCount: u32,
  /// A bit for each block that those strokes reach, row by row.
  blocks: u32,
}

/// In metres, from the tile's corner.
struct Stroke {
  start: vec2f,
  end: vec2f,
  radius: f32,
  depth: f32,
  /// 0 for a flat bottom, 1 for the bowl that a sphere leaves.
  roundness: f32,
  /// How far out the rim reaches, beyond the radius.
  rimWidth: f32,
  /// A unit vector along it.
  heading: vec2f,
  /// How far along its pattern the brush is at `start`, in widths of the stroke.
  drawn: f32,
  /// One of the kinds in brush.wgsl.
  brush: u32,
}

var<storage> tileJobs: array<TileJob>;
var<storage> strokes: array<Stroke>;
var<storage, read_write> traceTexels: array<u32>;

const BLOCK_SIDE = 8u;
const BLOCKS_ACROSS = u32(TILE_SIDE) / BLOCK_SIDE;
/// A rim is at least this share of the cut's depth high. That is all for a narrow cut, which moves little snow.
const LEAST_RIM_SHARE = 0.2;
/// The same for a cut whose radius is at least its depth.
const WIDE_RIM_SHARE = 0.3;
/// The share of a flat cut's width that is level.
const FLAT_BOTTOM = 0.62;
/// The range over which a rim rises to its crest, in rim widths outward from the cut's edge.
const RIM_SHAPE = vec2f(-0.5, 0.1);
/// The terms of a rim's height factor: a constant, the weight of smooth lumps, and that of crumbs one texel wide.
const RIM_BASE = 0.9;
const RIM_LUMPS = 0.55;
const RIM_CRUMBS = 0.2;

/// The cut's depth in metres, at `range` metres from the stroke's line.
fn cutOf(stroke: Stroke, range: f32) -> f32 {
  // The cut stops a texel short, so that filtering lowers nothing beyond the radius.
  let across = range / max(stroke.radius - TEXEL_METRES, TEXEL_METRES);
  let flat = 1.0 - smoothstep(FLAT_BOTTOM, 1.0, across);
  return stroke.depth * mix(flat, max(1.0 - square(across), 0.0), stroke.roundness);
}

fn pressureOf(stroke: Stroke, point: vec2f) -> f32 {
  let offset = (point - stroke.start) / (2.0 * stroke.radius);
  let across = dot(offset, vec2f(stroke.heading.y, -stroke.heading.x));
  return brushAt(stroke.brush, vec2f(across, dot(offset, stroke.heading) + stroke.drawn) + 0.5);
}

/// The rim's height in metres, at `range` metres from the stroke's line.
fn rimOf(stroke: Stroke, range: f32) -> f32 {
  let outward = (range - stroke.radius) / stroke.rimWidth;
  let height = max(LEAST_RIM_SHARE * stroke.depth, WIDE_RIM_SHARE * min(stroke.depth, stroke.radius));
  return height * ramp(RIM_SHAPE, outward) * (1.0 - smoothstep(RIM_SHAPE.y, 1.0, outward));
}

/// A factor of about 1 on the rim's height, since pushed snow heaps up in lumps. Those are 4 texels wide.
fn lumpiness(texel: vec2i) -> f32 {
  let cell = bitcast<vec2u>(texel);
  let lumps = perlin(cell >> vec2u(2u), (vec2f(cell & vec2u(3u)) + 0.5) / 4.0, vec2u(1u << 20u), 1u);
  let crumbs = unitFrom(hashCell(cell, 2u));
  return dot(vec3f(RIM_BASE, RIM_LUMPS, RIM_CRUMBS), vec3f(1.0, lumps, crumbs));
}

fn texelInBlock(block: u32, invocation: u32) -> vec2i {
  let corner = BLOCK_SIDE * vec2u(block % BLOCKS_ACROSS, block / BLOCKS_ACROSS);
  return vec2i(corner + vec2u(invocation % BLOCK_SIDE, invocation / BLOCK_SIDE));
}

/// Wears a tile down by what has filled it since it was last written.
fn refillTile(job: TileJob, invocation: u32) {
  for (var block = 0u; block < BLOCKS_ACROSS * BLOCKS_ACROSS; block++) {
    let index = texelIndex(job.slot, texelInBlock(block, invocation));
    traceTexels[index] = packTexel(refilledTexel(traceTexels[index], job.refill));
  }
}

/// The cut's depth (x) and the rim's height (y), in metres, that a stroke leaves at a texel of a tile.
fn traceOf(stroke: Stroke, within: vec2i, lumps: f32) -> vec2f {
  let point = vec2f(within) * TEXEL_METRES;
  let range = distanceToSegment(point, stroke.start, stroke.end);
  return vec2f(cutOf(stroke, range) * pressureOf(stroke, point), rimOf(stroke, range) * lumps);
}
