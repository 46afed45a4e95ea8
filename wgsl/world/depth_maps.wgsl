// Reads maps of the depth of meshes, as seen from a light or along the snow's fall.

/// Of the meshes that move: a layer from the sun, and a layer along the snow's fall.
var moverMaps: texture_depth_2d_array;
var nearer: sampler_comparison;

/// From 0 to 1: how far a place and a depth are in front of what a map holds.
fn openAt(maps: texture_depth_2d_array, layer: i32, at: vec3f) -> f32 {
  return textureSampleCompareLevel(maps, nearer, at.xy, layer, at.z);
}

/// The same, averaged over `spread` texels each way. With no spread it takes one sample, and else four.
fn openAround(maps: texture_depth_2d_array, layer: i32, at: vec3f, spread: f32) -> f32 {
  if spread == 0.0 {
    return openAt(maps, layer, at);
  }
  // On a turned square, so that the four steps of an edge overlap into one ramp.
  let first = vec3f(1.1, 0.4, 0.0) * (spread / f32(textureDimensions(maps).x));
  let second = vec3f(-first.y, first.x, 0.0);
  let pair = openAt(maps, layer, at + first) + openAt(maps, layer, at - first);
  return 0.25 * (pair + openAt(maps, layer, at + second) + openAt(maps, layer, at - second));
}

/// All that lies outside a map is in the open.
fn openInMap(maps: texture_depth_2d_array, layer: i32, mapFromWorld: mat3x4f, position: vec3f, spread: f32) -> f32 {
  let at = vec4f(position, 1.0) * mapFromWorld;
  if any(abs(at.xy - 0.5) > vec2f(0.5)) {
    return 1.0;
  }
  return openAround(maps, layer, vec3f(at.xy, min(at.z, 1.0)), spread);
}
