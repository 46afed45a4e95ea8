// One workgroup a ledge: settles what fell on it, lets it slide, and throws off what slumps or is brushed.
import package::lib::hash::{hash, unitsFrom};
import package::lib::math::{distanceToSegment, ramp, square};
import package::page::air::air;
import package::page::ledge::{AREA_UNIT, columnWidth, inward, Ledge, ledges, MOST_COLUMNS};
import package::page::lumps::lumps;
import package::page::shed::{MOST_CRUMBS, Shed, sheds};

var<storage, read_write> depths: array<f32>;
var<storage, read_write> fallen: array<u32>;
var<storage, read_write> claims: array<atomic<u32>>;

var<workgroup> row: array<f32, MOST_COLUMNS>;

/// The share of newly fallen snow that settles in a second, and how fast it spreads, in square pixels a second.
const SETTLING = 2.5;
const CREEP = 14.0;
/// The steepest slope that stands.
const REPOSE = 0.7;
const SLIDES = 4;
const BRUSH_RADIUS = 16.0;
/// Square pixels of snow for each crumb.
const CRUMB_AREA = 5.0;
/// The shares of a column's room that are even, and that vary over each of two lengths in pixels.
const UNEVENNESS = vec3f(0.55, 0.3, 0.15);
const LUMP_LENGTHS = vec2f(90.0, 31.0);
/// The share of a steep slope's excess that slides in a second; and the most that creeps and slides at once.
const SLIDING = 20.0;
const MOST_MOVED = vec2f(0.2, 0.25);
/// Pixels a second at which crumbs break off an end, and are flung up; and their share of the pointer's wind.
const BREAKING_OFF = vec2f(38.0, 5.0);
const FLUNG = vec2f(0.0, -50.0);
const SWEPT = 0.4;
/// Within this share of its radius the pointer takes all.
const BRUSH_CORE = 0.4;
/// An end breaks at this share of its room, down to the second, and the break tapers over these depths inward.
const BREAKING = vec2f(0.93, 0.55);
const BREAK_TAPER = vec2f(0.5, 2.2);
/// The share of its room that a ledge fills while it is out of sight.
const FILLED_UNSEEN = 0.85;

/// The most that a column holds: uneven, and rounded off toward the ends.
fn roomAt(ledge: Ledge, along: f32) -> f32 {
  let at = along / LUMP_LENGTHS;
  let uneven = dot(UNEVENNESS, vec3f(1.0, lumps(at.x, ledge.slot), lumps(at.y, ~ledge.slot)));
  return ledge.deepest * uneven * sqrt(1.0 - square(1.0 - saturate(inward(ledge, along) / ledge.deepest)));
}

/// What slides onto a column from a neighbour that is `rise` higher.
fn inflow(rise: f32, width: f32) -> f32 {
  let dt = air.dt / f32(SLIDES);
  let excess = rise - clamp(rise, -REPOSE * width, REPOSE * width);
  return rise * min(CREEP * dt / square(width), MOST_MOVED.x) + excess * min(SLIDING * dt, MOST_MOVED.y);
}

fn throwCrumbs(area: f32, index: u32, shed: Shed) {
  let count = min(u32(max(ceil(area / CRUMB_AREA - unitsFrom(shed.luck).x), 0.0)), MOST_CRUMBS);
  if count > 0u {
    sheds[index] = shed;
  }
  for (var crumb = 0u; crumb < count; crumb++) {
    atomicMax(&claims[(shed.luck + crumb) % arrayLength(&claims)], index + 1u);
  }
}

/// The share of a column that the pointer leaves.
fn unbrushed(top: vec2f, depth: f32) -> f32 {
  let gap = distanceToSegment(top + vec2f(0.0, 0.5 * depth), air.pointerFrom, air.pointer) - 0.5 * depth;
  return select(smoothstep(BRUSH_CORE * BRUSH_RADIUS, BRUSH_RADIUS, gap), 1.0, all(air.pointer == air.pointerFrom));
}

/// The share of a column that stays when the end near it is full, and breaks off.
fn unbroken(ledge: Ledge, along: f32) -> f32 {
  let width = columnWidth(ledge);
  let fromEnd = u32((ledge.deepest - inward(ledge, 0.0)) / width);
  let gauge = min(select(ledge.columns - 1u - fromEnd, fromEnd, along < 0.5 * ledge.width), ledge.columns - 1u);
  let full = air.dt > 0.0 && row[gauge] > BREAKING.x * roomAt(ledge, (f32(gauge) + 0.5) * width);
  return select(1.0, mix(BREAKING.y, 1.0, ramp(BREAK_TAPER, inward(ledge, along) / ledge.deepest)), full);
}

/// The depth that is left, once what breaks off or is brushed away has been thrown.
fn afterShedding(ledge: Ledge, along: f32, depth: f32, inSight: u32, luck: u32) -> f32 {
  let size = vec2f(columnWidth(ledge), depth);
  let top = ledge.start + vec2f(along, -depth);
  let outward = vec2f(sign(along - 0.5 * ledge.width), 1.0);
  let standing = depth * unbroken(ledge, along);
  let left = standing * unbrushed(top, depth);
  throwCrumbs((depth - standing) * size.x, 2u * inSight, Shed(top, size, BREAKING_OFF * outward, luck));
  throwCrumbs((standing - left) * size.x, 2u * inSight + 1u, Shed(top, size, SWEPT * air.stir + FLUNG, ~luck));
  return left;
}

@compute @workgroup_size(256)
fn settle(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_index) column: u32) {
  let ledge = ledges[workgroup.y];
  let kept = ledge.slot * MOST_COLUMNS + column;
  let width = columnWidth(ledge);
  let along = (f32(column) + 0.5) * width;
  let room = roomAt(ledge, along);

  let settled = u32(ceil(f32(fallen[kept]) * min(SETTLING * air.dt, 1.0)));
  fallen[kept] -= settled;
  let missed = FILLED_UNSEEN * room * (1.0 - exp(-ledge.missed / ledge.deepest));
  var depth = max(depths[kept] * ledge.kept, missed) + f32(settled) / (AREA_UNIT * width);
  for (var slide = 0; slide < SLIDES; slide++) {
    row[column] = depth;
    workgroupBarrier();
    depth += inflow(row[max(column, 1u) - 1u] - depth, width);
    depth += inflow(row[min(column + 1u, ledge.columns - 1u)] - row[column], width);
    workgroupBarrier();
  }
  if column < ledge.columns {
    let luck = hash(hash(kept) + bitcast<u32>(air.clock));
    depths[kept] = afterShedding(ledge, along, min(depth, room), workgroup.y * MOST_COLUMNS + column, luck);
  }
}
