// The colour texture of a user's model.

/// False for generated meshes, which have none.
override TEXTURED: bool = false;

var albedo: texture_2d<f32>;
var albedoSampler: sampler;

/// The texture's colour, with an alpha test: it discards the fragment where the texture is mostly clear.
fn textureColor(uv: vec2f) -> vec3f {
  if !TEXTURED {
    return vec3f(1.0);
  }
  let texel = textureSample(albedo, albedoSampler, uv);
  if texel.a < 0.5 {
    discard;
  }
  return texel.rgb;
}
