// Draws the card's flakes as spinning sprites. Nearer ones are out of focus.
import package::flakes::billboard::{ATLAS_CELLS, cellOf, COARSEST_MIP, crystals, linear, onShape, SHAPE_RADIUS};
import package::flakes::fall::fall;
import package::flakes::state::{chunk, Flake, traitsOf, unpackFlake};
import package::lib::hash::{hash, unitsFrom};
import package::lib::math::{ramp, rotate, TAU};
import package::lib::screen::{listedQuadCorner, listedQuadOf};
import package::lib::view::view;
import package::postcard::card::{card, CARD_REACH, sizeOnCard};

struct FlatFlake {
  @builtin(position) pixel: vec4f,
  /// The point of the shape, from -1 to 1.
  @location(0) point: vec2f,
  /// The centre of its cell in the atlas.
  @location(1) @interpolate(flat, either) cell: vec2f,
  /// In its own radii.
  @location(2) @interpolate(flat, either) blur: f32,
  @location(3) @interpolate(flat, either) opacity: f32,
}

var<storage> flakes: array<Flake>;
var loadedSprite: texture_2d<f32>;

/// The nearest flakes' blur, in their own radii.
const NEAREST_BLUR = 0.2;
/// The range of nearness over which that blur sets in.
const BLURRED_FROM = vec2f(0.8, 1.0);
/// The blur of all other flakes, in pixels.
const LEAST_BLUR = 0.35;
/// Half a quad's side, in the flake's radii. It has room for the blur and the tumbling.
const QUAD_REACH = 1.25;
/// The blur is a ring of this many samples.
const BLUR_TAPS = 6;
const TAP_TURN = vec2f(cos(TAU / f32(BLUR_TAPS)), sin(TAU / f32(BLUR_TAPS)));
const FARTHEST_OPACITY = 0.55;
const NEAREST_OPACITY = 0.75;
/// The range of nearness over which far flakes become opaque.
const FAR_FADE = vec2f(0.0, 0.15);

fn opacityOf(index: u32, nearness: f32) -> f32 {
  let arrived = select(card.arrival, 1.0, index < card.fadedIn);
  let farFade = mix(FARTHEST_OPACITY, 1.0, ramp(FAR_FADE, nearness));
  let nearFade = mix(1.0, NEAREST_OPACITY, nearness * nearness);
  return arrived * farFade * nearFade;
}

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> FlatFlake {
  let slot = listedQuadOf(index);
  let traits = traitsOf(chunk, chunk.firstIndex + slot);
  let position = unpackFlake(flakes[slot]).position;
  // In pixels: half of a diameter, over twice `CARD_REACH`.
  let radius = 0.25 * sizeOnCard(traits, position.z) * view.size.y / CARD_REACH.y;
  let corner = listedQuadCorner(index) * QUAD_REACH;
  let dice = unitsFrom(hash(traits.bits >> 16u));
  let blur = max(NEAREST_BLUR * ramp(BLURRED_FROM, position.z), LEAST_BLUR / radius);
  let opacity = opacityOf(chunk.firstIndex + slot, position.z);
  let clip = position.xy / CARD_REACH + corner * vec2f(2.0, -2.0) * radius / view.size;
  return FlatFlake(vec4f(clip, 0.0, 1.0), onShape(corner, dice, fall.clock), cellOf(dice), blur, opacity);
}

/// Premultiplied.
fn spriteAt(point: vec2f, cell: vec2f, mip: f32) -> vec4f {
  var color: vec4f;
  if card.ownSprite > 0.0 {
    color = textureSampleLevel(loadedSprite, linear, 0.5 + 0.5 * point, mip + 1.0);
  } else {
    color = textureSampleLevel(crystals, linear, cell + point * (0.5 / ATLAS_CELLS), min(mip, COARSEST_MIP)).rrrr;
  }
  return color * f32(all(abs(point) < vec2f(1.0)));
}

@fragment
fn fragment(flake: FlatFlake) -> @location(0) vec4f {
  let mip = log2(SHAPE_RADIUS * flake.blur);
  var offset = vec2f(min(flake.blur, NEAREST_BLUR), 0.0);
  var sum = vec4f();
  for (var tap = 0; tap < BLUR_TAPS; tap++) {
    sum += spriteAt(flake.point + offset, flake.cell, mip);
    offset = rotate(offset, TAP_TURN);
  }
  return sum * flake.opacity / f32(BLUR_TAPS);
}
