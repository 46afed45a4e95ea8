// Draws the card's flakes as spinning sprites. Nearer ones are out of focus.
import package::flakes::billboard::{ATLAS_CELLS, cellOf, COARSEST_MIP, crystals, linear, onShape, SHAPE_RADIUS};
import package::flakes::fall::fall;
import package::flakes::state::{chunk, Flake, population, traitsOf, unpackFlake};
import package::lib::hash::{hash, unitsFrom};
import package::lib::math::heading;
import package::lib::screen::quadCorner;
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

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> FlatFlake {
  let slot = index / 6u;
  let traits = traitsOf(population, chunk.firstIndex + slot);
  let position = unpackFlake(flakes[slot]).position;
  let radius = 0.25 * sizeOnCard(traits, position.z) * view.size.y / CARD_REACH.y;
  let corner = quadCorner(index % 6u - 2u * (index % 6u / 3u)) * QUAD_REACH;
  let dice = unitsFrom(hash(traits.bits >> 16u));
  let blur = max(NEAREST_BLUR * smoothstep(0.8, 1.0, position.z), 0.35 / radius);
  let opacity = select(card.arrival, 1.0, chunk.firstIndex + slot < card.settled) * mix(0.55, 1.0, smoothstep(0.0, 0.15, position.z)) * mix(1.0, 0.75, position.z * position.z);
  let clip = position.xy / CARD_REACH + corner * vec2f(2.0, -2.0) * radius / view.size;
  return FlatFlake(vec4f(clip, 0.0, 1.0), onShape(corner, dice, fall.clock), vec4f(cellOf(dice), blur, opacity));
}

/// Premultiplied.
fn spriteAt(point: vec2f, cell: vec2f, mip: f32) -> vec4f {
  let crystal = textureSampleLevel(crystals, linear, cell + point * (0.5 / ATLAS_CELLS), min(mip, COARSEST_MIP)).r;
  let own = textureSampleLevel(loadedSprite, linear, 0.5 + 0.5 * point, mip + 1.0);
  return mix(vec4f(crystal), own, card.ownSprite) * f32(all(abs(point) < vec2f(1.0)));
}

@fragment
fn fragment(flake: FlatFlake) -> @location(0) vec4f {
  let blur = min(flake.look.z, NEAREST_BLUR);
  var sum = vec4f();
  for (var tap = 0; tap < BLUR_TAPS; tap++) {
    sum += spriteAt(flake.point + blur * heading(f32(tap) / f32(BLUR_TAPS)), flake.look.xy, log2(SHAPE_RADIUS * flake.look.z));
  }
  return sum * flake.look.w / f32(BLUR_TAPS);
}
