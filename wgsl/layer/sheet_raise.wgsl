// Makes a sheet's mesh, for the host to draw: raised by the depth, rounded at every edge, and cut by the prints.
import package::layer::prints::{cutAt, PRINT_TEXEL};
import package::layer::sheet::{Footing, sheet, SHEET_SIDE};
import package::lib::math::square;

var<storage> footings: array<Footing>;
/// Three numbers a vertex, and for the last the depth that was laid there.
var<storage, read_write> positions: array<f32>;
var<storage, read_write> normals: array<f32>;
var<storage, read_write> depths: array<f32>;
/// Six a cell. Triangles that are left out have no area.
var<storage, read_write> indices: array<u32>;

/// The edge is a quarter of an ellipse, this share as wide as the snow is deep, and at most so many cells.
const ROUNDING = 0.7;
const WIDEST_ROUNDING = 5.0;
/// Shares of that width: by which it overhangs a drop, reaches in under a wall, and at which the second row stands.
const OVERHANG = 0.55;
const TUCK = 0.9;
const SHOULDER = 0.45;
/// On something narrow it is at most this share as deep as that is broad.
const TALLEST = 0.75;
/// It keeps this far off its surface: in metres, and as a share of a cell.
const LIFT = vec2f(0.003, 0.02);
/// Cells wider than this many metres are too coarse to be cut by prints, which shading alone then shows.
const COARSEST_CUT = 0.2;

/// Where cells are wider than the rounding, the first two rows move out to the edge, so that it stays steep.
fn insetOf(footing: Footing, width: f32) -> f32 {
  let shoulder = min(footing.inset, SHOULDER * width);
  let unmoved = smoothstep(1.6, 2.4, footing.inset / sheet.spacing);
  return select(0.0, mix(shoulder, footing.inset, unmoved), footing.links == 15u);
}

fn cutAround(point: vec2f) -> f32 {
  if sheet.spacing > COARSEST_CUT {
    return 0.0;
  }
  let reach = vec2f(1.0, -1.0) * max(0.25 * sheet.spacing, 0.7 * PRINT_TEXEL);
  let firstRow = cutAt(point + reach.xx, sheet.refilled) + cutAt(point + reach.yx, sheet.refilled);
  return 0.25 * (firstRow + cutAt(point + reach.xy, sheet.refilled) + cutAt(point + reach.yy, sheet.refilled));
}

fn raiseVertex(grid: vec2i, index: i32) {
  let footing = footings[index];
  let depth = min(sheet.depth, TALLEST * footing.breadth) * footing.share;
  let width = min(ROUNDING * depth, WIDEST_ROUNDING * sheet.spacing) + 1e-4;
  let inset = insetOf(footing, width);
  let rim = saturate(1.0 - inset / width);
  let rise = sqrt(1.0 - square(rim));
  let tuck = TUCK * footing.walled * saturate(1.0 - inset / (2.0 * width));
  let outward = min(footing.inset - inset, 2.0 * sheet.spacing) + width * (OVERHANG * rim * rise + tuck);
  let point = vec2f(grid) * sheet.spacing - footing.inward * outward;
  let snow = max(depth * rise - cutAround(sheet.corner + point), LIFT.x + LIFT.y * sheet.spacing + footing.bulge);
  let position = vec3f(point, footing.height - sheet.datum - dot(footing.slope, footing.inward) * outward + snow).xzy;
  let normal = normalize(vec3f(-footing.slope * rise - footing.inward * (rim * depth / width), rise + 0.2 * rim).xzy);
  for (var axis = 0; axis < 3; axis++) {
    positions[3 * index + axis] = position[axis];
    normals[3 * index + axis] = normal[axis];
  }
  depths[index] = depth;
}

fn linksOf(index: u32) -> u32 {
  return footings[index].links;
}

/// `corners` run anticlockwise from above. A triangle stands if the two sides at its middle corner are joined.
fn joinCell(index: i32, corners: vec4u, joined: vec4u) {
  let around = min(joined, joined.wxyz);
  let first = select(1, 0, around.x != 0u || around.z != 0u);
  for (var half = 0; half < 2; half++) {
    let middle = first + 2 * half;
    for (var at = 0; at < 3; at++) {
      indices[6 * index + 3 * half + at] = select(0u, corners[(middle + at + 3) & 3], around[middle] != 0u);
    }
  }
}

@compute @workgroup_size(64)
fn raise(@builtin(global_invocation_id) id: vec3u) {
  let grid = vec2i(id.xy);
  let index = grid.y * SHEET_SIDE + grid.x;
  raiseVertex(grid, index);
  let shown = all(grid < vec2i(SHEET_SIDE - 1)) && (any(grid < sheet.hole.xy) || any(grid >= sheet.hole.zw));
  let corners = vec4u(index + select(vec4i(), vec4i(0, SHEET_SIDE, SHEET_SIDE + 1, 1), shown));
  let links = vec4u(linksOf(corners.x), linksOf(corners.y), linksOf(corners.z), linksOf(corners.w));
  joinCell(index, corners, select(vec4u(), links & vec4u(2u, 1u, 8u, 4u), shown));
}
