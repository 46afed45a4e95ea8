// What a surface writes in the opaque pass.
import package::lib::math::LARGEST_HALF;

/// True to leave out effects that a very small picture would hardly show.
override PLAIN: bool = false;

struct Opaque {
  @location(0) radiance: vec4f,
  /// Metres along the line of sight. As a colour it is resolved like one, and any later shader can read it.
  @location(1) depth: f32,
}

const SKY_DEPTH = LARGEST_HALF;

fn opaque(radiance: vec3f, depth: f32) -> Opaque {
  return Opaque(vec4f(radiance, 1.0), min(depth, SKY_DEPTH));
}
