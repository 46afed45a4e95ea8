// How the crowns of standing cones keep snow and the sky's light off the ground.
import package::lib::math::square;
import package::lib::place::metresOf;
import package::world::standing::{FIRST_UNGRIDDED, STANDING_CELL_BITS, standingBodies, standingIn, toStandingIn};

/// The share of the snow that the middle of a crown holds back.
const SHELTER = 0.95;
/// What a crown sheds lies within this many of its radii.
const SHEDDING_REACH = 2.1;
/// The share of the sky that a body hides at its foot.
const SKY_HIDDEN = 0.58;
/// That shade fades out at this many of its radii.
const SHADING_REACH = 2.3;

/// The share of the snowfall that the body of a cell keeps from a place. What the boughs catch slides off into a
/// ring around them, so the profile integrates to zero and no water is lost.
fn shelterOf(cell: vec2i, place: vec2i) -> f32 {
  let body = standingIn(cell);
  let offset = toStandingIn(cell, body, place);
  let spread = min(dot(offset, offset) / square(SHEDDING_REACH * body.radius + 1e-3), 1.0);
  return SHELTER * body.conical * f32(body.height > 0.0) * square(1.0 - spread) * (1.0 - 4.0 * spread);
}

/// A crown stands inside its cell, so only the four nearest cells can reach a place. This one has the least x and z.
fn firstCellNear(place: vec2i) -> vec2i {
  return (place - (1 << (STANDING_CELL_BITS - 1u))) >> vec2u(STANDING_CELL_BITS);
}

/// The share of the snowfall that reaches a place.
fn opennessAt(place: vec2i) -> f32 {
  let first = firstCellNear(place);
  let near = shelterOf(first, place) + shelterOf(first + vec2i(1, 0), place);
  return 1.0 - near - shelterOf(first + vec2i(0, 1), place) - shelterOf(first + 1, place);
}

/// The share of the sky that one body leaves open, `offset` metres from its foot.
fn skyPastBody(offset: vec2f, radius: f32, height: f32) -> f32 {
  let spread = dot(offset, offset) / square(SHADING_REACH * radius + 1e-3);
  return 1.0 - SKY_HIDDEN * f32(height > 0.0) * square(saturate(1.0 - spread));
}

/// The share of the sky that standing bodies leave open to a place.
fn skyPastStanding(place: vec2i) -> f32 {
  var open = 1.0;
  for (var i = 0; i < 4; i++) {
    let cell = firstCellNear(place) + vec2i(i & 1, i >> 1u);
    let body = standingIn(cell);
    open *= skyPastBody(toStandingIn(cell, body, place), body.radius, body.height);
  }
  for (var i = FIRST_UNGRIDDED; i < i32(arrayLength(&standingBodies)); i++) {
    let body = standingBodies[i];
    open *= skyPastBody(body.foot - metresOf(place), body.radius, body.height);
  }
  return max(open, 1.0 - SKY_HIDDEN);
}
