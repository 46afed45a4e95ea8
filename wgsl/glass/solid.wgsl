// Draws a solid ball onto the picture, tracing each pixel's rays into the scene that was drawn behind it.
import package::glass::optics::{ball, GLASS_SPREAD, Ray, schlick, throughBall};
import package::glass::outline::{entryAt, Outline, outlineCorner};
import package::ground::snow::finish;
import package::lib::math::square;
import package::lib::view::{depthOf, pixelOf, view};
import package::post::tone::{dithered, toneMapped};
import package::sky::dome::skyColor;
import package::sky::light::{hazed, light};

var sceneColor: texture_2d<f32>;
var linear: sampler;

/// Where a ray that misses the ground is taken to end, in metres.
const FAR = 3000.0;
/// Light left after a path through the middle: a hint of bottle green.
const TINT = vec3f(0.93, 0.97, 0.98);
const BARE_ALBEDO = vec3f(0.3, 0.28, 0.22);

/// Even ground and sky, for rays that leave the picture.
fn surroundings(direction: vec3f, range: f32) -> vec3f {
  if direction.y >= 0.0 && range >= FAR {
    return skyColor(direction, GLASS_SPREAD);
  }
  return hazed(mix(BARE_ALBEDO, vec3f(0.9), finish.laden) * (light.ambient + light.sun * saturate(dot(ball.ground.xyz, light.toSun))), direction, range);
}

/// What a ray meets: the picture's own pixel wherever that place is in view.
fn seenAlong(ray: Ray) -> vec3f {
  // The ball sinks into its own trench, so a ray may leave it below the plane and still be in the open.
  let drop = max(dot(ball.ground, vec4f(ray.origin, 1.0)), 0.1 * ball.radius);
  let range = min(drop / max(-dot(ball.ground.xyz, ray.direction), 1e-6), FAR);
  let end = ray.origin + ray.direction * range;
  let uv = pixelOf(view, end, 1.0 / max(depthOf(view, end), 1e-3)) / view.size;
  let inset = min(uv, 1.0 - uv);
  let inView = smoothstep(0.0, 0.12, min(inset.x, inset.y)) * step(0.0, depthOf(view, end));
  var color = vec3f();
  if inView > 0.0 {
    color += inView * textureSampleLevel(sceneColor, linear, uv, 0.0).rgb;
  }
  if inView < 1.0 {
    color += (1.0 - inView) * surroundings(ray.direction, range);
  }
  return color;
}

fn glassColor(direction: vec3f, normal: vec3f) -> vec3f {
  let cosIncidence = -dot(direction, normal);
  let refracted = vec3f(
    seenAlong(throughBall(direction, normal, ball.indices.r)).r,
    seenAlong(throughBall(direction, normal, ball.indices.g)).g,
    seenAlong(throughBall(direction, normal, ball.indices.b)).b,
  );
  let reflected = seenAlong(Ray(ball.center + normal * ball.radius, reflect(direction, normal)));
  let reflectance = schlick(cosIncidence, ball.reflectance);
  // Both surfaces reflect the same share.
  return reflected * reflectance + refracted * TINT * square(1.0 - reflectance);
}

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> Outline {
  return outlineCorner(index);
}

@fragment
fn fragment(outline: Outline) -> @location(0) vec4f {
  let entry = entryAt(outline, 0.0);
  if entry.alpha <= 0.0 {
    discard;
  }
  let color = toneMapped(glassColor(entry.direction, entry.normal));
  return vec4f(dithered(color, outline.pixel.xy), 1.0) * entry.alpha;
}
