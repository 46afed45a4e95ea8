// Blends each pixel on an edge with what the last frame showed of the same point, so that fine detail does not crawl.
// The earlier colour is held within those around the pixel, which keeps it from leaving a trail (Karis 2014).
import package::lib::view::{rayThrough, view};

struct Earlier {
  /// The last frame's axes, as `View` has them.
  right: vec3f,
  down: vec3f,
  forward: vec3f,
  /// From the eye as it was to the eye as it is.
  travel: vec3f,
  /// The centre and the radius of a sphere around all that moves. Where that was is not known, so it is left alone.
  movers: vec4f,
  /// The share of a pixel that is taken from the last frame.
  share: f32,
}

var<uniform> earlier: Earlier;
var earlierColor: texture_2d<f32>;
var sceneColor: texture_2d<f32>;
var sceneDepth: texture_2d<f32>;
var linear: sampler;

/// The brightest neighbour over the darkest: up to the first a pixel is left alone; from the second it is an edge.
const CONTRASTS = vec2f(1.25, 1.6);
const DARKEST = 0.002;

struct Range {
  least: vec3f,
  most: vec3f,
}

fn inPicture(texel: vec2i) -> vec2i {
  return clamp(texel, vec2i(), vec2i(view.size) - 1);
}

fn rangeAround(texel: vec2i, own: vec3f) -> Range {
  let left = textureLoad(sceneColor, inPicture(texel + vec2i(-1, 0)), 0).rgb;
  let right = textureLoad(sceneColor, inPicture(texel + vec2i(1, 0)), 0).rgb;
  let above = textureLoad(sceneColor, inPicture(texel + vec2i(0, -1)), 0).rgb;
  let below = textureLoad(sceneColor, inPicture(texel + vec2i(0, 1)), 0).rgb;
  return Range(min(own, min(min(left, right), min(above, below))), max(own, max(max(left, right), max(above, below))));
}

/// An outline moves with the nearer of the things that meet there.
fn nearestDepthAround(texel: vec2i) -> f32 {
  let own = textureLoad(sceneDepth, texel, 0).r;
  let left = textureLoad(sceneDepth, inPicture(texel + vec2i(-1, 0)), 0).r;
  let right = textureLoad(sceneDepth, inPicture(texel + vec2i(1, 0)), 0).r;
  let above = textureLoad(sceneDepth, inPicture(texel + vec2i(0, -1)), 0).r;
  let below = textureLoad(sceneDepth, inPicture(texel + vec2i(0, 1)), 0).r;
  return min(own, min(min(left, right), min(above, below)));
}

fn tapAt(x: f32, y: f32, weight: f32) -> vec4f {
  return vec4f(textureSampleLevel(earlierColor, linear, vec2f(x, y) / view.size, 0.0).rgb, 1.0) * weight;
}

/// A Catmull-Rom filter without its corners, in five linear taps. One such tap would blur more with every frame.
fn sharplyAt(pixel: vec2f) -> vec3f {
  let center = floor(pixel - 0.5) + 0.5;
  let t = pixel - center;
  let before = -0.5 * t * (1.0 - t) * (1.0 - t);
  let after = -0.5 * t * t * (1.0 - t);
  let inner = 1.0 - before - after;
  let middle = center + t * (0.5 + t * (2.0 - 1.5 * t)) / inner;
  var sum = tapAt(middle.x, middle.y, inner.x * inner.y);
  sum += tapAt(center.x - 1.0, middle.y, before.x * inner.y);
  sum += tapAt(center.x + 2.0, middle.y, after.x * inner.y);
  sum += tapAt(middle.x, center.y - 1.0, inner.x * before.y);
  sum += tapAt(middle.x, center.y + 2.0, inner.x * after.y);
  return sum.rgb / sum.a;
}

/// The last frame's colour at a pixel's point, and 1; or 0 if that frame cannot tell.
fn earlierAt(pixel: vec2f) -> vec4f {
  let ray = rayThrough(pixel);
  let position = ray * (nearestDepthAround(vec2i(pixel)) / dot(ray, view.forward));
  let fromThen = position + earlier.travel;
  let depth = dot(fromThen, earlier.forward);
  let uv = vec2f(dot(fromThen, earlier.right), dot(fromThen, earlier.down)) / (max(depth, 1e-3) * view.size) + 0.5;
  let wasInView = depth > 0.0 && all(uv == saturate(uv));
  let isStill = distance(position, earlier.movers.xyz) > earlier.movers.w;
  return vec4f(sharplyAt(uv * view.size), f32(wasInView && isStill));
}

@fragment
fn fragment(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  let own = textureLoad(sceneColor, vec2i(pixel.xy), 0).rgb;
  let range = rangeAround(vec2i(pixel.xy), own);
  let share = earlier.share * smoothstep(CONTRASTS.x, CONTRASTS.y, range.most.g / (range.least.g + DARKEST));
  if share == 0.0 {
    return vec4f(own, 1.0);
  }
  let then = earlierAt(pixel.xy);
  // Roots are blended, or a bright side would outweigh a dark one.
  let blended = mix(sqrt(own), sqrt(clamp(then.rgb, range.least, range.most)), share * then.a);
  return vec4f(blended * blended, 1.0);
}
