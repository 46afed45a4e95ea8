// Draws the flakes over a page: far ones as soft specks, nearer ones as tumbling crystals, the nearest out of focus.
import package::lib::hash::{unitFrom, unitsFrom};
import package::lib::math::{heading, rotate, square};
import package::lib::screen::quadCorner;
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

/// Clumps for the small, and mostly dendrites for the large.
fn cellOf(traits: PageTraits) -> u32 {
  if air.images > 0u {
    return u32(traits.dice.w * f32(air.images));
  }
  let row = select(u32(traits.dice.z > 0.25), 2u, traits.diameter < 9.0 + 4.0 * traits.dice.x);
  return 4u * row + u32(4.0 * traits.dice.w);
}

fn onShape(corner: vec2f, dice: vec4f) -> vec2f {
  let spin = heading(round((dice.x - 0.5) * 24.0) * air.spinClock + dice.y * f32(air.images == 0u));
  let tilt = 0.8 + 0.2 * heading(round(5.0 + dice.z * 12.0) * air.spinClock).x;
  return rotate(corner, spin) / vec2f(1.0, tilt);
}

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> PageSprite {
  let flake = flakes[index / 6u];
  var traits = pageTraitsOf(index / 6u);
  if CRUMBS {
    traits = PageTraits(0.7, 1.2 + 3.6 * pow(unitFrom(flake.luck), 3.0), unitsFrom(flake.luck));
  }
  let pictured = air.images > 0u && !CRUMBS;
  let trueRadius = 0.5 * traits.diameter * air.pixelRatio;
  let radius = max(trueRadius, THINNEST_RADIUS);
  // Only a wide range of sizes reads as a deep view, with room for a flake too close to focus on.
  let blur = f32(traits.nearness > 0.9 && traits.dice.y > 0.35) * f32(air.size.y > 8.0 * air.size.x && !pictured);
  let opacity = mix(air.opacity.x, air.opacity.y, sqrt(traits.nearness)) * (1.0 - 0.5 * blur) * square(trueRadius / radius);
  let shaped = select(smoothstep(5.0, 10.0, traits.diameter) * (1.0 - blur), 1.0, pictured) * f32(!CRUMBS);
  let edge = mix(0.85 + vec2f(-1.0, 1.0) * clamp(0.7 / radius, 0.36, 0.55), vec2f(-0.25, 1.25), blur);

  let cell = cellOf(traits);
  let corner = quadCorner(index % 6u - 2u * (index % 6u / 3u)) * QUAD_REACH * f32(flake.life > 0.0);
  let place = flake.position + corner * radius / air.pixelRatio;
  return PageSprite(
    vec4f((place / air.view - 0.5) * vec2f(2.0, -2.0), 0.0, 1.0),
    vec4f(corner, onShape(corner, traits.dice)),
    vec4f((vec2f(vec2u(cell & 3u, cell >> 2u)) + 0.5) / 4.0, min(log2(SHAPE_RADIUS / radius) - 0.8, COARSEST_MIP), shaped),
    vec3f(opacity * saturate(1.5 - 1.5 * abs(flake.life - 1.0)), edge),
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
