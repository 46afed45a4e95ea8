// How the scene's surfaces hide flakes.
import package::flakes::medium::{OPACITY_AT_SURFACE, SOFT_DEPTH};
import package::flakes::scenic::SCENIC;
import package::lib::opaque::SKY_DEPTH;
import package::lib::view::View;
import package::world::host_depth::hostDistanceAt;
import package::world::world::HAS_HOST;

var sceneDepth: texture_2d<f32>;

/// Metres from a depth to the surface behind it; negative if that is in front.
fn gapBehind(view: View, pixel: vec2f, depth: f32) -> f32 {
  if !SCENIC {
    return SKY_DEPTH;
  }
  let texel = vec2i(clamp(pixel, vec2f(), view.size - 1.0));
  if HAS_HOST {
    return hostDistanceAt(view, texel) - depth;
  }
  return textureLoad(sceneDepth, texel, 0).r - depth;
}

fn visibleAt(view: View, pixel: vec2f, depth: f32) -> f32 {
  return saturate(gapBehind(view, pixel, depth) * (1.0 / SOFT_DEPTH) + OPACITY_AT_SURFACE);
}
