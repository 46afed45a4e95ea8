// What the clipmap keeps for shading, in four signed bytes.

struct Baked {
  normal: vec3f,
  /// The share of the sun that is seen.
  sun: f32,
  /// Metres by which a trace raises the snow, if there is that much of it; negative in a cut.
  rise: f32,
}

/// The largest rise or cut that can be stored, in metres: the deepest snow.
const LARGEST_RISE = 5.0;
/// Steps of a signed byte on each side of zero.
const SNORM_STEPS = 127.0;

/// Square roots give most of the steps to gentle slopes and shallow traces, which a low sun shows up.
fn packBaked(baked: Baked) -> vec4f {
  let values = vec3f(baked.normal.xz, baked.rise / LARGEST_RISE);
  let roots = sign(values) * sqrt(abs(values));
  // Rounded down, so that a cut to the ground still reaches it.
  return vec4f(roots.xy, floor(roots.z * SNORM_STEPS) / SNORM_STEPS, baked.sun);
}

fn unpackBaked(texel: vec4f) -> Baked {
  let values = texel.xyz * abs(texel.xyz);
  let normal = vec3f(values.x, sqrt(saturate(1.0 - dot(values.xy, values.xy))), values.y);
  return Baked(normal, texel.w, values.z * LARGEST_RISE);
}
