// What a surface writes in the opaque pass.
import package::lib::math::LARGEST_HALF;

/// True for the shading level `plain`, which leaves out effects that a very small picture would hardly show.
override PLAIN: bool = false;

struct Opaque {
  @location(0) radiance: vec4f,
  /// Metres along the line of sight, for later shaders. A multisampled pass has no target for it.
  @location(1) depth: f32,
}

const SKY_DEPTH = LARGEST_HALF;
/// Metres from the eye to the near plane of our own camera.
const NEAR_PLANE = 0.05;

/// About one quantisation step of the target's red, green and blue, as fractions of their values.
const COLOR_STEPS = vec3f(1.0 / 80.0, 1.0 / 80.0, 1.0 / 40.0);

/// Dithers against banding, with a hash of each channel's own bits as the noise.
fn opaque(radiance: vec3f, depth: f32) -> Opaque {
  let noise = vec3f(bitcast<vec3i>(bitcast<vec3u>(radiance) * 0x9e3779b1u)) / 4294967296.0;
  return Opaque(vec4f(radiance * (1.0 + COLOR_STEPS * noise), 1.0), min(depth, SKY_DEPTH));
}
