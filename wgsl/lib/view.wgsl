// The camera. "World" positions in shaders are in metres from the eye, along the world's axes.

/// True where the camera is another engine's, and may be orthographic.
override ANY_CAMERA: bool = false;

struct View {
  /// Reversed depth, with no far plane.
  clipFromWorld: mat4x4f,
  /// The picture's axes in the world. `right` and `down` are as long as the focal length, and `forward` is a unit
  /// vector.
  right: vec3f,
  /// In pixels: the size on screen of one metre, at a depth of one metre.
  focalLength: f32,
  down: vec3f,
  /// The eye's own y, in metres.
  eyeHeight: f32,
  forward: vec3f,
  /// What the scene's light is multiplied by before it is shown.
  exposure: f32,
  /// In pixels.
  size: vec2f,
  /// 1 for an orthographic camera, whose `focalLength` holds at any depth.
  orthographic: f32,
  /// Decodes a host's depth buffer: a value v is (x·v + y) / (z·v + w) metres away.
  depthLaw: vec4f,
  /// Above 0 if that buffer is logarithmic: v is then 2 ^ (depthOctaves · the stored value).
  depthOctaves: f32,
  /// That buffer's sample count.
  depthSamples: u32,
  /// What its values gain for each pixel from `middle`. A mirror's camera has an oblique near plane, which tilts all
  /// depths.
  depthTilt: vec2f,
  /// The pixel in the middle of a host's viewport.
  middle: vec2f,
  /// A host may draw from another point than the eye that positions are measured from, as for a mirror. This is the
  /// offset from that point to the eye, along `right`, `down` and `forward`.
  eyeShift: vec3f,
  /// 1 to draw only what is behind a host's nearest transparent surface, −1 for only what is in front, and 0 for both.
  paneSide: f32,
}

var<uniform> view: View;

/// Distance along the line of sight.
fn depthOf(view: View, position: vec3f) -> f32 {
  if ANY_CAMERA {
    return dot(position, view.forward) + view.eyeShift.z;
  }
  return dot(position, view.forward);
}

fn isOrthographic(view: View) -> bool {
  if !ANY_CAMERA {
    return false;
  }
  return view.orthographic > 0.0;
}

/// The perspective scale at a depth: 1 for an orthographic camera.
fn inverseDepthOf(view: View, depth: f32) -> f32 {
  return select(1.0 / depth, 1.0, isOrthographic(view));
}

fn pixelOf(view: View, position: vec3f, inverseDepth: f32) -> vec2f {
  let offset = vec2f(dot(position, view.right), dot(position, view.down));
  if ANY_CAMERA {
    return (offset + view.eyeShift.xy) * inverseDepth + view.middle;
  }
  return offset * inverseDepth + 0.5 * view.size;
}

fn clipFromPixel(pixel: vec2f) -> vec4f {
  return vec4f((pixel / view.size - 0.5) * vec2f(2.0, -2.0), 0.0, 1.0);
}

fn rayThrough(pixel: vec2f) -> vec3f {
  let offset = select((pixel - 0.5 * view.size) / (view.focalLength * view.focalLength), vec2f(), isOrthographic(view));
  return normalize(view.forward + view.right * offset.x + view.down * offset.y);
}
