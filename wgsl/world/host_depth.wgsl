// Reads another engine's depth buffer as metres along the line of sight, by the first sample of each pixel.
import package::lib::opaque::SKY_DEPTH;
import package::lib::view::View;

/// True on a compatibility device, which may load from a depth texture only if it is bound as a float texture.
override DEPTH_AS_FLOATS: bool = false;
/// These specialise a shader for one kind of depth buffer, with no oblique near plane and no panes. If neither is set,
/// the shader branches on `view`.
override ONLY_SINGLE_DEPTH: bool = false;
override ONLY_MULTISAMPLED_DEPTH: bool = false;

/// The depth buffer is bound to the resources that match its sample count, and a one-texel placeholder to the others.
var hostDepth: texture_depth_2d;
var hostDepthSamples: texture_depth_multisampled_2d;
var hostFloats: texture_2d<f32>;
var hostFloatSamples: texture_multisampled_2d<f32>;
/// Metres to the nearest transparent surface, or pane.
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

/// The distance in metres that a depth value stands for, as a numerator and a denominator.
fn distanceFraction(view: View, value: f32) -> vec2f {
  return view.depthLaw.xz * value + view.depthLaw.yw;
}

fn distanceOf(view: View, stored: f32) -> f32 {
  let value = select(stored, exp2(view.depthOctaves * stored), view.depthOctaves > 0.0);
  let fraction = distanceFraction(view, value);
  return fraction.x / max(fraction.y, 1.0 / SKY_DEPTH);
}

/// Whether a depth lies between the near and far planes of an oblique projection, as a mirror has. Only that part is
/// visible in the mirror.
fn isUnclipped(view: View, tilt: f32, depth: f32) -> bool {
  let first = distanceFraction(view, -tilt);
  let last = distanceFraction(view, 1.0 - tilt);
  return (first.x - depth * first.y) * (last.x - depth * last.y) <= 0.0;
}

/// Metres from `depth` to the surface at a texel. Negative if the surface is nearer, or if that depth is clipped or on
/// the side of a pane that is not being drawn.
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
