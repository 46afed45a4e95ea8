// Draws a solid ball onto the picture, tracing each pixel's rays into the scene that was drawn behind it.
import package::glass::optics::{ball, GLASS_SPREAD, Ray, schlick, throughBall};
import package::glass::outline::{entryAt, Outline, outlineCorner};
import package::ground::snow::snowMaterial;
import package::lib::math::square;
import package::lib::tone::{dithered, toneMapped};
import package::lib::view::{depthOf, pixelOf, view};
import package::sky::dome::skyColor;
import package::world::daylight::{daylight, hazed};

var sceneColor: texture_2d<f32>;
var linear: sampler;

/// Where a ray that misses the ground is taken to end, in metres.
const SKY_RANGE = 3000.0;
/// Light left after a path through the middle: a hint of bottle green.
const TINT = vec3f(0.93, 0.97, 0.98);
const BARE_ALBEDO = vec3f(0.3, 0.28, 0.22);
const SNOW_ALBEDO = vec3f(0.9);
/// The share of the picture's width and height over which its edge gives way to even ground and sky.
const EDGE = 0.12;
/// In radii. The ball sinks into its own trench, so a ray may leave it below the plane and still be in the open.
const LEAST_DROP = 0.1;
/// One of four samples on a rotated grid, in pixels; and the most of the picture that a pixel is taken to show.
const FIRST_SAMPLE = vec2f(0.15, 0.45);
const WIDEST_SPREAD = 0.02;

/// Where a ray ends in the picture, how well inside it that is from 0 to 1, and how far the ray goes.
struct Sight {
  uv: vec2f,
  inView: f32,
  range: f32,
  skyward: bool,
}

fn sightAlong(ray: Ray) -> Sight {
  let drop = max(dot(ball.ground, vec4f(ray.origin, 1.0)), LEAST_DROP * ball.radius);
  let range = min(drop / max(-dot(ball.ground.xyz, ray.direction), 1e-6), SKY_RANGE);
  let end = ray.origin + ray.direction * range;
  let uv = pixelOf(view, end, 1.0 / max(depthOf(view, end), 1e-3)) / view.size;
  let inset = min(uv, 1.0 - uv);
  let inView = smoothstep(0.0, EDGE, min(inset.x, inset.y)) * step(0.0, depthOf(view, end));
  return Sight(uv, inView, range, ray.direction.y >= 0.0 && range >= SKY_RANGE);
}

fn pictureAt(sight: Sight) -> vec3f {
  return textureSampleLevel(sceneColor, linear, sight.uv, 0.0).rgb;
}

/// The ball shrinks what it shows, so one sample a pixel would be noise. `spread` is the pixel's, in the picture.
fn meanPictureAt(sight: Sight, spread: mat2x2f) -> vec3f {
  var sum = vec3f();
  var offset = FIRST_SAMPLE;
  for (var i = 0; i < 4; i++) {
    sum += textureSampleLevel(sceneColor, linear, sight.uv + spread * offset, 0.0).rgb;
    offset = vec2f(-offset.y, offset.x);
  }
  return sum / 4.0;
}

/// Even ground and sky, for rays that leave the picture. `skyward` says for each colour which of them it meets.
fn surroundings(direction: vec3f, range: f32, skyward: vec3<bool>) -> vec3f {
  let lighting = daylight.ambient + daylight.sun * saturate(dot(ball.ground.xyz, daylight.toSun));
  var color = hazed(mix(BARE_ALBEDO, SNOW_ALBEDO, snowMaterial.laden) * lighting, direction, range);
  if any(skyward) {
    color = select(color, skyColor(direction, GLASS_SPREAD), skyward);
  }
  return color;
}

fn refractedAt(direction: vec3f, normal: vec3f) -> vec3f {
  let ray = throughBall(direction, normal, ball.indices.g);
  let red = sightAlong(throughBall(direction, normal, ball.indices.r));
  let green = sightAlong(ray);
  let blue = sightAlong(throughBall(direction, normal, ball.indices.b));
  let widest = vec2f(WIDEST_SPREAD);
  let spread = mat2x2f(clamp(dpdx(green.uv), -widest, widest), clamp(dpdy(green.uv), -widest, widest));
  let seen = vec3f(meanPictureAt(red, spread).r, meanPictureAt(green, spread).g, meanPictureAt(blue, spread).b);
  let range = min(red.range, min(green.range, blue.range));
  return mix(surroundings(ray.direction, range, vec3(red.skyward, green.skyward, blue.skyward)), seen, green.inView);
}

fn reflectedAt(direction: vec3f, normal: vec3f) -> vec3f {
  let ray = Ray(ball.center + normal * ball.radius, reflect(direction, normal));
  let sight = sightAlong(ray);
  return mix(surroundings(ray.direction, sight.range, vec3(sight.skyward)), pictureAt(sight), sight.inView);
}

fn glassColor(direction: vec3f, normal: vec3f) -> vec3f {
  let reflectance = schlick(-dot(direction, normal), ball.reflectance);
  // Both surfaces reflect the same share.
  let through = refractedAt(direction, normal) * TINT * square(1.0 - reflectance);
  return through + reflectedAt(direction, normal) * reflectance;
}

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> Outline {
  return outlineCorner(index);
}

@fragment
fn fragment(outline: Outline) -> @location(0) vec4f {
  let entry = entryAt(outline, 0.0);
  let color = toneMapped(glassColor(entry.direction, entry.normal));
  // After the derivatives: a driver may stop a discarded pixel, and leave its neighbours' undefined.
  if entry.alpha <= 0.0 {
    discard;
  }
  return vec4f(dithered(color, outline.pixel.xy), 1.0) * entry.alpha;
}
