// How the rest of the scene lights and hides flakes.
import package::flakes::rest::IN_GLOBE;
import package::flakes::scenic::SCENIC;
import package::lib::view::{rayThrough, View};
import package::post::tone::toneMapped;
import package::sky::light::{forwardScatter, light};
import package::vehicle::car::{Car, car, HAS_CAR, lampShare};

/// True when drawing onto the finished picture, false when drawing into the scene's linear light.
override ONTO_PICTURE: bool = true;

var sceneDepth: texture_2d<f32>;

/// Flakes fade over this many metres in front of a surface, instead of being cut by it.
const SOFT_DEPTH = 0.12;
/// In the globe they lie on things, so they fade just behind the surface instead.
const SOFT_DEPTH_IN_GLOBE = 0.015;

fn visibleAt(view: View, pixel: vec2f, depth: f32) -> f32 {
  if !SCENIC {
    return 1.0;
  }
  let surface = textureLoad(sceneDepth, vec2i(clamp(pixel, vec2f(), view.size - 1.0)), 0).r;
  return saturate(select((surface - depth) / SOFT_DEPTH, (surface - depth) / SOFT_DEPTH_IN_GLOBE + 1.0, IN_GLOBE));
}

fn lampOn(car: Car, position: vec3f) -> f32 {
  return select(0.0, lampShare(car, position), HAS_CAR && car.lampColor.r > 0.0);
}

/// Ice scatters mostly forward, so flakes shine against the sun. `lamp` is the share of the headlights on them.
fn flakeColorAt(pixel: vec2f, lamp: f32) -> vec3f {
  if !SCENIC {
    return vec3f(1.0);
  }
  let shine = 0.4 + 0.9 * forwardScatter(dot(rayThrough(pixel), light.toSun));
  let radiance = (4.0 * light.ambient + shine * light.sun) * (1.0 - 0.35 * light.night) + select(vec3f(), 3.0 * lamp * car.lampColor, HAS_CAR);
  return select(radiance, toneMapped(radiance), ONTO_PICTURE);
}
