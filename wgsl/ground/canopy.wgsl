// How the crowns of standing cones keep snow off the ground.
import package::lib::math::square;
import package::world::standing::{STANDING_CELL_BITS, standingIn, toStandingIn};

/// The share of the snow that the middle of a crown holds back.
const SHELTER = 0.95;
/// What a crown sheds lies within this many of its radii.
const SHEDDING_REACH = 2.1;

/// The share of the snowfall that the body of a cell keeps from a place. What the boughs catch slides off into a
/// ring around them, so the profile sums to nothing and no water is lost.
fn shelterOf(cell: vec2i, place: vec2i) -> f32 {
  let body = standingIn(cell);
  let offset = toStandingIn(cell, body, place);
  let spread = min(dot(offset, offset) / square(SHEDDING_REACH * body.radius + 1e-3), 1.0);
  return SHELTER * body.conical * f32(body.height > 0.0) * square(1.0 - spread) * (1.0 - 4.0 * spread);
}

/// The share of the snowfall that reaches a place.
fn opennessAt(place: vec2i) -> f32 {
  // A crown stands inside its cell, so only the four nearest cells can reach here.
  let first = (place - (1 << (STANDING_CELL_BITS - 1u))) >> vec2u(STANDING_CELL_BITS);
  let near = shelterOf(first, place) + shelterOf(first + vec2i(1, 0), place);
  return 1.0 - near - shelterOf(first + vec2i(0, 1), place) - shelterOf(first + 1, place);
}
