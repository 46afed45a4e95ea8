// The water's velocity at any point, for whatever it carries.
import package::water::grid::WATER_REACH;

/// In m/s, at the centres of the cells.
var current: texture_3d<f32>;
var linear: sampler;

fn currentAt(position: vec3f) -> vec3f {
  return textureSampleLevel(current, linear, position * (0.5 / WATER_REACH) + 0.5, 0.0).xyz;
}
