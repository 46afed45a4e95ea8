// The shape of the blanket over one grid of footings, at the present depth.
import package::lib::math::{ramp, square};
import package::lying::drift_map::driftedLoad;
import package::lying::exposure::openAtPoint;
import package::lying::footing::{Footing, ROUNDING_CELLS};
import package::lying::resting::TALLEST_ON_NARROW;

struct Sheet {
  /// From the sheet's own coordinates, in metres with x and z starting at `firstCell`, to metres from the focus.
  focusFromSheet: mat4x4f,
  firstCell: vec2i,
  storeSide: i32,
  storeStart: i32,
  /// Metres from a point to where it was when the snow fell on it. It is 0 except on something that has moved.
  toHome: vec3f,
  cellSize: f32,
  /// The range of metres from the focus over which it grows out of the coat.
  growing: vec2f,
  /// The range over which it sinks back in.
  fading: vec2f,
  /// Metres of snow in the open.
  depth: f32,
  focusHeight: f32,
  /// 1 if height above or below the focus counts as distance from it, and 0 in an orthographic view.
  fadesWithHeight: f32,
  /// 1 if it stands still, so that tracks cut it and drifts bank on it; else 0.
  takesTracks: f32,
}

/// A vertex in its sheet's own metres.
struct Raised {
  /// On the surface, under the vertex.
  base: vec3f,
  thickness: f32,
  /// Where the blanket comes down to the surface, for a vertex at an edge.
  foot: vec3f,
  /// The metres of snow that got there, and the share of the sky that it sees.
  load: f32,
  sky: f32,
}

/// A vertex at an edge is the snow's shoulder. It is set in from the edge by this share of the snow's depth.
const SHOULDER_INSET = 0.3;
/// Its height, as a share of the snow's thickness there.
const SHOULDER_HEIGHT = 0.8;
/// The share of the depth by which snow reaches in under the snow on a step, if that is broad enough.
const TUCK = 0.8;
/// In cells: how far snow reaches into a wall. It is little, because a wall may be thin.
const INTO_WALL = 0.2;
/// In cells: how far beyond a tucked vertex its foot lies.
const TUCKED_FOOT = 0.1;
/// The range of shares of the open depth over which sheltered snow goes from a dusting, which only the coat shows, to
/// its whole thickness.
const DUSTED = vec2f(0.14, 0.4);
/// See `exposureInCascade`.
const OPEN_BIAS = 0.85;

/// Metres of snow that a load leaves. Its profile is circular near an edge, which also keeps it low on a narrow thing.
fn thicknessOf(load: f32, inwardness: f32, cellSize: f32) -> f32 {
  // On a strip of width w, the root of the inwardness peaks at w / (√8 · ROUNDING_CELLS).
  let radius = TALLEST_ON_NARROW * sqrt(8.0) * ROUNDING_CELLS * cellSize;
  return load * sqrt(1.0 - exp(-inwardness * square(radius / max(load, 1e-6))));
}

fn raised(sheet: Sheet, footing: Footing, cell: vec2i) -> Raised {
  let point = (vec2f(cell - sheet.firstCell) + 0.5) * sheet.cellSize;
  let onSurface = vec3f(point.x, footing.height, point.y);
  let home = (sheet.focusFromSheet * vec4f(onSurface, 1.0)).xyz + sheet.toHome;
  let open = openAtPoint(home.xz, home.y + sheet.focusHeight, OPEN_BIAS);
  let drifted = driftedLoad(sheet.depth, open.x, home.xz, home.y + sheet.focusHeight);
  let load = mix(sheet.depth * open.x, drifted, sheet.takesTracks);
  let kept = load * footing.share * ramp(DUSTED, load / max(sheet.depth, 1e-6));
  var thickness = thicknessOf(kept, footing.inwardness, sheet.cellSize);
  let inset = length(footing.toEdge) * sheet.cellSize;
  if inset == 0.0 {
    let lift = clamp(footing.lift * saturate(kept / sheet.cellSize), -0.5 * thickness, thickness);
    return Raised(onSurface, thickness + lift, onSurface, load, open.y);
  }
  let outward = vec3f(normalize(footing.toEdge), footing.slopeToEdge).xzy;
  if footing.isAtStep {
    let breadth = max(f32(footing.stepBreadth), INTO_WALL) * sheet.cellSize;
    let tuck = select(min(TUCK * kept, breadth), INTO_WALL * sheet.cellSize, footing.isAtWall);
    let tucked = onSurface + outward * inset + vec3f(outward.x, min(outward.y, 0.0), outward.z) * tuck;
    let height = thickness * select(SHOULDER_HEIGHT, 1.0, footing.isAtWall);
    return Raised(tucked, height, tucked + outward * (TUCKED_FOOT * sheet.cellSize), load, open.y);
  }
  let shoulder = min(SHOULDER_INSET * kept, 0.5 * sheet.cellSize);
  thickness = thicknessOf(kept, footing.inwardness * shoulder / (0.5 * sheet.cellSize), sheet.cellSize);
  let foot = onSurface + outward * inset;
  return Raised(foot - outward * shoulder, thickness * SHOULDER_HEIGHT, foot, load, open.y);
}

/// How far a sheet has grown at a point, from 0 to 1. Each is whole before the next starts to sink, so nothing pops.
fn presenceOf(sheet: Sheet, fromFocus: vec3f) -> f32 {
  let range = length(fromFocus * vec3f(1.0, sheet.fadesWithHeight, 1.0));
  return ramp(sheet.growing, range) * (1.0 - ramp(sheet.fading, range));
}
