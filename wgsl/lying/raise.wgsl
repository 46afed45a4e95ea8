// Makes the blanket's triangles, for a host to draw. A workgroup does one block of cells that is in view.
import package::lying::footing::{footingIndex, unpackFooting};
import package::lying::links::{isAtEdge, linkedLayer, stepAlong};
import package::lying::piece::LAYERS;
import package::lying::sheet::{presenceOf, raised, Raised, Sheet};
import package::lying::track_map::riseAt;

struct Block {
  firstCell: vec2i,
  sheet: u32,
}

/// The arguments of an indexed, indirect draw; and how many vertices and indices blocks have asked for.
struct Tally {
  indexCount: atomic<u32>,
  instanceCount: u32,
  firstIndex: u32,
  baseVertex: u32,
  firstInstance: u32,
  vertices: atomic<u32>,
  indices: atomic<u32>,
}

const MOST_SHEETS = 24;
var<uniform> sheets: array<Sheet, MOST_SHEETS>;
var<storage> blocks: array<Block>;
var<storage> footings: array<vec4u>;
/// Metres from the focus, with the metres of snow that got there; and normals, with the share of the sky, which is
/// negative on a sheet that takes no tracks.
var<storage, read_write> positions: array<vec4f>;
var<storage, read_write> normals: array<vec4f>;
var<storage, read_write> indices: array<u32>;
var<storage, read_write> tally: Tally;

const WORKGROUP_SIZE = 128u;
/// Cells along a block. It has a vertex more than that, and a ring around those for their normals.
const BLOCK_SIDE = 8;
const SIDE = BLOCK_SIDE + 3;
const SLOTS = SIDE * SIDE * LAYERS;
/// A block has no more indices than this.
const MOST_INDICES = 9 * BLOCK_SIDE * BLOCK_SIDE * LAYERS;
/// In cells: how far under the surface a vertex with no snow lies, and how far above it a cut one stays.
const SUNK = 0.04;
const CUT_FLOOR = 0.06;

/// For each vertex: its top; its links, and a bit if it shows; and its place among the block's vertices.
var<workgroup> tops: array<vec3f, SLOTS>;
var<workgroup> marks: array<u32, SLOTS>;
var<workgroup> places: array<u32, SLOTS>;
var<workgroup> vertexCount: atomic<u32>;
var<workgroup> indexCount: atomic<u32>;
var<workgroup> firstVertex: u32;
var<workgroup> firstIndex: u32;
var<workgroup> hasRoom: bool;

const SHOWS = 256u;

var<private> own: array<Raised, LAYERS>;
/// The triangles of this invocation's cell, by places among the block's vertices.
var<private> triangles: array<vec3u, 3 * LAYERS>;
var<private> triangleCount: u32;

fn slotOf(at: vec2i, layer: i32) -> i32 {
  return (layer * SIDE + at.y) * SIDE + at.x;
}

/// The slot that a vertex is joined to in some way, or −1.
fn slotBeside(slot: i32, way: i32) -> i32 {
  if slot < 0 {
    return -1;
  }
  let layer = linkedLayer(marks[slot], way);
  let step = stepAlong(way);
  return select(-1, layer * SIDE * SIDE + slot % (SIDE * SIDE) + step.y * SIDE + step.x, layer >= 0);
}

fn shapeVertex(sheet: Sheet, cell: vec2i, at: vec2i, layer: i32, isInBlock: bool) {
  let footing = unpackFooting(footings[sheet.storeStart + footingIndex(cell, layer, sheet.storeSide)]);
  if footing.links == 0u {
    return;
  }
  let slot = slotOf(at, layer);
  let vertex = raised(sheet, footing, cell, layer == 0);
  let presence = presenceOf(sheet, (sheet.focusFromSheet * vec4f(vertex.base, 1.0)).xyz);
  own[layer] = vertex;
  tops[slot] = vertex.base + vec3f(0.0, vertex.thickness, 0.0);
  marks[slot] = footing.links | select(0u, SHOWS, vertex.thickness * presence > SUNK * sheet.cellSize * 0.1);
  if isInBlock {
    places[slot] = atomicAdd(&vertexCount, select(1u, 2u, isAtEdge(footing.links)));
  }
}

fn addTriangle(corners: vec3u) {
  triangles[triangleCount] = corners;
  triangleCount++;
}

/// Hangs a wall of snow from the line between two vertices at an edge, down to their feet.
fn addSkirt(first: i32, second: i32) {
  if isAtEdge(marks[first]) && isAtEdge(marks[second]) && triangleCount + 2u <= u32(3 * LAYERS) {
    addTriangle(vec3u(places[first], places[second], places[second] + 1u));
    addTriangle(vec3u(places[first], places[second] + 1u, places[first] + 1u));
  }
}

/// Follows a surface around a cell from one of its corners, anticlockwise from above. Only the first corner of a run
/// makes its triangles. `corner` counts from the one at −x, −z.
fn joinFrom(start: i32, corner: i32) {
  let way = (5 - corner) & 3;
  let second = slotBeside(start, way);
  let third = slotBeside(second, (way + 3) & 3);
  let fourth = slotBeside(third, (way + 2) & 3);
  let isFirst = slotBeside(start, (way + 3) & 3) < 0 || (corner == 0 && fourth >= 0 && slotBeside(fourth, 2) == start);
  let shown = marks[start] | marks[max(second, 0)] | select(0u, marks[max(third, 0)], third >= 0);
  if second < 0 || !isFirst || ((shown | select(0u, marks[max(fourth, 0)], fourth >= 0)) & SHOWS) == 0u {
    return;
  }
  if third < 0 {
    addSkirt(start, second);
  } else if triangleCount + 2u <= u32(3 * LAYERS) {
    addTriangle(vec3u(places[start], places[second], places[third]));
    if fourth < 0 {
      addSkirt(start, third);
    } else {
      addTriangle(vec3u(places[start], places[third], places[fourth]));
    }
  }
}

fn joinCell(at: vec2i) {
  for (var corner = 0; corner < 4; corner++) {
    let offset = vec2i(corner >> 1u, ((corner + 1) >> 1u) & 1);
    for (var layer = 0; layer < LAYERS; layer++) {
      let start = slotOf(at + offset, layer);
      if marks[start] != 0u {
        joinFrom(start, corner);
      }
    }
  }
}

/// Blocks that do not fit are left out, and the coat shows in their place.
fn claimRoom() {
  let wanted = vec2u(atomicAdd(&vertexCount, 0u), atomicAdd(&indexCount, 0u));
  if wanted.y == 0u {
    return;
  }
  firstVertex = atomicAdd(&tally.vertices, wanted.x);
  if firstVertex + wanted.x > arrayLength(&positions) {
    return;
  }
  firstIndex = atomicAdd(&tally.indices, wanted.y);
  hasRoom = firstIndex + u32(MOST_INDICES) <= arrayLength(&indices);
  if hasRoom {
    atomicMax(&tally.indexCount, firstIndex + wanted.y);
  }
}

/// Where there is no neighbour, the foot takes its place.
fn tangentAlong(slot: i32, way: i32, foot: vec3f, cellSize: f32) -> vec3f {
  let ahead = slotBeside(slot, way);
  let behind = slotBeside(slot, way + 2);
  let step = vec3f(vec2f(stepAlong(way)), 0.0).xzy * (0.05 * cellSize);
  let end = select(tops[slot], foot, dot(foot - tops[slot], step) > 0.0);
  let start = select(tops[slot], foot, dot(foot - tops[slot], step) < 0.0);
  return select(end, tops[max(ahead, 0)], ahead >= 0) - select(start, tops[max(behind, 0)], behind >= 0) + step;
}

fn normalOf(slot: i32, vertex: Raised, cellSize: f32) -> vec3f {
  let across = cross(tangentAlong(slot, 1, vertex.foot, cellSize), tangentAlong(slot, 0, vertex.foot, cellSize));
  return normalize(vec3f(across.x, abs(across.y) + 1e-12, across.z));
}

/// The way out of the wall of snow between a vertex and its foot.
fn skirtNormalOf(vertex: Raised) -> vec3f {
  let outward = vertex.foot.xz - vertex.base.xz;
  let level = outward / max(length(outward), 1e-9) * max(vertex.thickness, 0.0);
  return normalize(vec3f(level.x, length(outward) + 1e-9, level.y));
}

fn writeVertex(sheet: Sheet, slot: i32, vertex: Raised) {
  let base = (sheet.focusFromSheet * vec4f(vertex.base, 1.0)).xyz;
  let up = normalize((sheet.focusFromSheet * vec4f(0.0, 1.0, 0.0, 0.0)).xyz);
  let presence = presenceOf(sheet, base);
  let rise = sheet.takesTracks * riseAt(base, sheet.cellSize);
  let least = min(CUT_FLOOR * sheet.cellSize, vertex.thickness);
  let thickness = clamp(vertex.thickness + rise, least, 2.0 * vertex.thickness);
  let sunk = SUNK * sheet.cellSize * (1.0 - saturate(presence * vertex.thickness / (SUNK * sheet.cellSize)));
  let sky = max(vertex.sky, 1e-3) * (2.0 * sheet.takesTracks - 1.0);
  let top = vertex.base + vec3f(0.0, thickness * presence - sunk, 0.0);
  let place = firstVertex + places[slot];
  var normal = normalOf(slot, vertex, sheet.cellSize);
  if isAtEdge(marks[slot]) {
    let side = skirtNormalOf(vertex);
    let foot = (sheet.focusFromSheet * vec4f(vertex.foot, 1.0)).xyz;
    positions[place + 1u] = vec4f(foot - up * sunk, vertex.load);
    normals[place + 1u] = vec4f((sheet.focusFromSheet * vec4f(mix(normal, side, presence), 0.0)).xyz, sky);
  }
  positions[place] = vec4f((sheet.focusFromSheet * vec4f(top, 1.0)).xyz, vertex.load);
  normals[place] = vec4f((sheet.focusFromSheet * vec4f(normal, 0.0)).xyz, sky);
}

fn writeBlock(sheet: Sheet, at: vec2i, ownIndex: u32) {
  for (var layer = 0; layer < LAYERS; layer++) {
    if marks[slotOf(at, layer)] != 0u {
      writeVertex(sheet, slotOf(at, layer), own[layer]);
    }
  }
  for (var triangle = 0u; triangle < triangleCount; triangle++) {
    let first = firstIndex + ownIndex + 3u * triangle;
    let corners = triangles[triangle] + firstVertex;
    indices[first] = corners.x;
    indices[first + 1u] = corners.y;
    indices[first + 2u] = corners.z;
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn raise(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) local: u32) {
  let block = blocks[group.x];
  let sheet = sheets[block.sheet];
  let at = vec2i(i32(local) % SIDE, i32(local) / SIDE);
  let isInBlock = all(at >= vec2i(1)) && all(at <= vec2i(BLOCK_SIDE + 1));
  if at.y < SIDE {
    for (var layer = 0; layer < LAYERS; layer++) {
      shapeVertex(sheet, block.firstCell + at - 1, at, layer, isInBlock);
    }
  }
  workgroupBarrier();
  if isInBlock && all(at <= vec2i(BLOCK_SIDE)) {
    joinCell(at);
  }
  let ownIndex = atomicAdd(&indexCount, 3u * triangleCount);
  workgroupBarrier();
  if local == 0u {
    claimRoom();
  }
  workgroupBarrier();
  if hasRoom && isInBlock {
    writeBlock(sheet, at, ownIndex);
  }
}
