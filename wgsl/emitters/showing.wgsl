// Particles are drawn onto the picture, and again into the scene's light for a lens to refract.
import package::flakes::light::{ONTO_PICTURE, shown};
import package::lib::tone::radianceShownAs;
import package::world::lens::{beyondLens, hiddenByLens, worldLens};

/// True for a second drawing, into alpha alone. Without that, added light would not show where a picture is clear.
override ONLY_GLOW: bool = false;

/// The fragment's output for a premultiplied colour. With `ONLY_GLOW`, an additive one gives its brightness as alpha.
fn forBlending(color: vec4f) -> vec4f {
  if !ONLY_GLOW {
    return color;
  }
  let brightest = saturate(max(color.r, max(color.g, color.b)));
  return vec4f(select(0.0, brightest, color.a == 0.0));
}

/// The scene's light takes the particles beyond the lens, and the picture takes those that the lens does not hide.
fn belongsInTarget(position: vec3f) -> bool {
  return select(beyondLens(worldLens(), position), !hiddenByLens(worldLens(), position), ONTO_PICTURE);
}

/// Converts to the render target's space. `color` is radiance if `lit` is 1, and otherwise already tone-mapped.
fn forTarget(color: vec3f, lit: f32) -> vec3f {
  if !ONTO_PICTURE {
    return mix(radianceShownAs(color), color, lit);
  }
  return mix(color, shown(color), lit);
}
