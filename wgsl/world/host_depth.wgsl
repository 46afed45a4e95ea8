// Reads another engine's depth buffer as metres along the line of sight, by the first sample of each pixel.
import package::lib::opaque::SKY_DEPTH;
import package::lib::view::View;

/// True on a compatibility device, which may load from a depth texture only if that is bound as plain floats.
override DEPTH_AS_FLOATS: bool = false;

/// The buffer is bound as the one that suits its samples, and a single texel as the other.
var hostDepth: texture_depth_2d;
var hostDepthSamples: texture_depth_multisampled_2d;
var hostFloats: texture_2d<f32>;
var hostFloatSamples: texture_multisampled_2d<f32>;

/// Values of `View.depthLaw`. Perspective is 0.
const LINEAR_DEPTH = 1u;
const LOGARITHMIC_DEPTH = 2u;

fn hostDepthAt(view: View, texel: vec2i) -> f32 {
  if DEPTH_AS_FLOATS {
    if view.depthSamples > 1u {
      return textureLoad(hostFloatSamples, texel, 0).r;
    }
    return textureLoad(hostFloats, texel, 0).r;
  }
  if view.depthSamples > 1u {
    return textureLoad(hostDepthSamples, texel, 0);
  }
  return textureLoad(hostDepth, texel, 0);
}

fn hostDistanceAt(view: View, texel: vec2i) -> f32 {
  let value = hostDepthAt(view, texel);
  if view.depthLaw == LOGARITHMIC_DEPTH {
    return min(view.depthStart * exp2(value / view.depthScale) - view.depthShift, SKY_DEPTH);
  }
  let linear = (value - view.depthStart) / view.depthScale;
  return select(1.0 / max(linear, 1.0 / SKY_DEPTH), clamp(linear, 0.0, SKY_DEPTH), view.depthLaw == LINEAR_DEPTH);
}
