// Smooths jagged edges in a scene that was not multisampled, by blurring along them (FXAA, Lottes 2009).

struct Edges {
  /// One over the scene's size in pixels.
  pixelSize: vec2f,
  /// 0 if the scene was multisampled.
  jagged: u32,
}

var<uniform> edges: Edges;
var sceneColor: texture_2d<f32>;
var linear: sampler;

/// Neighbours make an edge if their light differs by more than this share of the darker one, plus `LEAST_DIFFERENCE`.
const LEAST_CONTRAST = 0.6;
const LEAST_DIFFERENCE = 0.004;
/// In pixels, along an edge that is nearly level or upright.
const LONGEST_BLUR = 1.5;
/// This share of the light is added to the gradient's divisor, which keeps noise from setting the blur's direction.
const DIRECTION_DAMPING = 0.05;

fn sceneAt(point: vec2f) -> vec3f {
  return textureSampleLevel(sceneColor, linear, point * edges.pixelSize, 0.0).rgb;
}

/// The offset along the edge, in pixels, of the samples to blend. It comes from the gradients along both diagonals.
fn alongEdge(pixel: vec2f) -> vec2f {
  let falling = vec2f(sceneAt(pixel - 0.5).g, sceneAt(pixel + 0.5).g);
  let rising = vec2f(sceneAt(pixel + vec2f(-0.5, 0.5)).g, sceneAt(pixel + vec2f(0.5, -0.5)).g);
  let along = vec2f(falling.x - falling.y) * vec2f(1.0, -1.0) + (rising.y - rising.x);
  let stretch = along / (min(abs(along.x), abs(along.y)) + DIRECTION_DAMPING * (falling.x + falling.y) + 1e-6);
  return stretch * min(0.5, LONGEST_BLUR / (length(stretch) + 1e-6));
}

/// `fwidth` finds contrast within the pixel's own 2 × 2 quad, and one more sample finds it across the quad's corner.
fn onEdge(pixel: vec2f, light: f32) -> bool {
  let within = fwidth(light);
  if edges.jagged == 0u {
    return false;
  }
  let outward = 2 * (vec2i(pixel) & vec2i(1)) - 1;
  let beyond = textureLoad(sceneColor, max(vec2i(pixel) + outward, vec2i()), 0).g;
  return max(within, abs(beyond - light)) > LEAST_CONTRAST * min(light, beyond) + LEAST_DIFFERENCE;
}

/// Call in uniform control flow.
fn smoothedSceneAt(pixel: vec2f) -> vec3f {
  let color = textureLoad(sceneColor, vec2i(pixel), 0).rgb;
  if !onEdge(pixel, color.g) {
    return color;
  }
  let along = alongEdge(pixel);
  // Square roots are averaged, or a bright side would outweigh a dark one.
  let mean = (sqrt(color) + sqrt(sceneAt(pixel - along)) + sqrt(sceneAt(pixel + along))) / 3.0;
  return mean * mean;
}
