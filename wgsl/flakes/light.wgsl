// How the rest of the scene lights and hides flakes.
import package::flakes::rest::IN_GLOBE;
import package::flakes::scenic::{HOSTED, SCENIC};
import package::lamp::lamp::lampColor;
import package::lib::view::{rayThrough, View};
import package::post::opaque::SKY_DEPTH;
import package::post::tone::toneMapped;
import package::sky::light::{forwardScatter, light};

/// True when drawing onto the finished picture, false when drawing into the scene's linear light.
override ONTO_PICTURE: bool = true;

var sceneDepth: texture_2d<f32>;

/// Flakes fade over this many metres in front of a surface, instead of being cut by it.
const SOFT_DEPTH = 0.12;
/// In the globe they lie on things, so they fade just behind the surface instead.
const SOFT_DEPTH_IN_GLOBE = 0.015;
/// A flake's brightness over that of white snow: under the sky; in the sun, from any side and against it; in a lamp.
const SKY_GAIN = 4.0;
const SUN_GAINS = vec2f(0.4, 0.9);
const LAMP_GAIN = 3.0;
/// At night it keeps this share of the first two.
const BY_NIGHT = 0.75;

/// Metres from a depth to the surface behind it; negative if that is in front.
fn gapBehind(view: View, pixel: vec2f, depth: f32) -> f32 {
  if !SCENIC {
    return SKY_DEPTH;
  }
  return textureLoad(sceneDepth, vec2i(clamp(pixel, vec2f(), view.size - 1.0)), 0).r - depth;
}

fn visibleAt(view: View, pixel: vec2f, depth: f32) -> f32 {
  let gap = gapBehind(view, pixel, depth);
  return saturate(select(gap / SOFT_DEPTH, gap / SOFT_DEPTH_IN_GLOBE + 1.0, IN_GLOBE));
}

/// Ice scatters mostly forward, so flakes shine against the sun. `lamp` is the share of the scene's lamp on them.
fn flakeColorAt(pixel: vec2f, lamp: f32) -> vec3f {
  if !SCENIC {
    return vec3f(1.0);
  }
  if HOSTED {
    return light.ambient;
  }
  let shine = SUN_GAINS.x + SUN_GAINS.y * forwardScatter(dot(rayThrough(pixel), light.toSun));
  let daylight = (SKY_GAIN * light.ambient + shine * light.sun) * mix(1.0, BY_NIGHT, light.night);
  let radiance = daylight + LAMP_GAIN * lamp * lampColor();
  return select(radiance, toneMapped(radiance), ONTO_PICTURE);
}
