// Reads another engine's depth buffer as metres along the line of sight, by the first sample of each pixel.
import package::lib::opaque::SKY_DEPTH;
import package::lib::view::View;

/// True on a compatibility device, which may load from a depth texture only if that is bound as plain floats.
override DEPTH_AS_FLOATS: bool = false;
/// For a shader that is compiled for one kind of buffer. With neither, the view tells which it is.
override ONLY_SINGLE_DEPTH: bool = false;
override ONLY_MULTISAMPLED_DEPTH: bool = false;

/// The buffer is bound as the one that suits its samples, and a single texel as the other.
var hostDepth: texture_depth_2d;
var hostDepthSamples: texture_depth_multisampled_2d;
var hostFloats: texture_2d<f32>;
var hostFloatSamples: texture_multisampled_2d<f32>;

fn singleDepthAt(texel: vec2i) -> f32 {
  if DEPTH_AS_FLOATS {
    return textureLoad(hostFloats, texel, 0).r;
  }
  return textureLoad(hostDepth, texel, 0);
}

fn multisampledDepthAt(texel: vec2i) -> f32 {
  if DEPTH_AS_FLOATS {
    return textureLoad(hostFloatSamples, texel, 0).r;
  }
  return textureLoad(hostDepthSamples, texel, 0);
}

fn hostDepthAt(view: View, texel: vec2i) -> f32 {
  if ONLY_SINGLE_DEPTH {
    return singleDepthAt(texel);
  }
  if ONLY_MULTISAMPLED_DEPTH {
    return multisampledDepthAt(texel);
  }
  if view.depthSamples > 1u {
    return multisampledDepthAt(texel);
  }
  return singleDepthAt(texel);
}

fn hostDistanceAt(view: View, texel: vec2i) -> f32 {
  let stored = hostDepthAt(view, texel);
  let value = select(stored, exp2(view.depthOctaves * stored), view.depthOctaves > 0.0);
  let above = view.depthLaw.x * value + view.depthLaw.y;
  let below = view.depthLaw.z * value + view.depthLaw.w;
  return above / max(below, 1.0 / SKY_DEPTH);
}
