// Reads another engine's depth buffer as metres along the line of sight, by the first sample of each pixel.
import package::lib::opaque::SKY_DEPTH;
import package::lib::view::View;

/// True on a compatibility device, which may load from a depth texture only if that is bound as plain floats.
override DEPTH_AS_FLOATS: bool = false;
/// For a shader that is compiled for one kind of buffer, with no tilt or panes. With neither, the view tells.
override ONLY_SINGLE_DEPTH: bool = false;
override ONLY_MULTISAMPLED_DEPTH: bool = false;

/// The buffer is bound as the one that suits its samples, and a single texel as the other.
var hostDepth: texture_depth_2d;
var hostDepthSamples: texture_depth_multisampled_2d;
var hostFloats: texture_2d<f32>;
var hostFloatSamples: texture_multisampled_2d<f32>;
/// Metres to the nearest surface that can be seen through.
var hostPanes: texture_2d<f32>;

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

/// The metres that a value stands for, as a numerator and a denominator.
fn distanceFraction(view: View, value: f32) -> vec2f {
  return view.depthLaw.xz * value + view.depthLaw.yw;
}

fn distanceOf(view: View, stored: f32) -> f32 {
  let value = select(stored, exp2(view.depthOctaves * stored), view.depthOctaves > 0.0);
  let fraction = distanceFraction(view, value);
  return fraction.x / max(fraction.y, 1.0 / SKY_DEPTH);
}

/// Whether a depth lies between the planes at which a tilted buffer holds 0 and 1. Only that shows in a mirror.
fn isUnclipped(view: View, tilt: f32, depth: f32) -> bool {
  let first = distanceFraction(view, -tilt);
  let last = distanceFraction(view, 1.0 - tilt);
  return (first.x - depth * first.y) * (last.x - depth * last.y) <= 0.0;
}

/// Metres from a depth to the surface behind it. Negative if that is in front, or if the view leaves the depth out.
fn hostGapAt(view: View, texel: vec2i, depth: f32) -> f32 {
  let stored = hostDepthAt(view, texel);
  if ONLY_SINGLE_DEPTH || ONLY_MULTISAMPLED_DEPTH {
    return distanceOf(view, stored) - depth;
  }
  let tilt = dot(view.depthTilt, vec2f(texel) + 0.5 - view.middle);
  if tilt != 0.0 && !isUnclipped(view, tilt, depth) {
    return -SKY_DEPTH;
  }
  if view.paneSide != 0.0 && (depth > textureLoad(hostPanes, texel, 0).r) != (view.paneSide > 0.0) {
    return -SKY_DEPTH;
  }
  return distanceOf(view, stored - tilt) - depth;
}
