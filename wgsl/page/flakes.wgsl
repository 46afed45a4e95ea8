// Draws the flakes over a page: far ones as soft specks, nearer ones as tumbling crystals, the nearest out of focus.
import package::lib::hash::{unitFrom, unitsFrom};
import package::lib::math::{heading, ramp, rotate, square};
import package::lib::screen::{listedQuadCorner, listedQuadOf};
import package::page::air::air;
import package::page::flake::{PageFlake, PageTraits, pageTraitsOf};

/// True to draw the crumbs of piles instead.
override CRUMBS: bool = false;

struct PageSprite {
  @builtin(position) pixel: vec4f,
  /// In radii: from the centre, and the same on the tumbling shape.
  @location(0) points: vec4f,
  /// The centre of its cell in the atlas, the mip level, and how far the shape replaces a disc.
  @location(1) @interpolate(flat, either) shape: vec4f,
  /// Its opacity, and the radii at which the disc's edge starts and ends.
  @location(2) @interpolate(flat, either) disc: vec3f,
}

var<storage> flakes: array<PageFlake>;
/// Four by four cells: the crystals, or the user's images.
var atlas: texture_2d<f32>;
var linear: sampler;

/// In texels of the atlas; and its coarsest level that keeps the cells apart.
const SHAPE_RADIUS = 64.0;
const COARSEST_MIP = 4.0;
/// In device pixels. A thinner flake would twinkle, so it is drawn fainter instead.
const THINNEST_RADIUS = 0.9;
/// The radii that a quad spans, to hold a soft edge or a turning square.
const QUAD_REACH = 1.42;
/// The diameters in pixels between which clumps give way to crystals, and over which a disc gains its shape.
const CRYSTALS_FROM = vec2f(9.0, 13.0);
const SHAPED_FROM = vec2f(5.0, 10.0);
const SHARE_OF_PLATES = 0.25;
/// In turns of the clock: the fastest spin, and the slowest and fastest tumbling. It narrows a shape to this share.
const FASTEST_SPIN = 12.0;
const TUMBLING = vec2f(5.0, 17.0);
const NARROWEST = 0.6;
/// A crumb's nearness, and the least and greatest diameter.
const CRUMB = vec3f(0.7, 1.2, 4.8);
/// Flakes nearer than this are out of focus, but for this share, if sizes span this ratio:
/// only that reads as a deep view.
const UNFOCUSED = vec3f(0.9, 0.35, 8.0);
/// A disc's edge: its middle in radii, and half its width in pixels, within two limits in radii. Then a blurred edge.
const SHARP_EDGE = vec4f(0.85, 0.7, 0.36, 0.55);
const BLURRED_EDGE = vec2f(-0.25, 1.25);
/// Levels by which a shape is sharpened, and how much faster than its life a flake fades.
const SHARPENING = 0.8;
const FADING = 1.5;

/// Clumps for the small, and mostly dendrites for the large.
fn cellOf(traits: PageTraits) -> u32 {
  if air.images > 0u {
    return u32(traits.dice.w * f32(air.images));
  }
  let small = traits.diameter < mix(CRYSTALS_FROM.x, CRYSTALS_FROM.y, traits.dice.x);
  let row = select(u32(traits.dice.z > SHARE_OF_PLATES), 2u, small);
  return 4u * row + u32(4.0 * traits.dice.w);
}

fn onShape(corner: vec2f, dice: vec4f) -> vec2f {
  let spin = heading(round((2.0 * dice.x - 1.0) * FASTEST_SPIN) * air.spinClock + dice.y * f32(air.images == 0u));
  let tumble = heading(round(mix(TUMBLING.x, TUMBLING.y, dice.z)) * air.spinClock).x;
  let tilt = mix(NARROWEST, 1.0, 0.5 + 0.5 * tumble);
  return rotate(corner, spin) / vec2f(1.0, tilt);
}

fn crumbTraitsOf(luck: u32) -> PageTraits {
  return PageTraits(CRUMB.x, mix(CRUMB.y, CRUMB.z, pow(unitFrom(luck), 3.0)), unitsFrom(luck));
}

/// 1 for a flake too close to focus on.
fn blurOf(traits: PageTraits) -> f32 {
  let deep = air.size.y > UNFOCUSED.z * air.size.x && air.images == 0u;
  return f32(deep && traits.nearness > UNFOCUSED.x && traits.dice.y > UNFOCUSED.y);
}

fn shapeOf(traits: PageTraits, radius: f32) -> vec4f {
  let cell = cellOf(traits);
  let shaped = select(ramp(SHAPED_FROM, traits.diameter) * (1.0 - blurOf(traits)), 1.0, air.images > 0u);
  let mip = min(log2(SHAPE_RADIUS / radius) - SHARPENING, COARSEST_MIP);
  return vec4f((vec2f(vec2u(cell & 3u, cell >> 2u)) + 0.5) / 4.0, mip, shaped * f32(!CRUMBS));
}

fn discOf(traits: PageTraits, radius: f32, presence: f32) -> vec3f {
  let blur = blurOf(traits);
  let opacity = mix(air.opacity.x, air.opacity.y, sqrt(traits.nearness)) * (1.0 - 0.5 * blur);
  let sharp = SHARP_EDGE.x + vec2f(-1.0, 1.0) * clamp(SHARP_EDGE.y / radius, SHARP_EDGE.z, SHARP_EDGE.w);
  return vec3f(opacity * presence, mix(sharp, BLURRED_EDGE, blur));
}

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> PageSprite {
  let flake = flakes[listedQuadOf(index)];
  var traits = pageTraitsOf(listedQuadOf(index));
  if CRUMBS {
    traits = crumbTraitsOf(flake.luck);
  }
  let trueRadius = 0.5 * traits.diameter * air.pixelRatio;
  let radius = max(trueRadius, THINNEST_RADIUS);
  let corner = listedQuadCorner(index) * QUAD_REACH * f32(flake.life > 0.0);
  let place = flake.position + corner * radius / air.pixelRatio;
  return PageSprite(
    vec4f((place / air.view - 0.5) * vec2f(2.0, -2.0), 0.0, 1.0),
    vec4f(corner, onShape(corner, traits.dice)),
    shapeOf(traits, radius),
    discOf(traits, radius, square(trueRadius / radius) * saturate(FADING * (1.0 - abs(flake.life - 1.0)))),
  );
}

@fragment
fn fragment(sprite: PageSprite) -> @location(0) vec4f {
  let disc = 1.0 - smoothstep(sprite.disc.y, sprite.disc.z, length(sprite.points.xy));
  let inCell = f32(all(abs(sprite.points.zw) < vec2f(1.0)));
  let texel = textureSampleLevel(atlas, linear, sprite.shape.xy + sprite.points.zw / 8.0, sprite.shape.z) * inCell;
  let tinted = vec4f(air.color.rgb, 1.0) * air.color.a * mix(disc, texel.r * texel.r, sprite.shape.w);
  return select(tinted, texel, air.images > 0u && !CRUMBS) * sprite.disc.x;
}
