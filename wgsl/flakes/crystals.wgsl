// Paints the atlas of flake shapes, four by four: a row each of plates, dendrites, clumps and pellets.
// Its numbers are the drawing itself, and are chosen by eye.
import package::lib::hash::{hash, unitsFrom};
import package::lib::math::{distanceToSegment, heading, rotate, TAU};
import package::lib::noise::tilingNoise;
import package::lib::screen::ScreenPoint;

/// Half the width of an edge, in radii of a shape.
const EDGE = 0.016;
/// Side branches leave an arm at 60°, as the ice lattice dictates.
const BRANCH_DIRECTION = vec2f(0.5, 0.866);

/// Antialiased coverage, from a signed distance that is negative inside the shape.
fn inside(signedDistance: f32) -> f32 {
  return 1.0 - smoothstep(-EDGE, EDGE, signedDistance);
}

/// Folds the plane into the 30° wedge beside an arm on the x axis, which gives six-fold mirror symmetry.
fn folded(point: vec2f) -> vec2f {
  let sixths = atan2(point.y, point.x) * 6.0 / TAU;
  return length(point) * heading(abs(sixths - round(sixths)) / 6.0);
}

/// Signed distance to a hexagon with a corner on the x axis, from a point with y ≥ 0.
fn hexagon(point: vec2f, radius: f32) -> f32 {
  return max(dot(abs(point), vec2f(0.866, 0.5)), abs(point.y)) - 0.866 * radius;
}

fn dendrite(point: vec2f, salt: u32) -> f32 {
  let wedge = folded(point);
  let dice = unitsFrom(hash(salt));
  var arms = distanceToSegment(wedge, vec2f(), vec2f(0.92, 0.0)) - mix(0.07, 0.04, wedge.x);
  for (var branch = 0u; branch < 5u; branch++) {
    let root = 0.25 + 0.13 * f32(branch) + 0.04 * dice.x;
    let room = min(0.8 * root, 0.85 * (0.98 - root));
    let span = room * mix(0.6, 1.0, unitsFrom(hash(salt + branch + 1u)).x);
    let start = vec2f(root, 0.0);
    arms = min(arms, distanceToSegment(wedge, start, start + span * BRANCH_DIRECTION) - 0.036);
  }
  return max(inside(arms), 0.75 * inside(hexagon(wedge, 0.2 + 0.2 * dice.y)));
}

/// A plate with a smaller one at each corner: clear ice, with brighter rims and ridges.
fn plate(point: vec2f, salt: u32) -> f32 {
  let wedge = folded(point);
  let dice = unitsFrom(hash(salt));
  let leaf = 0.2 + 0.12 * dice.x;
  let core = 0.45 + 0.25 * dice.y;
  let arm = distanceToSegment(wedge, vec2f(), vec2f(0.8, 0.0));
  let outline = min(min(hexagon(wedge, core), hexagon(wedge - vec2f(0.95 - leaf, 0.0), leaf)), arm - 0.08);
  let ridges = min(min(arm, abs(outline + 0.02)), abs(hexagon(wedge, 0.5 * core)));
  return inside(outline) * mix(0.7, 1.0, inside(ridges - 0.025));
}

/// Small crystals tangled around a soft core.
fn clump(point: vec2f, salt: u32) -> f32 {
  var clear = 1.0;
  for (var part = 0u; part < 9u; part++) {
    let dice = unitsFrom(hash(salt + part));
    let radius = 0.32 + 0.2 * dice.x;
    let local = (point - heading(dice.y + f32(part) / 9.0) * (0.98 - radius) * sqrt(dice.z)) / radius;
    let fluff = 1.0 - smoothstep(0.2, 1.0, length(local));
    clear *= (1.0 - 0.6 * dendrite(rotate(local, heading(dice.w)), salt + part)) * (1.0 - 0.75 * fluff);
  }
  return 1.0 - clear;
}

fn pellet(point: vec2f, salt: u32) -> f32 {
  let lumps = tilingNoise(point * 0.5 + 0.5, vec2u(4u), 3u, 0.5, salt);
  return (1.0 - smoothstep(0.72, 0.86, length(point) + 0.2 * lumps)) * (0.92 + 0.2 * lumps);
}

@fragment
fn fragment(screen: ScreenPoint) -> @location(0) vec4f {
  let cell = vec2u(screen.uv * 4.0);
  let point = fract(screen.uv * 4.0) * 2.0 - 1.0;
  let salt = 100u * (cell.y * 4u + cell.x);
  if cell.y == 0u {
    return vec4f(plate(point, salt));
  }
  if cell.y == 1u {
    return vec4f(dendrite(point, salt));
  }
  if cell.y == 2u {
    return vec4f(clump(point, salt));
  }
  return vec4f(pellet(point, salt));
}
