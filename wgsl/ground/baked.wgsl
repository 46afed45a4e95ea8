// What the clipmap keeps for shading, in four signed bytes.

struct Baked {
  normal: vec3f,
  /// The share of the sun that is seen.
  sun: f32,
  /// The trace's offset as a share of the snow's depth: -1 where it is cut to the ground.
  trace: f32,
}

/// Square roots give most of the steps to gentle slopes and shallow traces, which a low sun shows up.
fn packBaked(baked: Baked) -> vec4f {
  let values = vec3f(baked.normal.xz, baked.trace);
  return vec4f(sign(values) * sqrt(abs(values)), baked.sun);
}

fn unpackBaked(texel: vec4f) -> Baked {
  let values = texel.xyz * abs(texel.xyz);
  return Baked(vec3f(values.x, sqrt(saturate(1.0 - dot(values.xy, values.xy))), values.y), texel.w, values.z);
}
