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
/// Transmittance through the middle: a hint of bottle green.
const TINT = vec3f(0.93, 0.97, 0.98);
const BARE_ALBEDO = vec3f(0.3, 0.28, 0.22);
const SNOW_ALBEDO = vec3f(0.9);
/// The share of the picture's width and height, at its edge, over which it fades to `offScreenColor`.
const EDGE_FADE = 0.12;
/// A ray is taken to start at least this many radii above the snow's plane. The ball sinks into its own trench, so
/// a ray may leave it below the plane and still be in the open.
const LEAST_HEIGHT = 0.1;
/// In pixels: the first of four samples on a rotated grid. Each of the others is a quarter turn on.
const FIRST_SAMPLE = vec2f(0.15, 0.45);
/// The largest footprint of one of the ball's pixels, as a share of the picture.
const WIDEST_FOOTPRINT = 0.02;

/// Where a ray ends: on the snow's plane, or far off in the sky.
struct RayEnd {
  /// That point's place in the picture.
  uv: vec2f,
  /// 1 well inside the picture, and 0 outside it.
  inView: f32,
  /// The ray's length in metres.
  range: f32,
  skyward: bool,
}

fn endOf(ray: Ray) -> RayEnd {
  let height = max(dot(ball.ground, vec4f(ray.origin, 1.0)), LEAST_HEIGHT * ball.radius);
  let range = min(height / max(-dot(ball.ground.xyz, ray.direction), 1e-6), SKY_RANGE);
  let point = ray.origin + ray.direction * range;
  let uv = pixelOf(view, point, 1.0 / max(depthOf(view, point), 1e-3)) / view.size;
  let inset = min(uv, 1.0 - uv);
  let inView = smoothstep(0.0, EDGE_FADE, min(inset.x, inset.y)) * step(0.0, depthOf(view, point));
  return RayEnd(uv, inView, range, ray.direction.y >= 0.0 && range >= SKY_RANGE);
}

fn pictureAt(end: RayEnd) -> vec3f {
  return textureSampleLevel(sceneColor, linear, end.uv, 0.0).rgb;
}

/// The ball minifies what it shows, so one sample a pixel would alias. `footprint` holds the derivatives of `uv`.
fn meanPictureAt(end: RayEnd, footprint: mat2x2f) -> vec3f {
  var sum = vec3f();
  var offset = FIRST_SAMPLE;
  for (var i = 0; i < 4; i++) {
    sum += textureSampleLevel(sceneColor, linear, end.uv + footprint * offset, 0.0).rgb;
    offset = vec2f(-offset.y, offset.x);
  }
  return sum / 4.0;
}

/// Uniform ground, or sky, for rays that leave the picture. `skyward` says for each channel which of them it meets.
fn offScreenColor(direction: vec3f, range: f32, skyward: vec3<bool>) -> vec3f {
  let lighting = daylight.ambient + daylight.sun * saturate(dot(ball.ground.xyz, daylight.toSun));
  var color = hazed(mix(BARE_ALBEDO, SNOW_ALBEDO, snowMaterial.laden) * lighting, direction, range);
  if any(skyward) {
    color = select(color, skyColor(direction, GLASS_SPREAD), skyward);
  }
  return color;
}

fn refractedAt(direction: vec3f, normal: vec3f) -> vec3f {
  let ray = throughBall(direction, normal, ball.indices.g);
  let red = endOf(throughBall(direction, normal, ball.indices.r));
  let green = endOf(ray);
  let blue = endOf(throughBall(direction, normal, ball.indices.b));
  let widest = vec2f(WIDEST_FOOTPRINT);
  let footprint = mat2x2f(clamp(dpdx(green.uv), -widest, widest), clamp(dpdy(green.uv), -widest, widest));
  let seen = vec3f(
    meanPictureAt(red, footprint).r,
    meanPictureAt(green, footprint).g,
    meanPictureAt(blue, footprint).b,
  );
  let range = min(red.range, min(green.range, blue.range));
  let skyward = vec3(red.skyward, green.skyward, blue.skyward);
  return mix(offScreenColor(ray.direction, range, skyward), seen, green.inView);
}

fn reflectedAt(direction: vec3f, normal: vec3f) -> vec3f {
  let ray = Ray(ball.center + normal * ball.radius, reflect(direction, normal));
  let end = endOf(ray);
  return mix(offScreenColor(ray.direction, end.range, vec3(end.skyward)), pictureAt(end), end.inView);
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
