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
  /// The centre of its cell in the atlas, the blur in its own radii, and its opacity.
  @location(1) @interpolate(flat, either) look: vec4f,
}

var<storage> flakes: array<Flake>;
var loadedSprite: texture_2d<f32>;

/// The nearest flakes' blur, in their own radii; and the radii that a quad spans, to hold that and the tumbling.
const NEAREST_BLUR = 0.2;
const QUAD_REACH = 1.25;
const BLUR_TAPS = 6;
const TAP_TURN = vec2f(cos(TAU / f32(BLUR_TAPS)), sin(TAU / f32(BLUR_TAPS)));
/// The nearness over which that blur sets in, and the blur of all others in pixels.
const BLURRED_FROM = vec2f(0.8, 1.0);
const LEAST_BLUR = 0.35;
/// The opacity of the farthest flakes and of the nearest, and the nearness over which the former clears.
const FAINTEST = vec2f(0.55, 0.75);
const CLEARING = vec2f(0.0, 0.15);

fn opacityOf(index: u32, nearness: f32) -> f32 {
  let arrived = select(card.arrival, 1.0, index < card.settled);
  return arrived * mix(FAINTEST.x, 1.0, ramp(CLEARING, nearness)) * mix(1.0, FAINTEST.y, nearness * nearness);
}

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> FlatFlake {
  let slot = listedQuadOf(index);
  let traits = traitsOf(chunk, chunk.firstIndex + slot);
  let position = unpackFlake(flakes[slot]).position;
  let radius = 0.25 * sizeOnCard(traits, position.z) * view.size.y / CARD_REACH.y;
  let corner = listedQuadCorner(index) * QUAD_REACH;
  let dice = unitsFrom(hash(traits.bits >> 16u));
  let blur = max(NEAREST_BLUR * ramp(BLURRED_FROM, position.z), LEAST_BLUR / radius);
  let opacity = opacityOf(chunk.firstIndex + slot, position.z);
  let clip = position.xy / CARD_REACH + corner * vec2f(2.0, -2.0) * radius / view.size;
  return FlatFlake(vec4f(clip, 0.0, 1.0), onShape(corner, dice, fall.clock), vec4f(cellOf(dice), blur, opacity));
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
  let mip = log2(SHAPE_RADIUS * flake.look.z);
  var offset = vec2f(min(flake.look.z, NEAREST_BLUR), 0.0);
  var sum = vec4f();
  for (var tap = 0; tap < BLUR_TAPS; tap++) {
    sum += spriteAt(flake.point + offset, flake.look.xy, mip);
    offset = rotate(offset, TAP_TURN);
  }
  return sum * flake.look.w / f32(BLUR_TAPS);
}
