// The soft depth test of flakes against the scene's surfaces.
import package::flakes::medium::{OPACITY_AT_SURFACE, SOFT_DEPTH};
import package::flakes::scenic::SCENIC;
import package::lib::opaque::SKY_DEPTH;
import package::lib::view::View;
import package::world::host_depth::hostGapAt;
import package::world::world::HAS_HOST;

/// Linear depth, in metres along the line of sight.
var sceneDepth: texture_2d<f32>;

/// Metres from `depth` to the surface at a pixel: negative if the surface is nearer. The pixel must be in the picture.
fn gapInPicture(view: View, pixel: vec2f, depth: f32) -> f32 {
  if !SCENIC {
    return SKY_DEPTH;
  }
  if HAS_HOST {
    return hostGapAt(view, vec2i(pixel), depth);
  }
  return textureLoad(sceneDepth, vec2i(pixel), 0).r - depth;
}

/// The same for any pixel: it is clamped to the picture's edge.
fn gapBehind(view: View, pixel: vec2f, depth: f32) -> f32 {
  return gapInPicture(view, clamp(pixel, vec2f(), view.size - 1.0), depth);
}

/// A flake's visibility, from 0 to 1, given the gap to the surface behind it.
fn visibleWith(gap: f32) -> f32 {
  return saturate(gap * (1.0 / SOFT_DEPTH) + OPACITY_AT_SURFACE);
}

fn visibleAt(view: View, pixel: vec2f, depth: f32) -> f32 {
  return visibleWith(gapBehind(view, pixel, depth));
}
