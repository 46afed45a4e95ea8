// Makes the blanket's triangles, for a host to draw. A workgroup does one block of cells that is in view.
import package::lying::block::{BLOCK_SIDE, Facet, facetsFrom, marks, PLACE_SHIFT, placeOf, SHOWS, SIDE, slotBeside};
import package::lying::block::{slotOf, SLOTS, startsAround};
import package::lying::footing::{footingIndex, unpackFooting};
import package::lying::links::{isAtEdge, PLUS_X, PLUS_Z, stepAlong};
import package::lying::piece::STOREYS;
import package::lying::sheet::{presenceOf, raised, Sheet};
import package::lying::track_map::riseAt;

struct Block {
  firstCell: vec2i,
  sheet: u32,
}

/// The arguments of an indexed, indirect draw; and how many vertices and indices blocks have asked for.
struct DrawCounts {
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
/// xyz: metres from the focus. w: the metres of snow that got there.
var<storage, read_write> positions: array<vec4f>;
/// xyz: the normal. w: the share of the sky that the vertex sees, negated on a sheet that takes no tracks.
var<storage, read_write> normals: array<vec4f>;
var<storage, read_write> indices: array<u32>;
var<storage, read_write> drawCounts: DrawCounts;

const WORKGROUP_SIZE = 128u;
/// In cells: how far under the surface a vertex with no snow lies.
const SUNK = 0.04;
/// In cells: the snow that is left at the bottom of a track, which keeps the blanket above the surface.
const LEAST_UNDER_TRACK = 0.06;
/// The share of the sky is kept in the highest byte of a vertex's mark.
const SKY_SHIFT = 24u;
/// This bit of a mark says that the snow runs level into a step or a wall there.
const FLUSH = 0x80000u;

/// For each slot, `base` and `thickness` of its `Raised`.
var<workgroup> bases: array<vec4f, SLOTS>;
/// For each slot, `foot` and `load` of its `Raised`.
var<workgroup> feet: array<vec4f, SLOTS>;
var<workgroup> vertexCount: atomic<u32>;
var<workgroup> indexCount: atomic<u32>;
var<workgroup> firstVertex: u32;
var<workgroup> firstIndex: u32;
var<workgroup> hasRoom: bool;

fn footingWordsOf(sheet: Sheet, cell: vec2i, storey: i32) -> vec4u {
  return footings[sheet.storeStart + footingIndex(cell, storey, sheet.storeSide)];
}

/// A bit for each storey that has a vertex in a cell.
fn vertexStoreysOf(sheet: Sheet, cell: vec2i) -> u32 {
  var storeyBits = 0u;
  for (var storey = 0; storey < STOREYS; storey++) {
    storeyBits |= u32(unpackFooting(footingWordsOf(sheet, cell, storey)).links != 0u) << u32(storey);
  }
  return storeyBits;
}

/// Works out a vertex into workgroup memory. One in the ring around the block takes no place in the output.
fn shapeVertex(sheet: Sheet, cell: vec2i, at: vec2i, storey: i32, isInBlock: bool) {
  let footing = unpackFooting(footingWordsOf(sheet, cell, storey));
  let vertex = raised(sheet, footing, cell);
  let presence = presenceOf(sheet, (sheet.focusFromSheet * vec4f(vertex.base, 1.0)).xyz);
  let shows = select(0u, SHOWS, vertex.thickness * presence > SUNK * sheet.cellSize * 0.1);
  let flags = footing.links | shows | select(0u, FLUSH, footing.isAtStep);
  let place = atomicAdd(&vertexCount, u32(isInBlock) * select(1u, 2u, isAtEdge(footing.links)));
  let slot = slotOf(at, storey);
  bases[slot] = vec4f(vertex.base, vertex.thickness);
  feet[slot] = vec4f(vertex.foot, vertex.load);
  marks[slot] = flags | (place << PLACE_SHIFT) | (u32(255.0 * saturate(vertex.sky)) << SKY_SHIFT);
}

/// Reserves the block's part of the output buffers. One that does not fit is left out, and the coat shows instead.
fn claimRoom() {
  let wantedVertices = atomicAdd(&vertexCount, 0u);
  let wantedIndices = atomicAdd(&indexCount, 0u);
  if wantedIndices == 0u {
    return;
  }
  firstVertex = atomicAdd(&drawCounts.vertices, wantedVertices);
  if firstVertex + wantedVertices > arrayLength(&positions) {
    return;
  }
  firstIndex = atomicAdd(&drawCounts.indices, wantedIndices);
  hasRoom = firstIndex + wantedIndices <= arrayLength(&indices);
  if hasRoom {
    atomicMax(&drawCounts.indexCount, firstIndex + wantedIndices);
  }
}

fn topOf(slot: i32) -> vec3f {
  let base = bases[max(slot, 0)];
  return base.xyz + vec3f(0.0, base.w, 0.0);
}

/// A central difference along an axis. Where there is no neighbour, the vertex's foot takes its place.
fn tangentAlong(slot: i32, direction: i32, cellSize: f32) -> vec3f {
  let ahead = slotBeside(slot, direction);
  let behind = slotBeside(slot, direction + 2);
  // This small step keeps the tangent from vanishing where both neighbours are missing.
  let step = vec3f(vec2f(stepAlong(direction)), 0.0).xzy * (0.05 * cellSize);
  let top = topOf(slot);
  let foot = select(feet[slot].xyz, top, (marks[slot] & FLUSH) != 0u);
  let end = select(top, foot, dot(foot - top, step) > 0.0);
  let start = select(top, foot, dot(foot - top, step) < 0.0);
  return select(end, topOf(ahead), ahead >= 0) - select(start, topOf(behind), behind >= 0) + step;
}

fn normalOf(slot: i32, cellSize: f32) -> vec3f {
  let across = cross(tangentAlong(slot, PLUS_Z, cellSize), tangentAlong(slot, PLUS_X, cellSize));
  return normalize(vec3f(across.x, abs(across.y) + 1e-12, across.z));
}

/// The normal of the skirt: the wall of snow between a vertex and its foot.
fn skirtNormalOf(slot: i32) -> vec3f {
  let outward = feet[slot].xz - bases[slot].xz;
  let level = outward / max(length(outward), 1e-9) * max(bases[slot].w, 0.0);
  return normalize(vec3f(level.x, length(outward) + 1e-9, level.y));
}

fn writeVertex(sheet: Sheet, slot: i32) {
  let uncut = bases[slot].w;
  let base = (sheet.focusFromSheet * vec4f(bases[slot].xyz, 1.0)).xyz;
  let up = sheet.focusFromSheet[1].xyz;
  let presence = presenceOf(sheet, base);
  let rise = sheet.takesTracks * riseAt(base, sheet.cellSize);
  let thickness = clamp(uncut + rise, min(LEAST_UNDER_TRACK * sheet.cellSize, uncut), 2.0 * uncut);
  let sunk = SUNK * sheet.cellSize * (1.0 - saturate(presence * uncut / (SUNK * sheet.cellSize)));
  let skySign = 2.0 * sheet.takesTracks - 1.0;
  // It is kept above 0, which would have no sign.
  let sky = max(f32(marks[slot] >> SKY_SHIFT) / 255.0, 1e-3) * skySign;
  let place = firstVertex + placeOf(slot);
  let normal = normalOf(slot, sheet.cellSize);
  if isAtEdge(marks[slot]) {
    let foot = (sheet.focusFromSheet * vec4f(feet[slot].xyz, 1.0)).xyz;
    let side = mix(normal, skirtNormalOf(slot), presence);
    positions[place + 1u] = vec4f(foot - up * sunk, feet[slot].w);
    normals[place + 1u] = vec4f((sheet.focusFromSheet * vec4f(side, 0.0)).xyz, sky);
  }
  positions[place] = vec4f(base + up * (thickness * presence - sunk), feet[slot].w);
  normals[place] = vec4f((sheet.focusFromSheet * vec4f(normal, 0.0)).xyz, sky);
}

/// Writes a facet's indices from `first` on, and returns the position after them.
fn writeFacet(facet: Facet, first: u32) -> u32 {
  let corners = facet.corners + firstVertex;
  for (var triangle = 0u; triangle < facet.triangles; triangle++) {
    let others = select(corners.yz, corners.zw, triangle == 1u);
    indices[first + 3u * triangle] = corners.x;
    indices[first + 3u * triangle + 1u] = others.x;
    indices[first + 3u * triangle + 2u] = others.y;
  }
  return first + 3u * facet.triangles;
}

/// How many indices a cell needs. This loop and those below visit each set bit, from the lowest.
fn indicesOfCell(at: vec2i, starts: u32) -> u32 {
  var triangles = 0u;
  for (var remaining = starts; remaining != 0u; remaining &= remaining - 1u) {
    let facets = facetsFrom(at, i32(firstTrailingBit(remaining)));
    triangles += facets[0].triangles + facets[1].triangles;
  }
  return 3u * triangles;
}

fn writeCell(sheet: Sheet, at: vec2i, storeyBits: u32, starts: u32, ownIndex: u32) {
  for (var remaining = storeyBits; remaining != 0u; remaining &= remaining - 1u) {
    writeVertex(sheet, slotOf(at, i32(firstTrailingBit(remaining))));
  }
  var next = firstIndex + ownIndex;
  for (var remaining = starts; remaining != 0u; remaining &= remaining - 1u) {
    let facets = facetsFrom(at, i32(firstTrailingBit(remaining)));
    next = writeFacet(facets[1], writeFacet(facets[0], next));
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn raise(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) local: u32) {
  let block = blocks[group.x];
  let sheet = sheets[block.sheet];
  let at = vec2i(i32(local) % SIDE, i32(local) / SIDE);
  let cell = block.firstCell + at - 1;
  let isInBlock = all(at >= vec2i(1)) && all(at <= vec2i(BLOCK_SIDE + 1));
  let storeyBits = select(0u, vertexStoreysOf(sheet, cell), at.y < SIDE);
  for (var remaining = storeyBits; remaining != 0u; remaining &= remaining - 1u) {
    shapeVertex(sheet, cell, at, i32(firstTrailingBit(remaining)), isInBlock);
  }
  workgroupBarrier();
  let hasCell = isInBlock && all(at <= vec2i(BLOCK_SIDE));
  let starts = select(0u, startsAround(min(at, vec2i(BLOCK_SIDE))), hasCell);
  let ownIndex = atomicAdd(&indexCount, indicesOfCell(at, starts));
  workgroupBarrier();
  if local == 0u {
    claimRoom();
  }
  workgroupBarrier();
  if hasRoom && isInBlock {
    writeCell(sheet, at, storeyBits, starts, ownIndex);
  }
}
