// Temporal antialiasing: blends each pixel on an edge with what the last frame showed of the same point, so that fine
// detail does not crawl. That colour is clamped to the pixel's neighbourhood, which prevents ghosting (Karis 2014).
import package::lib::view::{rayThrough, view};

/// How to reproject into the last frame.
struct Earlier {
  /// The last frame's axes, as `View` has them.
  right: vec3f,
  down: vec3f,
  forward: vec3f,
  /// From the eye as it was to the eye as it is.
  travel: vec3f,
  /// The centre and the radius of a sphere around all that moves. There are no motion vectors, so it is left alone.
  movers: vec4f,
  /// The share of a pixel that is taken from the last frame.
  share: f32,
}

var<uniform> earlier: Earlier;
var earlierColor: texture_2d<f32>;
var sceneColor: texture_2d<f32>;
var sceneDepth: texture_2d<f32>;
var linear: sampler;

/// Ratios of the brightest neighbour to the darkest, over which a pixel comes to count as an edge.
const EDGE_CONTRASTS = vec2f(1.25, 1.6);
/// Added to the darkest, which keeps that ratio finite.
const DARKEST = 0.002;

struct ColorRange {
  least: vec3f,
  most: vec3f,
}

fn clampedTexel(texel: vec2i) -> vec2i {
  return clamp(texel, vec2i(), vec2i(view.size) - 1);
}

fn rangeAround(texel: vec2i, own: vec3f) -> ColorRange {
  let left = textureLoad(sceneColor, clampedTexel(texel + vec2i(-1, 0)), 0).rgb;
  let right = textureLoad(sceneColor, clampedTexel(texel + vec2i(1, 0)), 0).rgb;
  let above = textureLoad(sceneColor, clampedTexel(texel + vec2i(0, -1)), 0).rgb;
  let below = textureLoad(sceneColor, clampedTexel(texel + vec2i(0, 1)), 0).rgb;
  let least = min(own, min(min(left, right), min(above, below)));
  let most = max(own, max(max(left, right), max(above, below)));
  return ColorRange(least, most);
}

/// An outline moves with the nearer of the things that meet there.
fn nearestDepthAround(texel: vec2i) -> f32 {
  let own = textureLoad(sceneDepth, texel, 0).r;
  let left = textureLoad(sceneDepth, clampedTexel(texel + vec2i(-1, 0)), 0).r;
  let right = textureLoad(sceneDepth, clampedTexel(texel + vec2i(1, 0)), 0).r;
  let above = textureLoad(sceneDepth, clampedTexel(texel + vec2i(0, -1)), 0).r;
  let below = textureLoad(sceneDepth, clampedTexel(texel + vec2i(0, 1)), 0).r;
  return min(own, min(min(left, right), min(above, below)));
}

fn tapAt(x: f32, y: f32, weight: f32) -> vec4f {
  return vec4f(textureSampleLevel(earlierColor, linear, vec2f(x, y) / view.size, 0.0).rgb, 1.0) * weight;
}

/// A Catmull-Rom filter without its corners, in five linear taps. One such tap would blur more with every frame.
fn catmullRomAt(pixel: vec2f) -> vec3f {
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

/// The last frame's colour at a pixel's point. Alpha is 1 if that is valid, and 0 if it was out of view or may move.
fn earlierAt(pixel: vec2f) -> vec4f {
  let ray = rayThrough(pixel);
  let position = ray * (nearestDepthAround(vec2i(pixel)) / dot(ray, view.forward));
  let fromEarlierEye = position + earlier.travel;
  let depth = dot(fromEarlierEye, earlier.forward);
  let offAxis = vec2f(dot(fromEarlierEye, earlier.right), dot(fromEarlierEye, earlier.down));
  let uv = offAxis / (max(depth, 1e-3) * view.size) + 0.5;
  let wasInView = depth > 0.0 && all(uv == saturate(uv));
  let isStill = distance(position, earlier.movers.xyz) > earlier.movers.w;
  return vec4f(catmullRomAt(uv * view.size), f32(wasInView && isStill));
}

@fragment
fn fragment(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  let own = textureLoad(sceneColor, vec2i(pixel.xy), 0).rgb;
  let range = rangeAround(vec2i(pixel.xy), own);
  let contrast = range.most.g / (range.least.g + DARKEST);
  let share = earlier.share * smoothstep(EDGE_CONTRASTS.x, EDGE_CONTRASTS.y, contrast);
  if share == 0.0 {
    return vec4f(own, 1.0);
  }
  let history = earlierAt(pixel.xy);
  // Square roots are blended, or a bright side would outweigh a dark one.
  let blended = mix(sqrt(own), sqrt(clamp(history.rgb, range.least, range.most)), share * history.a);
  return vec4f(blended * blended, 1.0);
}
