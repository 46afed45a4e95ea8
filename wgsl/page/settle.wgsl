// One workgroup a ledge: settles what fell on it, lets it slide, and throws off what slumps or is brushed.
import package::lib::hash::{hash, unitsFrom};
import package::lib::math::{distanceToSegment, square};
import package::page::air::air;
import package::page::flake::PageFlake;
import package::page::ledge::{AREA_UNIT, columnWidth, inward, Ledge, ledges, MOST_COLUMNS};
import package::page::lumps::lumps;

var<storage, read_write> depths: array<f32>;
var<storage, read_write> fallen: array<atomic<u32>>;
/// A ring, and how many have ever been put in it.
var<storage, read_write> crumbs: array<PageFlake>;
var<storage, read_write> crumbCount: atomic<u32>;

var<workgroup> row: array<f32, MOST_COLUMNS>;

/// The share of newly fallen snow that settles in a second, and how fast it spreads, in square pixels a second.
const SETTLING = 2.5;
const CREEP = 14.0;
/// The steepest slope that stands.
const REPOSE = 0.7;
const SLIDES = 4;
const BRUSH_RADIUS = 16.0;
/// Square pixels of snow for each crumb, and the most that a column throws at once.
const CRUMB_AREA = 5.0;
const MOST_CRUMBS = 10.0;

/// The most that a column holds: uneven, and rounded off toward the ends.
fn roomAt(ledge: Ledge, along: f32) -> f32 {
  let uneven = 0.55 + 0.3 * lumps(along / 90.0, ledge.slot) + 0.15 * lumps(along / 31.0, ~ledge.slot);
  return ledge.deepest * uneven * sqrt(1.0 - square(1.0 - saturate(inward(ledge, along) / ledge.deepest)));
}

/// What slides onto a column from a neighbour that is `rise` higher.
fn inflow(rise: f32, width: f32) -> f32 {
  let dt = air.dt / f32(SLIDES);
  let excess = rise - clamp(rise, -REPOSE * width, REPOSE * width);
  return rise * min(CREEP * dt / square(width), 0.2) + excess * min(20.0 * dt, 0.25);
}

fn throwCrumbs(area: f32, place: vec2f, spread: vec2f, velocity: vec2f, luck: u32) {
  for (var thrown = unitsFrom(luck).x; thrown < min(area / CRUMB_AREA, MOST_CRUMBS); thrown += 1.0) {
    let serial = atomicAdd(&crumbCount, 1u);
    let dice = unitsFrom(hash(serial + luck));
    let scatter = (dice.zw - 0.5) * (25.0 + 0.9 * length(velocity));
    crumbs[serial % arrayLength(&crumbs)] = PageFlake(place + dice.xy * spread, velocity + scatter, 1.0, hash(serial));
  }
}

/// The share of a column that the pointer leaves.
fn unbrushed(top: vec2f, depth: f32) -> f32 {
  let gap = distanceToSegment(top + vec2f(0.0, 0.5 * depth), air.pointerFrom, air.pointer) - 0.5 * depth;
  return select(smoothstep(0.4 * BRUSH_RADIUS, BRUSH_RADIUS, gap), 1.0, all(air.pointer == air.pointerFrom));
}

/// The share of a column that stays when the end near it is full, and breaks off.
fn unbroken(ledge: Ledge, along: f32) -> f32 {
  let width = columnWidth(ledge);
  let fromEnd = u32((ledge.deepest - inward(ledge, 0.0)) / width);
  let gauge = min(select(ledge.columns - 1u - fromEnd, fromEnd, along < 0.5 * ledge.width), ledge.columns - 1u);
  let full = air.dt > 0.0 && row[gauge] > 0.93 * roomAt(ledge, (f32(gauge) + 0.5) * width);
  return select(1.0, mix(0.55, 1.0, smoothstep(0.5, 2.2, inward(ledge, along) / ledge.deepest)), full);
}

@compute @workgroup_size(256)
fn settle(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_index) column: u32) {
  let ledge = ledges[workgroup.y];
  let kept = ledge.slot * MOST_COLUMNS + column;
  let width = columnWidth(ledge);
  let along = (f32(column) + 0.5) * width;
  let room = roomAt(ledge, along);

  let settled = u32(ceil(f32(atomicLoad(&fallen[kept])) * min(SETTLING * air.dt, 1.0)));
  atomicSub(&fallen[kept], settled);
  let missed = 0.85 * room * (1.0 - exp(-ledge.missed / ledge.deepest));
  var depth = max(depths[kept] * ledge.kept, missed) + f32(settled) / (AREA_UNIT * width);
  for (var slide = 0; slide < SLIDES; slide++) {
    row[column] = depth;
    workgroupBarrier();
    depth += inflow(row[max(column, 1u) - 1u] - depth, width) + inflow(row[min(column + 1u, ledge.columns - 1u)] - depth, width);
    workgroupBarrier();
  }
  if column >= ledge.columns {
    return;
  }
  depth = min(depth, room);

  let top = ledge.start + vec2f(along, -depth);
  let outward = sign(along - 0.5 * ledge.width);
  let standing = depth * unbroken(ledge, along);
  let left = standing * unbrushed(top, depth);
  let luck = hash(kept + bitcast<u32>(air.clock));
  throwCrumbs((depth - standing) * width, top, vec2f(width, depth), vec2f(38.0 * outward, 5.0), luck);
  throwCrumbs((standing - left) * width, top, vec2f(width, depth), 0.4 * air.stir - vec2f(0.0, 50.0), luck);
  depths[kept] = left;
}
