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
  /// xy: the offset from the flake's centre, in radii. zw: the same in the axes of its tumbling shape.
  @location(0) points: vec4f,
  /// xy: the centre of its cell in the atlas. z: the mip level. w: from 0 for a disc to 1 for the atlas's shape.
  @location(1) @interpolate(flat, either) shape: vec4f,
  /// x: its opacity. y and z: where the disc's edge starts and ends, in radii.
  @location(2) @interpolate(flat, either) disc: vec3f,
}

var<storage> flakes: array<PageFlake>;
/// Four by four cells: the crystals, or the user's images.
var atlas: texture_2d<f32>;
var linear: sampler;

/// Half the side of a cell of the atlas, in texels.
const SHAPE_RADIUS = 64.0;
/// Coarser levels would mix the cells.
const COARSEST_MIP = 4.0;
/// In device pixels. A thinner flake would twinkle, so it is drawn fainter instead.
const THINNEST_RADIUS = 0.9;
/// The radii that a quad spans, to hold a soft edge or a turning square.
const QUAD_REACH = 1.42;
/// The range of diameters, in pixels, over which clumps give way to crystals.
const CRYSTALS_FROM = vec2f(9.0, 13.0);
/// The range of diameters, in pixels, over which a disc gives way to its shape.
const SHAPED_FROM = vec2f(5.0, 10.0);
const SHARE_OF_PLATES = 0.25;
/// Turns in one period of the spin's clock: of the fastest spin, and of the slowest and the fastest tumbling.
const FASTEST_SPIN = 12.0;
const TUMBLING = vec2f(5.0, 17.0);
/// Tumbling narrows a shape to this share of its width.
const NARROWEST = 0.6;
const CRUMB_NEARNESS = 0.7;
/// In pixels.
const CRUMB_DIAMETERS = vec2f(1.2, 4.8);
/// Flakes nearer than this are out of focus.
const BLURRED_NEARNESS = 0.9;
/// The share of those that stay sharp all the same.
const SHARP_SHARE = 0.35;
/// Nothing is blurred unless the sizes span more than this ratio, since only that reads as a deep view.
const DEEP_SIZE_RATIO = 8.0;
/// The middle of a sharp disc's edge, in radii.
const EDGE_RADIUS = 0.85;
/// Half the width of that edge in pixels, and its limits in radii.
const EDGE_PIXELS = 0.7;
const EDGE_LIMITS = vec2f(0.36, 0.55);
/// Where a blurred disc's edge starts and ends, in radii.
const BLURRED_EDGE = vec2f(-0.25, 1.25);
/// A shape is sampled this many mip levels finer than its size calls for.
const SHARPENING = 0.8;
/// How much faster a flake's opacity changes than its `life`.
const FADING = 1.5;

/// A flake's cell of the atlas: clumps for the small, and mostly dendrites for the large.
fn cellOf(traits: PageTraits) -> u32 {
  if air.images > 0u {
    return u32(traits.dice.w * f32(air.images));
  }
  let small = traits.diameter < mix(CRYSTALS_FROM.x, CRYSTALS_FROM.y, traits.dice.x);
  let row = select(u32(traits.dice.z > SHARE_OF_PLATES), 2u, small);
  return 4u * row + u32(4.0 * traits.dice.w);
}

/// Takes a corner of the quad to the axes of the spinning and tumbling shape.
fn onShape(corner: vec2f, dice: vec4f) -> vec2f {
  let spin = heading(round((2.0 * dice.x - 1.0) * FASTEST_SPIN) * air.spinClock + dice.y * f32(air.images == 0u));
  let tumble = heading(round(mix(TUMBLING.x, TUMBLING.y, dice.z)) * air.spinClock).x;
  let tilt = mix(NARROWEST, 1.0, 0.5 + 0.5 * tumble);
  return rotate(corner, spin) / vec2f(1.0, tilt);
}

fn crumbTraitsOf(luck: u32) -> PageTraits {
  let diameter = mix(CRUMB_DIAMETERS.x, CRUMB_DIAMETERS.y, pow(unitFrom(luck), 3.0));
  return PageTraits(CRUMB_NEARNESS, diameter, unitsFrom(luck));
}

/// 1 for a flake too close to focus on.
fn blurOf(traits: PageTraits) -> f32 {
  let deep = air.size.y > DEEP_SIZE_RATIO * air.size.x && air.images == 0u;
  return f32(deep && traits.nearness > BLURRED_NEARNESS && traits.dice.y > SHARP_SHARE);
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
  let sharp = EDGE_RADIUS + vec2f(-1.0, 1.0) * clamp(EDGE_PIXELS / radius, EDGE_LIMITS.x, EDGE_LIMITS.y);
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
