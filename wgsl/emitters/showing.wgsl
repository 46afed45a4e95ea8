// Particles are drawn onto the picture, and again into the scene's light for a lens to refract.
import package::flakes::light::{ONTO_PICTURE, shown};
import package::lib::tone::radianceShownAs;
import package::world::lens::{beyondLens, hiddenByLens, worldLens};

/// True for a second drawing, into alpha alone. Without that, added light would not show where a picture is clear.
override ONLY_GLOW: bool = false;

/// From a premultiplied colour, which has no alpha if it adds its light.
fn forBlending(color: vec4f) -> vec4f {
  if !ONLY_GLOW {
    return color;
  }
  let brightest = saturate(max(color.r, max(color.g, color.b)));
  return vec4f(select(0.0, brightest, color.a == 0.0));
}

fn belongsInTarget(position: vec3f) -> bool {
  return select(beyondLens(worldLens(), position), !hiddenByLens(worldLens(), position), ONTO_PICTURE);
}

/// `color` is radiance if `lit` is 1, and otherwise what the picture is to show.
fn forTarget(color: vec3f, lit: f32) -> vec3f {
  if !ONTO_PICTURE {
    return mix(radianceShownAs(color), color, lit);
  }
  return mix(color, shown(color), lit);
}
