// What a host provides about its scene: a map of the heights of its topmost surfaces, and its fog.
import package::lib::math::{ramp, square};
import package::lib::view::{depthOf, view};
import package::world::world::{HAS_HOST, world};

var hostHeights: texture_2d<f32>;

/// The height of the topmost surface, from the eye. Beyond the map it is far below anything.
fn hostTopAt(position: vec3f) -> f32 {
  let uv = (position.xz - world.heightWindow.xy) * world.heightWindow.zw;
  if world.heightScale == 0.0 || any(abs(uv - 0.5) >= vec2f(0.5)) {
    return -1e30;
  }
  let texel = textureLoad(hostHeights, vec2i(uv * vec2f(textureDimensions(hostHeights))), 0).r;
  return texel * world.heightScale + world.heightOffset;
}

/// Metres by which a point lies under the topmost surface; 0 if it is in the open.
fn depthUnderHost(position: vec3f) -> f32 {
  if !HAS_HOST {
    return 0.0;
  }
  return max(hostTopAt(position) - position.y, 0.0);
}

/// The transmittance of the host's fog between the camera and a position.
fn clearnessAt(position: vec3f) -> f32 {
  if !HAS_HOST {
    return 1.0;
  }
  let depth = depthOf(view, position) + world.eyeAhead;
  return (1.0 - ramp(world.fogRange, depth)) * exp(-square(world.fogDensity * depth));
}
