// Draws the near side of a globe onto the picture. Its contents are already refracted, as green light is:
// this adds the reflection, and the dispersion of red and blue.
import package::glass::optics::{ball, Ray, schlick};
import package::glass::outline::{entryAt, Outline, outlineCorner};
import package::globe::surroundings::seenAround;
import package::lib::tone::{dithered, toneMapped};
import package::lib::view::{depthOf, pixelOf, view};
import package::post::edges::{sceneAt, sceneColor, smoothedSceneAt};

/// The scene's depth is a half float, so contents that touch the glass may seem this far outside it.
const DEPTH_SLACK = 0.025;

/// To first order, light of a higher index shows the contents that much larger.
fn contentsAt(position: vec3f, index: f32) -> vec3f {
  let seen = ball.center + (position - ball.center) * (ball.indices.g / index);
  return sceneAt(pixelOf(view, seen, 1.0 / max(depthOf(view, seen), 1e-3)));
}

/// What is seen through the glass, with the fringes that red and blue add.
fn throughAt(outline: Outline) -> vec3f {
  let green = textureLoad(sceneColor, vec2i(outline.pixel.xy), 0).rgb;
  let red = contentsAt(outline.position, ball.indices.r).r;
  let dispersed = vec3f(red, green.g, contentsAt(outline.position, ball.indices.b).b);
  return max(smoothedSceneAt(outline.pixel.xy) + dispersed - green, vec3f());
}

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> Outline {
  return outlineCorner(index);
}

@fragment
fn fragment(outline: Outline) -> @location(0) vec4f {
  let entry = entryAt(outline, DEPTH_SLACK);
  let reflected = seenAround(Ray(ball.center + entry.normal * ball.radius, reflect(entry.direction, entry.normal)));
  let color = mix(throughAt(outline), reflected, schlick(-dot(entry.direction, entry.normal), ball.reflectance));
  // After the derivatives: a driver may stop a discarded pixel, and leave its neighbours' undefined.
  if entry.alpha <= 0.0 {
    discard;
  }
  return vec4f(dithered(toneMapped(color), outline.pixel.xy), 1.0) * entry.alpha;
}
