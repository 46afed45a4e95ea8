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
/// The ground upwind is sampled from the first of these distances, in metres, to the second.
const NEAREST_FETCH = 0.7;
const FARTHEST_FETCH = 9.0;
/// The ratio of each sample's distance to the one before.
const FETCH_RATIO = 1.6;
/// The share of the wind's shadow that fills with snow.
const FILLED = 0.8;
/// Metres of snow that are scoured away for each metre that the ground has risen over `SCOUR_FETCH` metres.
const SCOUR_PER_RISE = 0.5;
const SCOUR_FETCH = 2.0;
/// Sastrugi are noise with cells of 2¹⁰ place units, which is 1.3 m.
const SASTRUGI_BITS = 10u;
/// In place units: the spacing of the five taps that smear that noise along the wind.
const SMEAR_STEP = 640;

fn bareAt(cell: vec2i) -> f32 {
  return cells[driftIndex(clamp(cell, cover.firstCell, cover.firstCell + DRIFT_SIDE - 1))].bare;
}

fn bareUpwind(cell: vec2i, metres: f32) -> f32 {
  let offset = breeze.downwind * (-metres / DRIFT_CELL);
  let at = cell + vec2i(floor(offset));
  return bilinear(vec4f(bareAt(at), bareAt(at + vec2i(1, 0)), bareAt(at + vec2i(0, 1)), bareAt(at + 1)), fract(offset));
}

/// Metres of snow that the terrain gains in its lee, less what it loses on slopes that face the wind.
fn terrainDrift(cell: vec2i) -> f32 {
  let here = bareAt(cell);
  var shadow = 0.0;
  for (var metres = NEAREST_FETCH; metres < FARTHEST_FETCH; metres *= FETCH_RATIO) {
    shadow = max(shadow, bareUpwind(cell, metres) - here - TRAILING_SLOPE * metres);
  }
  let scoured = clamp(SCOUR_PER_RISE * (here - bareUpwind(cell, SCOUR_FETCH)), 0.0, DEEPEST_SCOUR);
  return min(FILLED * shadow, DEEPEST_LEE) - scoured;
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
fn findLee(@builtin(global_invocation_id) id: vec3u) {
  let cell = cellOfInvocation(id);
  let place = placeOfCell(cell);
  cells[driftIndex(cell)].goal = terrainDrift(cell) + wakeAt(place).drift + sastrugi(place);
}
