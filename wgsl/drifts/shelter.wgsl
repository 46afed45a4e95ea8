// Finds the shape that the wind is blowing the snow toward: drifts in the lee, scoured crests, and sastrugi.
import package::drifts::cells::cells;
import package::ground::blanket::cover;
import package::ground::window::{cellOfInvocation, DRIFT_CELL, DRIFT_SIDE, driftIndex, placeOfCell};
import package::lib::math::bilinear;
import package::lib::noise::perlin;
import package::wind::obstacles::{breeze, wakeAt};

/// A drift trails from a crest at this slope.
const TRAILING_SLOPE = 0.11;
/// In metres.
const DEEPEST_LEE = 0.9;
const DEEPEST_SCOUR = 0.25;
const SASTRUGI_HEIGHT = 0.2;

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
  for (var metres = 0.7; metres < 9.0; metres *= 1.6) {
    shadow = max(shadow, bareUpwind(cell, metres) - here - TRAILING_SLOPE * metres);
  }
  return min(0.8 * shadow, DEEPEST_LEE) - clamp(0.5 * (here - bareUpwind(cell, 2.0)), 0.0, DEEPEST_SCOUR);
}

/// Noise with cells of 1.3 m, smeared along the wind.
fn sastrugi(place: vec2i) -> f32 {
  var sum = 0.0;
  for (var tap = -2; tap <= 2; tap++) {
    let at = bitcast<vec2u>(place + vec2i(breeze.downwind * f32(640 * tap)));
    sum += perlin(at >> vec2u(10u), vec2f(at & vec2u(1023u)) / 1024.0, vec2u(1u << 22u), 5u);
  }
  return SASTRUGI_HEIGHT * sum / 5.0;
}

@compute @workgroup_size(64)
fn shelter(@builtin(global_invocation_id) id: vec3u) {
  let cell = cellOfInvocation(id);
  let place = placeOfCell(cell);
  cells[driftIndex(cell)].goal = terrainShelter(cell) + wakeAt(place).drift + sastrugi(place);
}
