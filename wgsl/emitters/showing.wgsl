// Particles are drawn onto the picture, and again into the scene's light for a lens to refract.
import package::flakes::light::{ONTO_PICTURE, shown};
import package::lib::tone::radianceShownAs;
import package::world::lens::{beyondLens, hiddenByLens, worldLens};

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
