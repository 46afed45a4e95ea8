// What a surface writes in the opaque pass.

struct Opaque {
  @location(0) radiance: vec4f,
  /// Metres along the line of sight. As a colour it is resolved like one, and any later shader can read it.
  @location(1) depth: f32,
}

/// Near the largest half float.
const SKY_DEPTH = 60000.0;

fn opaque(radiance: vec3f, depth: f32) -> Opaque {
  return Opaque(vec4f(radiance, 1.0), min(depth, SKY_DEPTH));
}
