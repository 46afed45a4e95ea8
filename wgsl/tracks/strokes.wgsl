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
  /// Steps of refill since the tile was last written; the most there can be for a new tile, which clears it.
  refill: u32,
  firstStroke: u32,
  strokeCount: u32,
  /// A bit for each block that they reach, row by row.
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
  /// A unit vector along it, and how many of its widths the brush has already been drawn, wrapped.
  heading: vec2f,
  drawn: f32,
  brush: u32,
}

var<storage> tileJobs: array<TileJob>;
var<storage> strokes: array<Stroke>;
var<storage, read_write> traceTexels: array<u32>;

const BLOCK_SIDE = 8u;
const BLOCKS_ACROSS = u32(TILE_SIDE) / BLOCK_SIDE;
/// The rim's height over the cut's depth: the first for a narrow cut, which moves less snow.
const RIM_SHARES = vec2f(0.2, 0.3);
/// The share of a flat cut's width that is level.
const FLAT_BOTTOM = 0.62;
/// In its own widths from the cut's edge: where a rim starts, and where its crest is.
const RIM_SHAPE = vec2f(-0.5, 0.1);
/// A rim's mean height, and how much lumps and crumbs change it.
const LUMPINESS = vec3f(0.9, 0.55, 0.2);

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

fn rimOf(stroke: Stroke, range: f32) -> f32 {
  let outward = (range - stroke.radius) / stroke.rimWidth;
  let height = max(RIM_SHARES.x * stroke.depth, RIM_SHARES.y * min(stroke.depth, stroke.radius));
  return height * ramp(RIM_SHAPE, outward) * (1.0 - smoothstep(RIM_SHAPE.y, 1.0, outward));
}

/// Pushed snow heaps up in lumps. About 1.
fn lumpiness(texel: vec2i) -> f32 {
  let cell = bitcast<vec2u>(texel);
  let lumps = perlin(cell >> vec2u(2u), (vec2f(cell & vec2u(3u)) + 0.5) / 4.0, vec2u(1u << 20u), 1u);
  return dot(LUMPINESS, vec3f(1.0, lumps, unitFrom(hashCell(cell, 2u))));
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

/// The cut and the rim that a stroke leaves at a texel of a tile.
fn traceOf(stroke: Stroke, within: vec2i, lumps: f32) -> vec2f {
  let point = vec2f(within) * TEXEL_METRES;
  let range = distanceToSegment(point, stroke.start, stroke.end);
  return vec2f(cutOf(stroke, range) * pressureOf(stroke, point), rimOf(stroke, range) * lumps);
}
