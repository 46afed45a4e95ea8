// Finds the shape that the wind is blowing the snow toward: drifts in the lee, scoured crests, and sastrugi.
import package::drifts::cells::cells;
import package::ground::snowpack::cover;
import package::ground::window::{cellOfInvocation, DRIFT_CELL, DRIFT_SIDE, driftIndex, placeOfCell};
import package::lib::math::bilinear;
import package::lib::noise::latticeNoise;
import package::wind::obstacles::{breeze, wakeAt};

/// A drift trails from a crest at this slope.
const TRAILING_SLOPE = 0.11;
/// In metres.
const DEEPEST_LEE = 0.9;
const DEEPEST_SCOUR = 0.25;
const SASTRUGI_HEIGHT = 0.2;
/// Metres upwind of the nearest and the farthest ground that is looked at, and the ratio from each to the next.
const FETCHES = vec3f(0.7, 9.0, 1.6);
/// The share of the wind's shadow that fills; and the scour for each metre that the ground rises over so many metres.
const FILLED = 0.8;
const SCOUR = vec2f(0.5, 2.0);
/// Sastrugi are noise with cells of 2¹⁰ place units, 1.3 m, smeared along the wind in steps of so many units.
const SASTRUGI_BITS = 10u;
const SMEAR_STEP = 640;

fn bareAt(cell: vec2i) -> f32 {
  return cells[driftIndex(clamp(cell, cover.firstCell, cover.firstCell + DRIFT_SIDE - 1))].bare;
}

fn bareUpwind(cell: vec2i, metres: f32) -> f32 {
  let offset = breeze.downwind * (-metres / DRIFT_CELL);
  let at = cell + vec2i(floor(offset));
  return bilinear(vec4f(bareAt(at), bareAt(at + vec2i(1, 0)), bareAt(at + vec2i(0, 1)), bareAt(at + 1)), fract(offset));
}

/// Snow fills the ground's wind shadow, and is taken off slopes that face the wind.
fn terrainShelter(cell: vec2i) -> f32 {
  let here = bareAt(cell);
  var shadow = 0.0;
  for (var metres = FETCHES.x; metres < FETCHES.y; metres *= FETCHES.z) {
    shadow = max(shadow, bareUpwind(cell, metres) - here - TRAILING_SLOPE * metres);
  }
  return min(FILLED * shadow, DEEPEST_LEE) - clamp(SCOUR.x * (here - bareUpwind(cell, SCOUR.y)), 0.0, DEEPEST_SCOUR);
}

fn sastrugi(place: vec2i) -> f32 {
  var sum = 0.0;
  for (var tap = -2; tap <= 2; tap++) {
    let at = bitcast<vec2u>(place + vec2i(breeze.downwind * f32(SMEAR_STEP * tap)));
    sum += latticeNoise(at, SASTRUGI_BITS, 5u);
  }
  return SASTRUGI_HEIGHT * sum / 5.0;
}

@compute @workgroup_size(64)
fn shelter(@builtin(global_invocation_id) id: vec3u) {
  let cell = cellOfInvocation(id);
  let place = placeOfCell(cell);
  cells[driftIndex(cell)].goal = terrainShelter(cell) + wakeAt(place).drift + sastrugi(place);
}
