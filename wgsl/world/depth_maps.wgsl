// Samples the depth maps of meshes, which are drawn from a light or along the direction in which the snow falls.

/// The depth maps of meshes that move. Array layer 0 is from the sun, and 1 is along the snow's fall.
var moverMaps: texture_depth_2d_array;
var nearer: sampler_comparison;

/// A filtered depth comparison: 1 if the point is in front of the map's surface, 0 if behind. `at` is uv and depth.
fn openAt(maps: texture_depth_2d_array, layer: i32, at: vec3f) -> f32 {
  return textureSampleCompareLevel(maps, nearer, at.xy, layer, at.z);
}

/// Percentage-closer filtering over `spread` texels each way. It takes four samples, or one if `spread` is 0.
fn openAround(maps: texture_depth_2d_array, layer: i32, at: vec3f, spread: f32) -> f32 {
  if spread == 0.0 {
    return openAt(maps, layer, at);
  }
  // The samples are on a rotated grid, so that their four steps across an edge overlap into one ramp.
  let first = vec3f(1.1, 0.4, 0.0) * (spread / f32(textureDimensions(maps).x));
  let second = vec3f(-first.y, first.x, 0.0);
  let pair = openAt(maps, layer, at + first) + openAt(maps, layer, at - first);
  return 0.25 * (pair + openAt(maps, layer, at + second) + openAt(maps, layer, at - second));
}

/// The same for a position from the eye. Everything outside the map is in the open.
fn openInMap(maps: texture_depth_2d_array, layer: i32, mapFromWorld: mat3x4f, position: vec3f, spread: f32) -> f32 {
  let at = vec4f(position, 1.0) * mapFromWorld;
  if any(abs(at.xy - 0.5) > vec2f(0.5)) {
    return 1.0;
  }
  return openAround(maps, layer, vec3f(at.xy, min(at.z, 1.0)), spread);
}
