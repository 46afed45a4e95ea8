// What the clipmap keeps for shading, in four signed bytes.

struct Baked {
  normal: vec3f,
  /// The share of the sun that is seen.
  sun: f32,
  /// Metres by which a trace raises the snow, if there is that much of it; negative in a cut.
  rise: f32,
}

/// In metres: the deepest snow.
const LARGEST_RISE = 5.0;
const STEPS_A_SIGN = 127.0;

/// Square roots give most of the steps to gentle slopes and shallow traces, which a low sun shows up.
fn packBaked(baked: Baked) -> vec4f {
  let values = vec3f(baked.normal.xz, baked.rise / LARGEST_RISE);
  let roots = sign(values) * sqrt(abs(values));
  // Rounded down, so that a cut to the ground still reaches it.
  return vec4f(roots.xy, floor(roots.z * STEPS_A_SIGN) / STEPS_A_SIGN, baked.sun);
}

fn unpackBaked(texel: vec4f) -> Baked {
  let values = texel.xyz * abs(texel.xyz);
  let normal = vec3f(values.x, sqrt(saturate(1.0 - dot(values.xy, values.xy))), values.y);
  return Baked(normal, texel.w, values.z * LARGEST_RISE);
}
