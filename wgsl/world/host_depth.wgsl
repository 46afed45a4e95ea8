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
  let stored = hostDepthAt(view, texel);
  let value = select(stored, exp2(view.depthOctaves * stored), view.depthOctaves > 0.0);
  let above = view.depthLaw.x * value + view.depthLaw.y;
  let below = view.depthLaw.z * value + view.depthLaw.w;
  return above / max(below, 1.0 / SKY_DEPTH);
}
