// How the scene's surfaces hide flakes.
import package::flakes::medium::{OPACITY_AT_SURFACE, SOFT_DEPTH};
import package::flakes::scenic::SCENIC;
import package::lib::opaque::SKY_DEPTH;
import package::lib::view::View;
import package::world::host_depth::hostGapAt;
import package::world::world::HAS_HOST;

var sceneDepth: texture_2d<f32>;

/// Metres from a depth to the surface behind it; negative if that is in front. The pixel must be in the picture.
fn gapInPicture(view: View, pixel: vec2f, depth: f32) -> f32 {
  if !SCENIC {
    return SKY_DEPTH;
  }
  if HAS_HOST {
    return hostGapAt(view, vec2i(pixel), depth);
  }
  return textureLoad(sceneDepth, vec2i(pixel), 0).r - depth;
}

/// The same for any pixel. One outside the picture takes the surface at the edge.
fn gapBehind(view: View, pixel: vec2f, depth: f32) -> f32 {
  return gapInPicture(view, clamp(pixel, vec2f(), view.size - 1.0), depth);
}

/// The share of a flake that is seen with such a gap behind it.
fn visibleWith(gap: f32) -> f32 {
  return saturate(gap * (1.0 / SOFT_DEPTH) + OPACITY_AT_SURFACE);
}

fn visibleAt(view: View, pixel: vec2f, depth: f32) -> f32 {
  return visibleWith(gapBehind(view, pixel, depth));
}
